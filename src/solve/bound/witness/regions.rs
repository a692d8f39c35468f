//! Every largest set of witnesses that one piece can hold.
//!
//! A placement can slide, and within a range of grains turn, until its edges touch the shortest paths that join the
//! set. So finitely many placements, with edges on witnesses or fence corners, stand for all. To miss one would make a
//! bound false, so the list is whole or there is none.

use super::bit_set::{NodeSet, WitnessSet};
use super::placement::Placement;
use super::set_cover::maximal;
use super::visibility::VisibilityGraph;
use crate::geometry::{Bounds, Point, Span};
use crate::solve::bound::capacity::Capacity;
use crate::work::Meter;

/// Regions that may pile up before those inside others are dropped. More is faster and takes more memory.
const MOST_UNPRUNED: usize = 200_000;
/// A placement's edge lies this share of the slack beyond the node that it touches, so that rounding loses no node.
const EPSILON_SHARE: f64 = 1.0 / 8.0;

/// The work for each node: to sort it into bands, to try it as the second node on an edge, and to test it in a strip.
const SORT_WORK: usize = 80;
const PAIR_WORK: usize = 12;
const STRIP_WORK: usize = 2;
/// The work to see whether two bands meet at their nodes.
const BAND_PAIR_WORK: usize = 3;

/// Witnesses that are joined inside one placement.
#[derive(Clone, Copy)]
pub struct Region {
    pub witnesses: WitnessSet,
    pub placement: Placement,
}

/// The work ran out, or a stop was asked for, before all regions were found.
pub struct Unfinished;

/// The regions that lie in no other, largest first. A sheet is turned through a range of grains by `angle_step`.
pub fn regions(
    graph: &VisibilityGraph,
    capacity: &Capacity,
    angle_step: Option<f64>,
    work: &Meter,
) -> Result<Vec<Region>, Unfinished> {
    let active = graph.active_nodes(work).iter().collect();
    let epsilon = EPSILON_SHARE * capacity.slack.fit;
    let mut finder = Finder { graph, capacity, work, active, epsilon, found: Vec::new() };
    for &range in capacity.grain.ranges() {
        match capacity.stock.length {
            Some(length) => finder.turn_sheet(range, length, angle_step)?,
            None => finder.slide_roll_at_ends(range)?,
        }
    }
    if capacity.stock.is_roll() && capacity.grain.listed().is_none() {
        finder.turn_roll()?;
    }
    Ok(maximal(&finder.found, |region| region.witnesses, work))
}

/// What lies between two parallel edges of the stock, one of which touches a node.
struct Band {
    touched: usize,
    span: Span,
    nodes: NodeSet,
}

/// A node, and what it spans along some direction with its whiskers.
#[derive(Clone, Copy)]
struct Level {
    node: usize,
    heights: Span,
}

struct Finder<'a> {
    graph: &'a VisibilityGraph,
    capacity: &'a Capacity,
    work: &'a Meter,
    active: Vec<usize>,
    epsilon: f64,
    found: Vec<Region>,
}

impl Finder<'_> {
    /// Tries the middle of each of some equal intervals of the range.
    fn turn_sheet(&mut self, range: Span, length: f64, angle_step: Option<f64>) -> Result<(), Unfinished> {
        let intervals = angle_step.map_or(1.0, |step| (range.size() / step).ceil().max(1.0));
        // A piece whose grain is up to half an interval off fits a sheet that is larger by this share of its other side.
        let tilt = (range.size() / intervals / 2.0).to_radians().sin();
        let width = self.capacity.width();
        let size = Point::new(length + width * tilt, width + length * tilt);
        for index in 0..intervals as usize {
            let grain = range.low + range.size() * (index as f64 + 0.5) / intervals;
            self.slide_sheet(Point::at_angle(grain), size);
            self.checkpoint()?;
        }
        Ok(())
    }

    /// Tries each placement at one grain that has two neighbouring edges on a node each.
    fn slide_sheet(&mut self, along: Point, size: Point) {
        let rows = self.bands(along.left(), size.y);
        for column in self.bands(along, size.x) {
            self.work.spend(BAND_PAIR_WORK * rows.len());
            for row in &rows {
                if row.nodes.contains(column.touched) && column.nodes.contains(row.touched) {
                    let placement = Placement { along, bounds: Bounds::from_spans(column.span, row.span) };
                    self.record([column.touched, row.touched], column.nodes & row.nodes, placement);
                }
            }
        }
    }

    fn slide_roll_at_ends(&mut self, range: Span) -> Result<(), Unfinished> {
        self.slide_roll(Point::at_angle(range.low))?;
        if range.size() > 0.0 {
            self.slide_roll(Point::at_angle(range.high))?;
        }
        Ok(())
    }

    /// Tries each placement at one grain that has an edge on a node.
    fn slide_roll(&mut self, along: Point) -> Result<(), Unfinished> {
        for band in self.bands(along.left(), self.capacity.width()) {
            self.record([band.touched; 2], band.nodes, self.roll_placement(along, band.span));
        }
        self.checkpoint()
    }

    /// Tries each placement that has one edge on two nodes: between the ends of a range of grains, a set of points is
    /// narrowest across an edge of its hull.
    fn turn_roll(&mut self) -> Result<(), Unfinished> {
        let graph = self.graph;
        let active = self.active.clone();
        let span = Span::new(-self.epsilon, self.capacity.width());
        for &pivot in &active {
            let offsets: Vec<Point> = active.iter().map(|&node| graph.place(node) - graph.place(pivot)).collect();
            self.work.spend(PAIR_WORK * active.len());
            for (&second, &offset) in active.iter().zip(&offsets) {
                let along = offset.unit();
                if offset == Point::default() || !self.can_lay_edge([pivot, second], along) {
                    continue;
                }
                self.work.spend(STRIP_WORK * active.len());
                let inside = nodes_in_strip(&active, &offsets, along, span);
                let edge = along.cross(graph.place(pivot));
                let placement = self.roll_placement(along, Span::new(edge + span.low, edge + span.high));
                self.record([pivot, second], inside, placement);
            }
            self.checkpoint()?;
        }
        Ok(())
    }

    /// Whether `along` is a permitted grain, and a path on its left can touch both nodes.
    fn can_lay_edge(&self, nodes: [usize; 2], along: Point) -> bool {
        let grain = &self.capacity.grain;
        let can_touch = nodes.iter().all(|&node| self.graph.can_be_lowest(node, along.left(), self.epsilon));
        // Asking `is_any` first spares an arc tangent for each pair of nodes.
        can_touch && (grain.is_any() || grain.contains(along.angle()))
    }

    /// The band of this size above each node that an edge facing `up` can touch.
    fn bands(&self, up: Point, size: f64) -> Vec<Band> {
        let level = |&node: &usize| Level { node, heights: self.graph.witness(node).span(up) };
        let mut by_bottom: Vec<Level> = self.active.iter().map(level).collect();
        by_bottom.sort_by(|a, b| a.heights.low.total_cmp(&b.heights.low));
        let mut by_top = by_bottom.clone();
        by_top.sort_by(|a, b| a.heights.high.total_cmp(&b.heights.high));
        self.work.spend(SORT_WORK * by_bottom.len());

        // A sliding window: both edges only rise, so each node enters once and leaves once.
        let mut entering = by_top.iter().peekable();
        let mut leaving = by_bottom.iter().peekable();
        let mut nodes = NodeSet::EMPTY;
        let mut bands = Vec::new();
        for touched in by_bottom.iter().filter(|level| self.graph.can_be_lowest(level.node, up, self.epsilon)) {
            let span = Span::new(touched.heights.low - self.epsilon, touched.heights.low + size);
            while let Some(level) = entering.next_if(|level| level.heights.high <= span.high) {
                nodes.insert(level.node);
            }
            while let Some(level) = leaving.next_if(|level| level.heights.low < span.low) {
                nodes.remove(level.node);
            }
            debug_assert!(nodes.contains(touched.node));
            bands.push(Band { touched: touched.node, span, nodes });
        }
        bands
    }

    /// A stretch of roll that passes the part at both ends.
    fn roll_placement(&self, along: Point, across: Span) -> Placement {
        let lengthwise = Span::new(-self.capacity.diagonal, self.capacity.diagonal);
        Placement { along, bounds: Bounds::from_spans(lengthwise, across) }
    }

    /// Keeps the component of the placement that holds both touched nodes. Any other is found where it touches too.
    fn record(&mut self, [first, second]: [usize; 2], inside: NodeSet, placement: Placement) {
        let mut wanted = inside.witnesses().as_nodes();
        wanted.insert(second);
        let component = self.graph.component(first, inside, wanted, self.work);
        let witnesses = component.witnesses();
        if component.contains(second) && !witnesses.is_empty() {
            self.found.push(Region { witnesses, placement });
        }
    }

    /// Keeps memory in bounds, and ends the listing if the work has run out.
    fn checkpoint(&mut self) -> Result<(), Unfinished> {
        if self.found.len() > MOST_UNPRUNED {
            self.found = maximal(&self.found, |region| region.witnesses, self.work);
        }
        if self.work.should_stop() { Err(Unfinished) } else { Ok(()) }
    }
}

/// The nodes whose offsets lie within `span` to the left of `along`.
fn nodes_in_strip(nodes: &[usize], offsets: &[Point], along: Point, span: Span) -> NodeSet {
    let mut inside = NodeSet::EMPTY;
    // This runs for each triple of nodes, and its outcome cannot be predicted, so it has no branch.
    for (&node, &offset) in nodes.iter().zip(offsets) {
        let height = along.cross(offset);
        inside.insert_if(node, (height >= span.low) & (height <= span.high));
    }
    inside
}
