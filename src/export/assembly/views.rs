//! Drawings of assembled parts and of laid-out stock.

use super::figure::{Anchor, Colour, FAINT_INK, Figure, INK, Pen, RULE, TINT, Type, WHITE};
use super::pieces::{ShownPiece, of_part};
use super::typeface;
use crate::export::view::JobView;
use crate::export::words;
use crate::geometry::{Bounds, Contour, Path, Point, RingIndex, Shape, Transform};
use crate::model::{PartPlan, Placement};

/// The room, in millimetres of paper, that dimensions take to the left of a view and below it.
const GUTTER: f64 = 7.0;

/// The room around a view for the width of its lines.
const BLEED: f64 = 2.0;

const FRAME: Point = Point::new(GUTTER + BLEED, GUTTER + BLEED);

/// The least and the most size of a piece's id. The least can still be read from a good printer.
const ID_SIZES: (f64, f64) = (1.4, 5.5);

/// An id may crowd its piece to reach this size, which is easy to read.
const EASY_ID: f64 = 2.4;

/// The most that the picture of a whole drawing takes.
const OVERVIEW: Point = Point::new(240.0, 170.0);

const OUTLINE: Pen = Pen::solid(INK, 0.35);
const EDGE: Pen = Pen::solid(INK, 0.18);
const SEAM: Pen = Pen::solid(0xc62828, 0.3);
const MARK: Pen = Pen::solid(0x1d4ed8, 0.13);
const KEEP_OUT: Pen = Pen { is_dashed: true, ..Pen::solid(FAINT_INK, 0.2) };
const DIMENSION: Pen = Pen::solid(FAINT_INK, 0.13);

/// A figure that shows a box of the drawing or of a sheet.
struct View {
    figure: Figure,
    shown: Bounds,
    to_paper: Transform,
    scale: f64,
}

/// The scale at which a view of this size fills its room.
pub fn scale(size: Point, room: Point) -> f64 {
    ((room.x - FRAME.x) / size.x).min((room.y - FRAME.y) / size.y)
}

/// The part at this index with those of `pieces` that are its own, at most as large as `room`.
pub fn part(job: &JobView, index: usize, pieces: &[ShownPiece], room: Point) -> Figure {
    let bounds = job.plan.parts[index].part.shape.bounds();
    let mut view = View::new(bounds, scale(bounds.size(), room));
    view.assembled(job, index, pieces);
    view.dimensioned()
}

/// Every part in its place, on a white ground.
pub fn overview(job: &JobView, pieces: &[ShownPiece]) -> Figure {
    let bounds = job.plan.parts.iter().fold(Bounds::EMPTY, |bounds, part| bounds.union(part.part.shape.bounds()));
    let mut view = View::new(bounds, scale(bounds.size(), OVERVIEW));
    view.figure.rectangle(Point::default(), view.figure.size, Some(WHITE), None);
    for index in 0..job.plan.parts.len() {
        view.assembled(job, index, pieces);
    }
    view.dimensioned()
}

/// The box `stock` of a sheet with these pieces on it.
pub fn stock(job: &JobView, stock: Bounds, placements: &[&Placement], pieces: &[ShownPiece], scale: f64) -> Figure {
    let mut view = View::new(stock, scale);
    let [from, to] = [stock.min, stock.max].map(|corner| view.to_paper.point(corner));
    view.figure.rectangle(from, to, Some(TINT), Some(Pen::solid(RULE, 0.3)));
    for placement in placements {
        let shape = &job.finished.pieces[placement.piece].shape;
        let to_paper = placement.transform.then(view.to_paper);
        view.figure.draw(paths(shape), &to_paper, Some(pieces[placement.piece].colour), Some(EDGE));
    }
    // A key is too small for its id at this scale.
    for placement in placements.iter().filter(|placement| pieces[placement.piece].joins.is_none()) {
        view.label(&pieces[placement.piece], placement.transform);
    }
    view.dimensioned()
}

/// A patch of a piece's colour for a list.
pub fn swatch(figure: &mut Figure, center: Point, colour: Colour) {
    let half = Point::new(1.5, 1.5);
    figure.rectangle(center - half, center + half, Some(colour), Some(DIMENSION));
}

fn paths(shape: &Shape) -> impl Iterator<Item = Path> {
    shape.contours().cloned().map(Path::from)
}

impl View {
    fn new(shown: Bounds, scale: f64) -> Self {
        let to_paper = Transform::translation(Point::new(-shown.min.x, -shown.max.y))
            .then(Transform::scale(scale, -scale))
            .then(Transform::translation(Point::new(GUTTER, BLEED)));
        Self { figure: Figure::new(shown.size() * scale + FRAME), shown, to_paper, scale }
    }

    fn assembled(&mut self, job: &JobView, index: usize, all_pieces: &[ShownPiece]) {
        let part = &job.plan.parts[index];
        let [pieces, keys] = of_part(all_pieces, index);
        // The outline is drawn over the pieces' edges, and what still shows of those is seam.
        for piece in pieces.iter().chain(keys) {
            self.figure.draw(paths(piece.assembled), &self.to_paper, Some(piece.colour), Some(SEAM));
        }
        self.figure.draw(part.part.marks.iter().cloned(), &self.to_paper, None, Some(MARK));
        let zones = part.part.keep_out.iter().map(|zone| self.clipped(zone));
        self.figure.draw(zones.flatten().collect::<Vec<_>>(), &self.to_paper, None, Some(KEEP_OUT));
        self.figure.draw(paths(&part.part.shape), &self.to_paper, None, Some(OUTLINE));
        if job.plan.rules.guillotine && part.cuts.len() > 1 {
            self.number_cuts(part);
        }
        for piece in pieces {
            self.label(piece, Transform::IDENTITY);
        }
    }

    /// What lies in view of a zone, which may reach far beyond its part.
    fn clipped(&self, zone: &Contour) -> Vec<Path> {
        let Bounds { min, max } = self.shown.grown(BLEED / 2.0 / self.scale);
        let frame = Contour::polygon([min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)]);
        RingIndex::new([&frame]).clip(&zone.clone().into(), 1e-6 / self.scale)
    }

    /// The order in which a saw makes the cuts.
    fn number_cuts(&mut self, part: &PartPlan) {
        for (index, cut) in part.cuts.iter().enumerate() {
            let center = self.to_paper.point(cut.from.lerp(cut.to, 0.5));
            let badge = Path::from(Contour::circle(center, 1.9));
            self.figure.draw([badge], &Transform::IDENTITY, Some(WHITE), Some(SEAM));
            let style = Type::plain(2.2, SEAM.colour).anchored(Anchor::Middle);
            self.figure.text((index + 1).to_string(), center + Point::new(0.0, 0.8), style);
        }
    }

    /// The id, and beneath it an arrow along the grain if there is room.
    fn label(&mut self, piece: &ShownPiece, placed: Transform) {
        let to_paper = placed.then(self.to_paper);
        let center = to_paper.point(piece.spot.center);
        let room = piece.spot.radius * self.scale;
        let id = words::one_line(piece.id);
        let widest = 1.6 * room / typeface::width(&id, Type::bold(1.0)).max(1.0);
        let size = widest.min(0.7 * room).max((1.3 * room).min(EASY_ID)).clamp(ID_SIZES.0, ID_SIZES.1);
        let style = Type::bold(size).anchored(Anchor::Middle);
        let along = to_paper.vector(Point::at_angle(piece.grain)).unit();
        let height = typeface::CAPITAL * size;
        let half_arrow = (0.5 * room).min(5.0);
        if half_arrow < 0.5 * size {
            return self.figure.text(id, center + Point::new(0.0, height / 2.0), style);
        }
        let gap = 0.35 * size;
        let rise = (half_arrow * along.y.abs()).max(0.15 * half_arrow);
        let baseline = center + Point::new(0.0, (height - gap) / 2.0 - rise);
        self.figure.text(id, baseline, style);
        let middle = baseline + Point::new(0.0, gap + rise);
        let tip = middle + along * half_arrow;
        let barb = along * (0.36 * half_arrow);
        let pen = Pen::solid(INK, 0.05 * size);
        self.figure.line([middle - along * half_arrow, tip], pen);
        self.figure.line([tip - barb + barb.left() * 0.45, tip, tip - barb - barb.left() * 0.45], pen);
    }

    /// Ends the view with its overall width and height.
    fn dimensioned(mut self) -> Figure {
        let size = self.shown.size();
        let corner = self.to_paper.point(self.shown.min);
        for (along, outward, length) in [
            (Point::new(1.0, 0.0), Point::new(0.0, 1.0), size.x),
            (Point::new(0.0, -1.0), Point::new(-1.0, 0.0), size.y),
        ] {
            let ends = [corner, corner + along * (length * self.scale)];
            let line = ends.map(|end| end + outward * 3.0);
            self.figure.line(line, DIMENSION);
            for (end, on_line) in ends.into_iter().zip(line) {
                self.figure.line([end + outward, end + outward * 4.0], DIMENSION);
                self.figure
                    .line([-0.6, 0.6].map(|step| on_line + Point::new(step, -step)), Pen::solid(FAINT_INK, 0.25));
            }
            let is_upright = along.y != 0.0;
            let style = Type { is_upright, ..Type::plain(2.6, INK).anchored(Anchor::Middle) };
            let at = line[0].lerp(line[1], 0.5) + outward * if is_upright { 1.1 } else { 3.0 };
            self.figure.text(words::millimetres(length).to_string(), at, style);
        }
        self.figure
    }
}
