//! Drawings of assembled parts and of laid-out stock.

use super::pieces::{Shown, ShownPiece};
use crate::export::paper::figure::{Anchor, Colour, FAINT_INK, Figure, INK, Pen, RULE, TINT, Type, WHITE};
use crate::export::paper::typeface;
use crate::export::words;
use crate::geometry::{Bounds, Contour, Path, Point, RingIndex, Segment, Shape, Transform};
use crate::model::{self, Part, PartPlan, Placement, ReportUnits, Sheet};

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
pub const OVERVIEW: Point = Point::new(240.0, 170.0);

const OUTLINE: Pen = Pen::solid(INK, 0.35);
const EDGE: Pen = Pen::solid(INK, 0.18);
const SEAM: Pen = Pen::solid(0xc62828, 0.3);
const MARK: Pen = Pen::solid(0x1d4ed8, 0.13);
const KEEP_OUT: Pen = Pen { is_dashed: true, ..Pen::solid(FAINT_INK, 0.2) };
const GUIDE: Pen = Pen { is_dashed: true, ..Pen::solid(0xa9743c, 0.13) };
const CROSS_CUT: Pen = Pen { is_dashed: true, ..Pen::solid(SEAM.colour, 0.4) };
const DIMENSION: Pen = Pen::solid(FAINT_INK, 0.13);

/// A figure that shows a box of the drawing or of a sheet.
pub struct View {
    pub figure: Figure,
    pub to_paper: Transform,
    shown: Bounds,
    scale: f64,
    units: ReportUnits,
}

/// Every part in its place, on a white ground, at most as large as `room`.
pub fn overview(shown: &Shown, room: Point) -> Figure {
    in_place(shown, &Vec::from_iter(0..shown.job.plan.parts.len()), room)
}

/// The same for the parts at these indices.
pub fn in_place(shown: &Shown, parts: &[usize], room: Point) -> Figure {
    let boxes = parts.iter().map(|index| shown.job.plan.parts[*index].part.shape.bounds());
    let bounds = boxes.fold(Bounds::EMPTY, Bounds::union);
    let scale = ((room.x - FRAME.x) / bounds.size().x).min((room.y - FRAME.y) / bounds.size().y);
    let mut view = View::new(bounds, scale, shown.units());
    view.figure.rectangle(Point::default(), view.figure.size, Some(WHITE), None);
    for &index in parts {
        view.fill(shown, index, Transform::IDENTITY);
        view.outline(shown, index, Transform::IDENTITY);
    }
    view.dimensioned()
}

/// Draws a sheet with its pieces, and no words.
pub fn bare_stock(figure: &mut Figure, shown: &Shown, sheet: &Sheet, to_paper: Transform) {
    draw_stock(figure, shown, sheet, sheet.page, &Vec::from_iter(&sheet.placements), to_paper);
}

/// `stretch` is what is shown of the sheet.
fn draw_stock(
    figure: &mut Figure,
    shown: &Shown,
    sheet: &Sheet,
    stretch: Bounds,
    placements: &[&Placement],
    to_paper: Transform,
) {
    let edge = Some(Pen::solid(RULE, 0.3));
    match sheet.stock().and_then(|kind| kind.outline.clone()) {
        Some(outline) => figure.draw([Path::from(outline)], &to_paper, Some(TINT), edge),
        None => figure.rectangle(to_paper.point(stretch.min), to_paper.point(stretch.max), Some(TINT), edge),
    }
    for hole in sheet.stock().into_iter().flat_map(|kind| &kind.holes) {
        figure.draw([Path::from(hole.clone())], &to_paper, Some(WHITE), Some(EDGE));
    }
    for placement in placements {
        let piece = &shown.job.finished.pieces[placement.piece];
        let to_paper = placement.transform.then(to_paper);
        let colour = shown.pieces[placement.piece].colour;
        figure.draw(paths(&piece.shape), &to_paper, Some(colour), Some(EDGE));
        draw_content(figure, piece.content(), &to_paper);
    }
}

/// The shapes of a tiled picture, in pale tints of their colours, on which an id can still be read.
fn draw_content(figure: &mut Figure, content: &[model::Figure], to_paper: &Transform) {
    for shown in content {
        let tint =
            |colour: model::Colour| colour.0.iter().fold(0, |all, own| (all << 8) | u32::from(own.midpoint(0xff)));
        figure.draw(paths(&shown.shape), to_paper, Some(shown.colour.map_or(WHITE, tint)), Some(DIMENSION));
    }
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
    pub fn new(shown: Bounds, scale: f64, units: ReportUnits) -> Self {
        let to_paper = Transform::translation(Point::new(-shown.min.x, -shown.max.y))
            .then(Transform::scale(scale, -scale))
            .then(Transform::translation(Point::new(GUTTER, BLEED)));
        Self { figure: Figure::new(shown.size() * scale + FRAME), shown, to_paper, scale, units }
    }

    /// The pieces and marks of the part at this index. `placed` brings the drawing into the view's frame.
    pub fn fill(&mut self, shown: &Shown, index: usize, placed: Transform) {
        let part = &shown.job.plan.parts[index].part;
        let to_paper = placed.then(self.to_paper);
        // The outline is drawn over the pieces' edges, and what still shows of those is seam.
        for piece in shown.of_part(index).into_iter().flatten() {
            self.figure.draw(paths(piece.assembled), &to_paper, Some(piece.colour), Some(SEAM));
        }
        draw_content(&mut self.figure, &part.content, &to_paper);
        let engraved = part.engravings.iter().flat_map(|engraving| &engraving.paths);
        self.figure.draw(part.marks.iter().chain(engraved).cloned(), &to_paper, None, Some(MARK));
        let zones = part.keep_out.iter().map(|zone| self.clipped(&zone.transformed(&placed)));
        self.figure.draw(zones.flatten().collect::<Vec<_>>(), &self.to_paper, None, Some(KEEP_OUT));
    }

    /// The joists or studs under a part.
    pub fn guides(&mut self, part: &Part, placed: Transform) {
        let boundary = RingIndex::of(&part.shape);
        let under = part.guides.iter().flat_map(|guide| boundary.clip(guide, 1e-6 / self.scale));
        self.figure.draw(under, &placed.then(self.to_paper), None, Some(GUIDE));
    }

    /// Straight seams in the view's frame, drawn boldly over the dimension lines that run along them.
    pub fn seams(&mut self, seams: &[Segment]) {
        let lines = seams.iter().map(|seam| Path::polyline([seam.from, seam.to]));
        self.figure.draw(lines, &self.to_paper, None, Some(Pen { width: 0.45, ..SEAM }));
    }

    /// The outline and the ids of the part at this index, which go over all else.
    pub fn outline(&mut self, shown: &Shown, index: usize, placed: Transform) {
        let part = &shown.job.plan.parts[index];
        self.figure.draw(paths(&part.part.shape), &placed.then(self.to_paper), None, Some(OUTLINE));
        if shown.job.plan.rules.guillotine && part.cuts.len() > 1 {
            self.number_cuts(part, placed);
        }
        let [pieces, _] = shown.of_part(index);
        for piece in pieces {
            self.label(piece, placed);
        }
    }

    /// The stock that is in view, with these pieces on it.
    pub fn stock(&mut self, shown: &Shown, sheet: &Sheet, placements: &[&Placement]) {
        draw_stock(&mut self.figure, shown, sheet, self.shown, placements, self.to_paper);
    }

    /// A cut right across a roll, so far along it.
    pub fn cross_cut(&mut self, along: f64) {
        let beyond = BLEED / self.scale;
        let ends = [self.shown.min.y - beyond, self.shown.max.y + beyond].map(|y| Point::new(along, y));
        self.figure.line(ends.map(|end| self.to_paper.point(end)), CROSS_CUT);
    }

    /// The material of the finished piece at this index.
    pub fn piece(&mut self, shown: &Shown, index: usize, placed: Transform) {
        let piece = &shown.job.finished.pieces[index];
        let to_paper = placed.then(self.to_paper);
        self.figure.draw(paths(&piece.shape), &to_paper, Some(shown.pieces[index].colour), None);
        draw_content(&mut self.figure, piece.content(), &to_paper);
    }

    /// Its outline, seams and id.
    pub fn piece_outline(&mut self, shown: &Shown, index: usize, placed: Transform) {
        let to_paper = placed.then(self.to_paper);
        let piece = &shown.pieces[index];
        self.figure.draw(paths(&shown.job.finished.pieces[index].shape), &to_paper, None, Some(OUTLINE));
        let seams = piece.seams.iter().map(|seam| Path::polyline([seam.from, seam.to]));
        let is_dashed = shown.job.plan.rules.changes_pieces();
        self.figure.draw(seams, &to_paper, None, Some(Pen { is_dashed, ..SEAM }));
        self.label(piece, placed);
    }

    /// What lies in view of a zone, which may reach far beyond its part.
    fn clipped(&self, zone: &Contour) -> Vec<Path> {
        let Bounds { min, max } = self.shown.grown(BLEED / 2.0 / self.scale);
        let frame = Contour::polygon([min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)]);
        RingIndex::new([&frame]).clip(&zone.clone().into(), 1e-6 / self.scale)
    }

    /// The order in which a saw makes the cuts.
    fn number_cuts(&mut self, part: &PartPlan, placed: Transform) {
        for (index, cut) in part.cuts.iter().enumerate() {
            let center = placed.then(self.to_paper).point(cut.from.lerp(cut.to, 0.5));
            let badge = Path::from(Contour::circle(center, 1.9));
            self.figure.draw([badge], &Transform::IDENTITY, Some(WHITE), Some(SEAM));
            let style = Type::plain(2.2, SEAM.colour).anchored(Anchor::Middle);
            self.figure.text((index + 1).to_string(), center + Point::new(0.0, 0.8), style);
        }
    }

    /// The id, and beneath it an arrow along the grain if there is room.
    pub fn label(&mut self, piece: &ShownPiece, placed: Transform) {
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
            self.figure.text(self.units.on_tape(length), at, style);
        }
        self.figure
    }
}
