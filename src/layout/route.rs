//! Short travel between cuts: always on to the nearest one that is left.

use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::geometry::{Path, Point, Segment};
use crate::model::{Layer, Toolpath};

/// How many vertices stand for a ring in the search for the nearest. More shorten travel a little and cost time.
const RING_DOORS: usize = 4;

/// Toolpaths in cutting order, and where the tool is after them.
#[derive(Default)]
pub struct Route {
    pub toolpaths: Vec<Toolpath>,
    tool: Point,
}

impl Route {
    /// Adds a path as it is.
    pub fn push(&mut self, layer: Layer, path: Path, piece: Option<usize>) {
        let end = if path.closed { path.vertices.first() } else { path.vertices.last() };
        self.tool = end.map_or(self.tool, |vertex| vertex.point);
        self.toolpaths.push(Toolpath { layer, path, piece });
    }

    /// Adds paths, nearest first, each entered where it is nearest to the tool. Rings keep their sense.
    pub fn visit(&mut self, layer: Layer, paths: impl IntoIterator<Item = (Path, Option<usize>)>) {
        let mut paths: Vec<_> = paths.into_iter().collect();
        let mut waiting = Waiting::new(paths.iter().map(|(path, _)| doors(path)).collect());
        while let Some(index) = waiting.take_nearest(self.tool) {
            let (path, piece) = std::mem::take(&mut paths[index]);
            self.push(layer, entered_from(path, self.tool), piece);
        }
    }

    /// Adds groups of paths, nearest first. Each group is routed on its own, and so all at once.
    pub fn visit_groups(&mut self, layer: Layer, groups: Vec<(&[Path], Option<usize>)>) {
        let routed = |(paths, piece): (&[Path], Option<usize>)| {
            let start = paths.first()?.vertices.first()?.point;
            let mut route = Self { toolpaths: Vec::with_capacity(paths.len()), tool: start };
            route.visit(layer, paths.iter().map(|path| (path.clone(), piece)));
            Some((start, route))
        };
        let (starts, mut routes): (Vec<Point>, Vec<Self>) = groups.into_par_iter().filter_map(routed).unzip();
        let mut waiting = Waiting::new(starts.into_iter().map(|start| vec![start]).collect());
        while let Some(index) = waiting.take_nearest(self.tool) {
            let route = std::mem::take(&mut routes[index]);
            self.toolpaths.extend(route.toolpaths);
            self.tool = route.tool;
        }
    }

    pub fn tool(&self) -> Point {
        self.tool
    }
}

/// Things that wait for a visit, each with a few places where it can be entered.
pub struct Waiting {
    doors: Vec<Vec<Point>>,
    tree: RTree<GeomWithData<[f64; 2], usize>>,
}

impl Waiting {
    pub fn new(doors: Vec<Vec<Point>>) -> Self {
        let entries = doors
            .iter()
            .enumerate()
            .flat_map(|(index, doors)| doors.iter().map(move |door| GeomWithData::new((*door).into(), index)));
        Self { tree: RTree::bulk_load(entries.collect()), doors }
    }

    pub fn take_nearest(&mut self, place: Point) -> Option<usize> {
        let index = self.tree.nearest_neighbor(place.into())?.data;
        for door in &self.doors[index] {
            self.tree.remove(&GeomWithData::new((*door).into(), index));
        }
        Some(index)
    }
}

/// The ends of an open path, or a few vertices around a ring.
pub fn doors(path: &Path) -> Vec<Point> {
    let count = path.vertices.len();
    let step = if path.closed { count.div_ceil(RING_DOORS) } else { count.saturating_sub(1) };
    path.vertices.iter().step_by(step.max(1)).map(|vertex| vertex.point).collect()
}

fn entered_from(mut path: Path, tool: Point) -> Path {
    let distance = |index: usize| path.vertices[index].point.distance(tool);
    let count = path.vertices.len();
    if path.closed {
        let nearest = (0..count).min_by(|a, b| distance(*a).total_cmp(&distance(*b))).unwrap_or(0);
        path.vertices.rotate_left(nearest);
    } else if distance(count - 1) < distance(0) {
        let segments: Vec<Segment> = path.segments().rev().map(|segment| segment.reversed()).collect();
        return Path::from_segments(&segments);
    }
    path
}
