//! The moves that make a cut look meant: turning it square, sliding it along a band, and closing near misses.

use super::moves::{Line, Moves};
use crate::geometry::{Point, Segment};
use crate::solve::objective::{Looks, Stance};

/// Turning a cut square to a band moves its ends, where the sides run a little differently. This many turns settle it.
const SQUARING_TURNS: usize = 3;
/// A cut turns by at most this many degrees to follow an edge.
const MOST_TURN: f64 = 40.0;
/// An end is tried on corners and junctions within this share of the stock's shorter side.
const SNAP_DISTANCE: f64 = 0.25;
/// More cuts than this in one line, as through a lattice, move only together.
const MOST_MOVED_SINGLY: usize = 4;
/// Directions whose angle has a smaller sine are tried once.
const SAME_DIRECTION: f64 = 1e-6;

pub struct Squaring<'a> {
    pub moves: Moves<'a>,
    pub looks: &'a Looks,
}

impl Squaring<'_> {
    /// The plan's cuts after each move of the cut at `index`. `slides` are shares of the stock, the longest first.
    pub fn of_cut(&self, index: usize, slides: &[f64]) -> Vec<Vec<Segment>> {
        let cut = self.moves.cuts[index];
        let line = Line::through(cut);
        // Cuts that lie in one line also move together, when the first of them has its turn.
        let in_line = self.moves.cuts_on(line);
        let leads_others = in_line.len() > 1 && in_line[0] == index;
        let moves_singly = in_line.len() <= MOST_MOVED_SINGLY;
        if !leads_others && !moves_singly {
            return Vec::new();
        }
        let crossing = self.looks.crossing(cut);
        let stance = self.looks.stance(&crossing);
        let mut shifts = self.moves.shifts(line, slides);
        let targets = self.targets(cut);
        shifts.extend(targets.iter().map(|target| line.offset_of(*target)));

        let mut outcomes = Vec::new();
        let is_on_band = crossing.across_band().is_some();
        if is_on_band && stance != Stance::Square {
            let places = [0.0].iter().chain(&shifts);
            outcomes.extend(places.filter_map(|shift| self.squared(index, line.shifted(*shift))));
        }
        let mut lines = Vec::new();
        if stance != Stance::Across {
            lines.extend(shifts.iter().map(|shift| line.shifted(*shift)));
        }
        // A turn alone often makes a piece too large, so it is tried about each end and with a few slides too.
        let side = self.moves.problem.stock.short_side();
        let slid = slides.iter().step_by(2).flat_map(|share| [share * side, -share * side]);
        let pivots = [line.origin, cut.from, cut.to].into_iter().chain(slid.map(|shift| line.shifted(shift).origin));
        let pivots: Vec<Point> = pivots.chain(targets).collect();
        for along in self.better_directions(cut) {
            lines.extend(pivots.iter().map(|&origin| Line { origin, along }));
        }

        if leads_others {
            outcomes.extend(lines.iter().filter_map(|line| self.moves.laid_on(&in_line, *line)));
        }
        if moves_singly {
            outcomes.extend(lines.iter().filter_map(|line| self.moves.laid_on(&[index], *line)));
        }
        outcomes
    }

    /// All cuts, after the one at `index` has moved onto `line` and then turned square to the band that it crosses there.
    pub fn squared(&self, index: usize, line: Line) -> Option<Vec<Segment>> {
        let mut cuts = self.moves.laid_on(&[index], line)?;
        for _ in 0..SQUARING_TURNS {
            let Some(along) = self.looks.crossing(cuts[index]).across_band() else { break };
            let moved = Moves { cuts, ..self.moves };
            cuts = moved.laid_on(&[index], Line { origin: moved.cuts[index].point_at(0.5), along })?;
        }
        Some(cuts)
    }

    /// The plan's cuts with one straight cut in place of the two that meet at `bend`.
    pub fn straightened(&self, bend: Point) -> Vec<Vec<Segment>> {
        let cuts = &self.moves.cuts;
        let far_end = |cut: Segment| if cut.from == bend { cut.to } else { cut.from };
        let arms: Vec<usize> =
            (0..cuts.len()).filter(|&index| [cuts[index].from, cuts[index].to].contains(&bend)).collect();
        let [first, second] = arms[..] else { return Vec::new() };
        let chord = Segment::line(far_end(cuts[first]), far_end(cuts[second]));
        let lines = [chord, cuts[first], cuts[second]].map(Line::through);
        // Each arm stretches the cuts that end on it, and the two are then replaced by one.
        let joined = |line: Line| {
            let mut moved = self.moves.laid_on(&[first], line).unwrap_or_else(|| cuts.clone());
            moved[first] = chord;
            moved.remove(second);
            Moves { cuts: moved, ..self.moves }.laid_on(&[first], line)
        };
        lines.into_iter().filter_map(joined).collect()
    }

    /// The permitted directions in which `cut` would stand better than it does.
    fn better_directions(&self, cut: Segment) -> Vec<Point> {
        let crossing = self.looks.crossing(cut);
        let mut wanted = Vec::new();
        match self.looks.stance(&crossing) {
            Stance::Square | Stance::Askew(_) => {}
            Stance::Across | Stance::Flush | Stance::Radial | Stance::Edgewise => wanted.push(crossing.nearest_axis()),
            Stance::Mitre | Stance::Leaning => {
                wanted.push(crossing.nearest_axis());
                wanted
                    .extend(crossing.edgewise().into_iter().filter(|along| crossing.degrees_off(*along) <= MOST_TURN));
            }
        }
        let mut directions: Vec<Point> = Vec::new();
        for along in wanted {
            let is_new = directions.iter().all(|known| known.cross(along).abs() > SAME_DIRECTION);
            if is_new && self.moves.problem.cuts.contains(along.angle()) {
                directions.push(along);
            }
        }
        directions
    }

    /// For each end of `cut`, the corner or junction that it nearly meets.
    fn targets(&self, cut: Segment) -> Vec<Point> {
        let problem = self.moves.problem;
        let line = Line::through(cut);
        let mut targets = Vec::new();
        for end in [cut.from, cut.to] {
            let corner = self.looks.edges.landing(end).and_then(|landing| self.looks.edges.corner_beside(&landing));
            let junctions = self.moves.cuts.iter().flat_map(|other| [other.from, other.to]);
            let off_line = junctions.chain(corner).filter(|point| line.offset_of(*point).abs() > problem.slack.fit);
            let nearest = off_line.min_by(|a, b| a.distance(end).total_cmp(&b.distance(end)));
            targets.extend(nearest.filter(|point| point.distance(end) < SNAP_DISTANCE * problem.stock.short_side()));
        }
        targets
    }
}
