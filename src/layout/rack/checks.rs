//! Pieces at given spots on given kinds: what that takes, and whether they may lie there. It shares nothing with the packer.

use super::least::least_amount;
use crate::geometry::{Contour, Point, Segment, SegmentIndex, Shape};
use crate::layout::container::Container;
use crate::layout::sheet::first_clash;
use crate::layout::spots::{Misplaced, Spots};
use crate::model::{Finished, Placement, Placing, Plan, Rack, RackUse, Spot, StockKind, StockUse, Taken, Tariff};
use crate::words::{counted, short_name};

/// A layout on a rack.
#[derive(Clone, Debug, Default)]
pub struct OnRack {
    /// For each sheet, an index into the rack's kinds.
    pub kinds: Vec<usize>,
    /// One for each finished piece.
    pub spots: Vec<Spot>,
}

/// A plan's finished pieces, and the rack that they are to lie on.
#[derive(Clone, Copy)]
pub struct RackSpots<'a> {
    pub plan: &'a Plan,
    pub finished: &'a Finished,
    pub placing: &'a Placing,
    pub rack: &'a Rack,
}

impl RackSpots<'_> {
    /// Each sheet with its length. The layout has no fault.
    pub fn taken(&self, layout: &OnRack) -> Vec<Taken> {
        let mut ends = vec![0.0_f64; layout.kinds.len()];
        for (piece, spot) in self.finished.pieces.iter().zip(&layout.spots) {
            let end = piece.shape.span(Point::at_angle(spot.grain)).high + spot.offset.x;
            ends[spot.sheet] = ends[spot.sheet].max(end + self.plan.rules.margin);
        }
        let taken =
            |(&kind, end): (&usize, f64)| Taken { kind, length: self.rack.kinds[kind].stock.length.unwrap_or(end) };
        layout.kinds.iter().zip(ends).map(taken).collect()
    }

    pub fn usage(&self, taken: &[Taken]) -> StockUse {
        let tariff = Tariff::new(self.rack);
        let sum = RackUse::of(taken, self.rack);
        let stock_area: f64 = taken.iter().map(|sheet| tariff.area(sheet.kind, sheet.length)).sum();
        let piece_area: f64 = self.finished.pieces.iter().map(|piece| piece.shape.area()).sum();
        StockUse {
            is_roll: taken.len() == 1 && sum.rolls == 1,
            sheets: taken.len(),
            last_length: taken.last().map_or(0.0, |sheet| sheet.length),
            yield_share: (piece_area / stock_area).min(1.0),
            lower_bound: self.least_amount().min(sum.amount),
            units: self.plan.rules.report_units,
            rack: Some(sum),
        }
    }

    /// No plan of these parts takes less, in the rack's measure.
    pub fn least_amount(&self) -> f64 {
        let area = self.plan.parts.iter().map(|part| part.part.shape.area()).sum();
        least_amount(area, self.rack, &self.plan.rules)
    }

    /// The placements on each sheet. The layout has no fault.
    pub fn by_sheet(&self, layout: &OnRack) -> Vec<Vec<Placement>> {
        self.plain(layout).by_sheet()
    }

    fn plain<'a>(&'a self, layout: &'a OnRack) -> Spots<'a> {
        Spots { plan: self.plan, finished: self.finished, placing: self.placing, spots: &layout.spots }
    }

    /// The first sheet that the rack does not have, or piece that is off its sheet, turned wrongly or too near another.
    /// `forgiven` is how far, in millimetres and in degrees, a file's rounding may have moved a piece.
    pub fn first_fault(&self, layout: &OnRack, forgiven: f64) -> Option<Misplaced> {
        let in_general = |message: String| Some(Misplaced { part: 0, message });
        let pieces = &self.finished.pieces;
        if layout.spots.len() != pieces.len() {
            return in_general(format!("the layout places {} pieces of {}", layout.spots.len(), pieces.len()));
        }
        if let Some(message) = self.not_in_rack(&layout.kinds) {
            return in_general(message);
        }
        for (piece, spot) in pieces.iter().zip(&layout.spots) {
            let is_lost = spot.sheet >= layout.kinds.len();
            let wrong_turn = || self.plain(layout).wrong_turn(piece, spot.grain, forgiven);
            if let Some(cause) = is_lost.then_some("lies on no sheet").or_else(wrong_turn) {
                return Some(Misplaced { part: piece.part, message: format!("piece {} {cause}", piece.id) });
            }
        }
        let by_sheet = self.by_sheet(layout);
        let container = Container::new(&self.plan.rules, self.placing.spacing).forgiving(forgiven);
        for (index, sheet) in self.taken(layout).into_iter().enumerate() {
            let number = index + 1;
            let Some(placements) = by_sheet.get(index).filter(|placements| !placements.is_empty()) else {
                return in_general(format!("sheet {number} holds no piece"));
            };
            let placed = |placement: &Placement| placement.map_shape(&pieces[placement.piece].shape);
            let shapes: Vec<Shape> = placements.iter().map(placed).collect();
            let ids: Vec<&str> = placements.iter().map(|placement| pieces[placement.piece].id.as_str()).collect();
            let kind = &self.rack.kinds[sheet.kind];
            let clash = first_clash(&shapes, &ids, kind.page(sheet.length), &container);
            if let Some((index, message)) = clash.or_else(|| self.first_off_remnant(&shapes, &ids, kind, &container)) {
                let part = pieces[placements[index].piece].part;
                let name = short_name(&kind.name);
                return Some(Misplaced { part, message: format!("on sheet {number} (\"{name}\"), {message}") });
            }
        }
        None
    }

    fn not_in_rack(&self, kinds: &[usize]) -> Option<String> {
        let mut counts = vec![0; self.rack.kinds.len()];
        for (kind, number) in kinds.iter().zip(1..) {
            let Some(count) = counts.get_mut(*kind) else {
                return Some(format!("sheet {number} names no kind of stock that the rack has"));
            };
            *count += 1;
        }
        let (kind, count) = self.rack.kinds.iter().zip(counts).find(|(kind, count)| *count > kind.most_sheets())?;
        let name = short_name(&kind.name);
        Some(format!(
            "the job takes {} of \"{name}\", and the rack has {}",
            counted(count, "sheet"),
            kind.most_sheets()
        ))
    }

    fn first_off_remnant(
        &self,
        shapes: &[Shape],
        ids: &[&str],
        kind: &StockKind,
        container: &Container,
    ) -> Option<(usize, String)> {
        if kind.is_plain() {
            return None;
        }
        let remnant = Remnant::new(kind, self.plan.rules.margin, container.checked_slack);
        let (index, place) =
            shapes.iter().enumerate().find_map(|(index, shape)| Some((index, remnant.left_at(shape)?)))?;
        Some((index, format!("piece {} leaves the sound stock or enters its margin at {place}", ids[index])))
    }
}

/// The edges of a remnant and of its holes, with the material on their left.
struct Remnant<'a> {
    outline: Contour,
    holes: &'a [Contour],
    edges: SegmentIndex,
    margin: f64,
    slack: f64,
}

impl<'a> Remnant<'a> {
    fn new(kind: &'a StockKind, margin: f64, slack: f64) -> Self {
        let outline = kind.edge(0.0);
        let edges = SegmentIndex::new([&outline].into_iter().chain(&kind.holes).flat_map(Contour::segments));
        Self { outline, holes: &kind.holes, edges, margin, slack }
    }

    /// A point at which the piece is off the material, or nearer to its edge than the margin.
    fn left_at(&self, piece: &Shape) -> Option<Point> {
        let own_edges = SegmentIndex::new(piece.segments());
        let is_off =
            |point: &Point| !self.outline.contains(*point) || self.holes.iter().any(|hole| hole.contains(*point));
        // Edges may run along each other, so what counts is where points just beside them lie.
        for side in piece.segments() {
            let in_piece = self.beside(side, &self.edges, self.slack).into_iter();
            if let Some(place) = in_piece.filter(is_off).find(|point| piece.contains(*point)) {
                return Some(place);
            }
            if let Some(place) = self.in_margin(side) {
                return Some(place);
            }
        }
        let edges = [&self.outline].into_iter().chain(self.holes).flat_map(Contour::segments);
        let mut in_air = edges.flat_map(|edge| self.beside(edge, &own_edges, -self.slack));
        in_air.find(|point| piece.contains(*point) && is_off(point) && !own_edges.is_within(*point, self.slack / 2.0))
    }

    /// Points this far to the left of an edge, in each stretch between its crossings with `others`.
    fn beside(&self, edge: Segment, others: &SegmentIndex, distance: f64) -> Vec<Point> {
        let crossings = near(others, edge, self.slack).flat_map(|other| edge.intersections(other, self.slack / 4.0));
        let mut stops: Vec<f64> = crossings.map(|point| edge.fraction_of(point)).chain([0.0, 1.0]).collect();
        stops.sort_by(f64::total_cmp);
        // Near its ends, a stretch that leaves the other edge at a fine angle is furthest from it.
        let probes =
            stops.array_windows().flat_map(|&[from, to]| [0.02, 0.5, 0.98].map(|share| from + (to - from) * share));
        probes.map(|fraction| edge.point_at(fraction) + edge.tangent_at(fraction).left() * distance).collect()
    }

    fn in_margin(&self, side: Segment) -> Option<Point> {
        let least = self.margin - self.slack;
        let mut pairs = near(&self.edges, side, least.max(0.0)).map(|edge| side.closest_pair(edge));
        pairs.find(|(own, other)| own.distance(*other) < least).map(|(own, _)| own)
    }
}

/// Those of `edges` that may come within `radius` of a line or arc.
fn near(edges: &SegmentIndex, edge: Segment, radius: f64) -> impl Iterator<Item = &Segment> {
    edges.along(Segment::line(edge.from, edge.to), radius + edge.sagitta().abs()).map(|(_, other)| other)
}
