//! One pass of parallel cuts over a shape, and what else its Reeb graph can tell.

use std::borrow::Cow;

use super::chords::Chords;
use super::count::{Widths, cut_tree, cut_with_slits};
use super::oblique::cut_oblique;
use super::partings::partings;
use super::reeb::{
    Block, EdgeCut, ReebGraph, behind_notches, ending_on, near_dead_ends, off_guides, sort_cuts, through_zones,
    with_dead_ends_shortened,
};
use super::spread::spread;
use crate::geometry::{Point, Segment, Span};
use crate::solve::cells::{Cells, Site};
use crate::solve::problem::{Reserve, Task};
use crate::work::both;

/// A shape with more cells than this is not solved again for a plan that keeps the clearance: that doubles the time.
const MOST_CELLS_FOR_CLEARANCE: usize = 20_000;
/// That second walk over slits can save no piece, and gets this many times less work.
const CLEARANCE_WORK_DIVISOR: usize = 4;
/// The longest chord is looked for at this many steps along each arc. More come nearer to the true length.
const ARC_SAMPLES: u32 = 32;

/// How much work a pass gets.
#[derive(Clone, Copy, Debug)]
pub struct PassOptions {
    /// How many nodes the walk over slits may visit.
    pub slit_work: usize,
    /// Whether cuts are moved to good places, or left where the count was found.
    pub spreads: bool,
    /// A count that no plan beats.
    pub lower_bound: usize,
}

/// A shape's chords in one direction.
pub struct Strips<'a> {
    task: Task<'a>,
    cells: Cow<'a, Cells<'a>>,
    /// Of the chords that the rules permit.
    graph: ReebGraph,
}

/// The fewest cuts on one graph.
struct Solved<'a> {
    /// With its dead ends shortened, where seams need room.
    graph: Cow<'a, ReebGraph>,
    /// In order.
    cuts: Vec<EdgeCut>,
    /// What a piece may span on that graph, without the slack.
    width: f64,
}

impl Solved<'_> {
    fn pieces(&self) -> usize {
        self.graph.pieces(&self.cuts).count
    }
}

impl<'a> Strips<'a> {
    /// `None` where the sweep fails, which the task records as a mishap.
    pub fn new(task: Task<'a>, direction: f64) -> Option<Self> {
        let cells = task.cells(direction)?;
        let graph = ReebGraph::new(&cells, forbidden(task, &cells, task.problem.neck));
        Some(Self { task, cells, graph })
    }

    /// The fewest pieces that each span at most `limit` across the cuts, with room for allowance and tongues.
    /// `None` where some material that must stay together spans more, or there are too many pieces.
    pub fn fewest(&self, limit: f64, options: PassOptions) -> Option<Chords> {
        let solved = self.solve(&self.graph, limit, options)?;
        if !options.spreads {
            return Some(self.chords(&solved.graph, &solved.cuts));
        }
        // Where it costs no piece, no seam comes near a notch or through a small hole.
        if self.cells.list.len() <= MOST_CELLS_FOR_CLEARANCE {
            let pieces = solved.pieces();
            if pieces > 1
                && let Some(chords) = self.with_clearance(limit, pieces, options)
            {
                return Some(chords);
            }
        }
        Some(self.spread_chords(&solved))
    }

    /// At most `pieces` pieces whose seams keep the clearance from notches and miss small holes, if there are such.
    fn with_clearance(&self, limit: f64, pieces: usize, options: PassOptions) -> Option<Chords> {
        let mut blocks = forbidden(self.task, &self.cells, self.task.problem.clearance);
        blocks.extend(ending_on(&self.cells, &self.task.small_holes()));
        let graph = ReebGraph::new(&self.cells, blocks);
        let slit_work = options.slit_work / CLEARANCE_WORK_DIVISOR;
        let solved = self.solve(&graph, limit, PassOptions { lower_bound: pieces, slit_work, ..options })?;
        (solved.pieces() <= pieces).then(|| self.spread_chords(&solved))
    }

    fn solve<'g>(&self, graph: &'g ReebGraph, limit: f64, options: PassOptions) -> Option<Solved<'g>> {
        let problem = self.task.problem;
        let reserve = self.reserve();
        let graph = if reserve.sides == [0.0; 2] {
            Cow::Borrowed(graph)
        } else {
            Cow::Owned(with_dead_ends_shortened(graph, reserve))
        };
        let [left_room, right_room] = reserve.sides;
        let nominal = limit - left_room - right_room;
        // Snapping turning points together, and cuts to vertices, uses up the rest of the slack.
        let full = nominal + problem.slack.fit - 2.0 * problem.slack.snap;
        let needed = graph.least_width();
        if nominal <= 0.0 || needed > full {
            log::trace!("{}: no strips of {nominal} mm, since {needed} mm must stay together", problem.trace);
            return None;
        }
        let cuts = if graph.is_tree() {
            cut_tree(&graph, Widths { nominal, full }, options.spreads, problem.slack.snap)
        } else {
            cut_with_slits(&graph, full, options.slit_work, options.lower_bound)
        };
        let Some(mut cuts) = cuts else {
            log::debug!("{}: strips of {nominal} mm make too many pieces", problem.trace);
            return None;
        };
        sort_cuts(&mut cuts);
        Some(Solved { graph, cuts, width: nominal })
    }

    /// The room that seams need, in the frame of the cells.
    fn reserve(&self) -> Reserve {
        let frame = self.cells.chains.frame;
        let Reserve { sides, seamed } = self.task.reserve(frame.across);
        let origin = frame.origin.dot(frame.across);
        Reserve { sides, seamed: Span::new(seamed.low - origin, seamed.high - origin) }
    }

    fn spread_chords(&self, solved: &Solved) -> Chords {
        let width = solved.width + self.task.problem.slack.snap;
        let cuts = spread(self.task, &self.cells, &solved.graph, &solved.cuts, width);
        self.chords(&solved.graph, &cuts)
    }

    fn chords(&self, graph: &ReebGraph, cuts: &[EdgeCut]) -> Chords {
        let cells = self.cells.as_ref();
        let ends = || cuts.iter().map(|cut| cells.chord_ends(graph.edges[cut.edge].site, cut.x)).collect();
        let (ends, pieces) = both(cuts.len(), ends, || graph.pieces(cuts).count);
        Chords { ends, pieces }
    }

    /// Pieces that each fit the stock at one of `grains`, whatever their angle to the cuts.
    pub fn oblique(&self, grains: &[f64]) -> Option<Chords> {
        let problem = self.task.problem;
        // An oblique seam may need its room on any side of the stock.
        let stock = problem.stock.shrunk(2.0 * problem.seam_room.most()).grown(problem.slack.snap);
        let cuts = cut_oblique(&self.cells, &self.graph, grains, stock)?;
        Some(self.chords(&self.graph, &cuts))
    }

    /// Each way to part the shape in two by chords on the line at `x`.
    pub fn partings(&self, x: f64) -> Vec<Chords> {
        let partings = partings(&self.cells, &self.graph, x, self.task.problem.neck / 2.0);
        partings.iter().map(|cuts| self.chords(&self.graph, cuts)).collect()
    }

    /// The `x` of each node's ends, where lines are most likely to be worth cutting.
    pub fn turning_points(&self) -> impl ExactSizeIterator<Item = Span> {
        self.graph.nodes.iter().copied()
    }

    /// The `x` of each portal.
    pub fn portals(&self) -> impl ExactSizeIterator<Item = f64> {
        (0..self.cells.portals.len() as u32).map(|portal| self.cells.portal_x(portal))
    }

    /// The longest chord. Between straight edges it lies at a vertex; arcs are sampled, and tried at their summits.
    pub fn longest_chord(&self) -> Option<Segment> {
        let frame = self.cells.chains.frame;
        let chords = (0..).zip(&self.cells.list).flat_map(|(number, cell)| {
            let points = self.cells.curves(number, cell.x).flat_map(move |curve| samples(curve, frame.along));
            let places = points.map(move |point| frame.x(point).clamp(cell.x.low, cell.x.high));
            places.map(move |x| self.cells.chord(Site::Cell(number), x))
        });
        chords.max_by(|a, b| a.length().total_cmp(&b.length()))
    }

    /// For each stretch of material that no permitted chord parts, points of its boundary whose chords stay within
    /// `tolerance` of it.
    pub fn inseparable(&self, tolerance: f64) -> Vec<Vec<Point>> {
        let mut points = vec![Vec::new(); self.graph.nodes.len()];
        self.graph.visit_node_curves(&self.cells, |node, curve| {
            points[node].extend(curve.flattened(tolerance));
            points[node].push(curve.to);
        });
        points
    }
}

/// The chords of the task's `cells` that its rules forbid, with `neck` as the least neck.
pub fn forbidden(task: Task, cells: &Cells, neck: f64) -> Vec<Block> {
    let problem = task.problem;
    let mut blocks = behind_notches(cells, neck);
    blocks.extend(through_zones(cells, task.shape, &problem.zones));
    blocks.extend(off_guides(cells, problem));
    if problem.min_piece > 0.0 && !problem.is_narrow(task.shape) {
        blocks.extend(near_dead_ends(cells, problem.min_piece));
    }
    blocks
}

/// The points of `curve` at which a chord in the direction `along` may be longest.
fn samples(curve: Segment, along: Point) -> impl Iterator<Item = Point> {
    let steps = if curve.is_arc() { ARC_SAMPLES } else { 1 };
    let even = (0..=steps).map(move |step| f64::from(step) / f64::from(steps));
    let summits = [along, -along].map(|side| curve.furthest_along(side));
    even.chain(summits.into_iter().flatten()).map(move |fraction| curve.point_at(fraction))
}
