//! Extra material along seams, for sewing, welding or overlap.

use super::extent::Extent;
use super::lane::Lane;
use super::rings::{rings_mut, straighten};
use super::seams::Seams;
use crate::geometry::{Bordered, Contour, Divider, Point, RingIndex, Segment, Shape, Span};
use crate::model::{Rules, Stock};

/// How far lines run past their ends, in epsilons, so that rounding opens no gap between two faces.
const OVERSHOOT_EPSILONS: f64 = 4.0;
/// By so many epsilons the bands are narrowed, in turn, where they cannot be traced. Along a staircase, the edges of
/// several bands and of the stock may all but meet in one point, and a nudge parts them.
const NUDGE_EPSILONS: [f64; 4] = [0.0, 2.7, 7.3, 19.0];
/// Where along an edge the face beside it is probed: off the middle, which is where symmetric drawings touch.
const PROBE_FRACTION: f64 = 0.382;
/// How far beside the edge, in the divider's epsilons: past what snapping moves, within all but slivers.
const PROBE_EPSILONS: f64 = 3.0;
/// Whether the part has material at a band's far edge is probed this share of its width inside it.
const FAR_EDGE_INSET: f64 = 0.01;
/// How far, in millimetres, the chords of a trim's edge in a slot may stray from its arcs.
const SLOT_TOLERANCE: f64 = 0.01;
/// A mitre that runs on for less than this share of the width fills nothing.
const LEAST_MITRE: f64 = 1e-6;

/// A piece with its allowance.
pub struct Widened {
    pub shape: Shape,
    /// The middles of the seams along which the stock is too small for the whole allowance.
    pub narrowed: Vec<Point>,
}

/// The piece with as much of the part as lies in a band along each of its seams; `None` if it could not be traced.
///
/// The bands end at the part's outline and holes, so that the overlapped pieces cover just the part. With a trim,
/// `part` has all of it, and `hemmed` is the piece with its share.
pub fn widen(
    seams: &Seams,
    piece: usize,
    hemmed: Option<&Bordered>,
    grain: f64,
    part: &Divider,
    rules: &Rules,
) -> Option<Widened> {
    NUDGE_EPSILONS.into_iter().find_map(|nudge| {
        let width = rules.overhang() - nudge * seams.epsilon;
        fitted(&Allowance::new(seams, piece, hemmed, part, width.max(rules.overhang() / 2.0)), grain, rules)
    })
}

/// The piece with as much of its allowance as the stock holds.
fn fitted(allowance: &Allowance, grain: f64, rules: &Rules) -> Option<Widened> {
    let untrimmed = allowance.trace(None)?;
    let extent = Extent::of(untrimmed.outer.segments(), grain);
    if extent.fits(rules) {
        return Some(Widened { shape: untrimmed, narrowed: Vec::new() });
    }

    let window = allowance.window(extent, grain, rules.usable_stock());
    let is_cut_off =
        |point| !window.contains(point) && window.segments().all(|edge| edge.distance(point) > allowance.epsilon);
    let mut narrowed = Vec::new();
    for crossing in allowance.crossings() {
        // Where the part itself ends sooner, the stock has taken nothing away.
        if is_cut_off(crossing.to) && untrimmed.contains(crossing.to.lerp(crossing.from, FAR_EDGE_INSET)) {
            narrowed.push(crossing.from);
        }
    }
    Some(Widened { shape: allowance.trace(Some(&window))?, narrowed })
}

/// What may be added to one piece.
struct Allowance<'a> {
    part: &'a Divider<'a>,
    bare: &'a Shape,
    bare_boundary: RingIndex<'a>,
    /// Each with the piece on its left.
    seam_lines: Vec<Segment>,
    /// A band beyond each seam line in the same order, and then the mitres between them.
    patches: Vec<Contour>,
    /// Where the piece ends inside the part without a seam, as its trim does in a slot.
    loose_edges: Vec<Segment>,
    is_on_grid: bool,
    width: f64,
    epsilon: f64,
}

impl<'a> Allowance<'a> {
    fn new(seams: &'a Seams, piece: usize, hemmed: Option<&'a Bordered>, part: &'a Divider<'a>, width: f64) -> Self {
        let epsilon = seams.epsilon;
        let bare = hemmed.map_or(&seams.shapes[piece], |hemmed| &hemmed.shape);
        let mut seam_lines: Vec<Segment> = seams.around(piece).map(|side| side.line).collect();
        let mut corners: Vec<[Segment; 2]> =
            seams.corners(piece).iter().map(|pair| pair.map(|side| side.line)).collect();
        let meet = |[before, after]: &[Segment; 2]| before.to.distance(after.from) <= OVERSHOOT_EPSILONS * epsilon;
        for &parting in hemmed.iter().flat_map(|hemmed| &hemmed.partings) {
            corners.extend(seam_lines.iter().flat_map(|&line| [[line, parting], [parting, line]]).filter(meet));
            seam_lines.push(parting);
        }
        let mut patches: Vec<Contour> = seam_lines.iter().map(|&line| band(line, width).outline()).collect();
        patches.extend(corners.into_iter().filter_map(|[before, after]| mitre(before, after, width)));
        let loose_edges =
            hemmed.map(|_| loose_edges(bare, &seam_lines, part, OVERSHOOT_EPSILONS * epsilon)).unwrap_or_default();
        let is_on_grid = hemmed.is_some_and(|hemmed| hemmed.overlap.is_some());
        Self {
            is_on_grid,
            part,
            bare,
            bare_boundary: RingIndex::of(bare),
            seam_lines,
            patches,
            loose_edges,
            width,
            epsilon,
        }
    }

    /// The piece with what its patches cover of the part, and of `window` if there is one.
    fn trace(&self, window: Option<&Contour>) -> Option<Shape> {
        let patch_edges = self.patches.iter().chain(window).flat_map(Contour::segments);
        let edges = patch_edges.chain(self.seam_lines.iter().chain(&self.loose_edges).copied());
        let lines: Vec<Segment> =
            edges.filter(|edge| edge.length() > self.part.epsilon).map(|edge| self.overshot(edge)).collect();
        let is_added = |point| {
            let is_in_patch = self.patches.iter().any(|patch| patch.contains(point));
            (is_in_patch || self.is_in_crack(point)) && window.is_none_or(|window| window.contains(point))
        };
        let seed = *self.seam_lines.iter().max_by(|a, b| a.length().total_cmp(&b.length()))?;
        let shape = region(self.part, &lines, seed, |point| self.bare_boundary.contains(point) || is_added(point))?;
        // An allowance only adds, so less area than before means that the wrong faces were traced.
        (shape.area() >= self.bare.area() - self.epsilon * shape.outer.length()).then_some(shape)
    }

    /// Whether a point lies between a seam line and the edge of a piece whose trim was traced on a grid, which moved it.
    fn is_in_crack(&self, point: Point) -> bool {
        self.is_on_grid && self.seam_lines.iter().any(|line| line.distance(point) <= self.epsilon)
    }

    /// A rectangle no larger than the stock, which holds the piece and as much of its allowance as matters most.
    fn window(&self, untrimmed: Extent, grain: f64, stock: Stock) -> Contour {
        let bare = Extent::of(self.bare.outer.segments(), grain);
        let band_edges = self.patches[..self.seam_lines.len()].iter().flat_map(Contour::segments);
        // The mitres are given up first, then the ends of the bands, and last their middles.
        let needs = [bare.with(band_edges), bare.with(self.crossings()), bare];
        let along = trimmed(untrimmed.along, needs.map(|need| need.along), stock.max_length(), self.epsilon);
        let across = trimmed(untrimmed.across, needs.map(|need| need.across), stock.width, self.epsilon);
        Lane { origin: Point::default(), heading: bare.grain, along, across }.outline()
    }

    /// For each seam, the line from its middle to the far edge of its band.
    fn crossings(&self) -> impl Iterator<Item = Segment> {
        self.seam_lines.iter().map(|&line| {
            let band = band(line, self.width);
            let middle = band.along.middle();
            Segment::line(band.point(middle, 0.0), band.point(middle, -self.width))
        })
    }

    fn overshot(&self, line: Segment) -> Segment {
        let extra = line.chord().unit() * (OVERSHOOT_EPSILONS * self.epsilon);
        Segment::line(line.from - extra, line.to + extra)
    }
}

/// The edges of a piece's outline that are neither on the part's boundary nor among its `seam_lines`, as straight lines.
fn loose_edges(piece: &Shape, seam_lines: &[Segment], part: &Divider, epsilon: f64) -> Vec<Segment> {
    let is_known = |point| {
        part.boundary.is_within(point, epsilon) || seam_lines.iter().any(|line| line.distance(point) <= epsilon)
    };
    let mut lines = Vec::new();
    // One edge may follow a seam, bridge a slot and follow a seam again.
    let stretches = |edge: Segment| {
        let known = part.boundary.near(edge.bounds().grown(epsilon)).chain(seam_lines.iter().copied());
        let ends = known.flat_map(|line| [line.from, line.to]).filter(|&end| edge.distance(end) <= epsilon);
        let mut stops: Vec<f64> = ends.map(|end| edge.fraction_of(end).clamp(0.0, 1.0)).chain([0.0, 1.0]).collect();
        stops.sort_by(f64::total_cmp);
        stops.windows(2).map(|pair| edge.between(pair[0], pair[1])).collect::<Vec<_>>()
    };
    for edge in piece.outer.segments().flat_map(stretches) {
        if ![0.0, PROBE_FRACTION, 1.0].into_iter().all(|fraction| is_known(edge.point_at(fraction))) {
            let count = edge.chord_count(SLOT_TOLERANCE);
            let point = |index: usize| edge.point_at(index as f64 / count as f64);
            lines.extend((0..count).map(|index| Segment::line(point(index), point(index + 1))));
        }
    }
    lines
}

/// The band to the right of a seam line, which is outside its piece.
fn band(line: Segment, width: f64) -> Lane {
    Lane::beside(line, Span::new(-width, 0.0))
}

/// What fills the outer corner between two bands. A sharp corner is squared off at the bands' width.
fn mitre(before: Segment, after: Segment, width: f64) -> Option<Contour> {
    let corner = after.from;
    let arriving = before.chord().unit();
    let leaving = after.chord().unit();
    let half_turn_tangent = arriving.cross(leaving) / (1.0 + arriving.dot(leaving));
    let run = width * half_turn_tangent.min(1.0);
    let start = corner - arriving.left() * width;
    let end = corner - leaving.left() * width;
    (run > width * LEAST_MITRE)
        .then(|| Contour::polygon([corner, start, start + arriving * run, end - leaving * run, end]))
}

/// The connected stretch of the part, left of `seed`, in which `is_kept` holds, given that it changes only at `lines`.
///
/// What a band lands on beyond a slot is not connected, and so falls away.
fn region(part: &Divider, lines: &[Segment], seed: Segment, is_kept: impl Fn(Point) -> bool) -> Option<Shape> {
    let left_of =
        |edge: Segment| edge.point_at(PROBE_FRACTION) + edge.chord().unit().left() * (PROBE_EPSILONS * part.epsilon);
    let mut faces = part.divide(lines)?;
    // A face is judged once, by its longest edge, so the border closes whatever rounding does to a sliver.
    faces.seams.sort_by(|first, second| second.segment().length().total_cmp(&first.segment().length()));
    let mut verdicts = vec![None; faces.pieces.len()];
    let mut border = Vec::new();
    for seam in faces.seams {
        let edge = seam.segment();
        let [left, right] = seam.sides;
        let keeps_left = *verdicts[left].get_or_insert_with(|| is_kept(left_of(edge)));
        let keeps_right = *verdicts[right].get_or_insert_with(|| is_kept(left_of(edge.reversed())));
        if keeps_left != keeps_right {
            border.push(edge);
        }
    }
    let mut shape = part.divide(&border)?.pieces.into_iter().find(|shape| shape.contains(left_of(seed)))?;
    // The border has a vertex wherever one of the lines crossed it.
    for contour in rings_mut(&mut shape) {
        straighten(contour, part.epsilon, |edge| !part.boundary.is_within(edge.point_at(0.5), part.epsilon));
    }
    Some(shape)
}

/// The stretch of at most `limit` that holds the first of `needs` that fits, and as much as it can of `whole`.
fn trimmed(whole: Span, needs: [Span; 3], limit: f64, epsilon: f64) -> Span {
    if whole.size() <= limit {
        // Nothing is trimmed in this direction, so the window's sides keep well away.
        return Span::new(whole.low - whole.size(), whole.high + whole.size());
    }
    let needs = needs.map(|need| Span::new(need.low.max(whole.low), need.high.min(whole.high)));
    let [.., least_need] = needs;
    let need = needs.into_iter().find(|need| need.size() <= limit + epsilon).unwrap_or(least_need);
    if need.size() >= limit {
        return need;
    }
    // Centred on the whole, and then moved as little as it takes to hold the need.
    let low = (whole.middle() - limit / 2.0).max(need.high - limit).min(need.low);
    Span::new(low, low + limit)
}
