//! A part in courses, with what each has to do with the others.

use super::course::{Bond, Course};
use crate::geometry::{Division, Segment, Span, UnionFind};
use crate::solve::problem::Task;

/// A course below another, whose joints may end on the same straight seam.
#[derive(Clone, Copy, Debug)]
pub struct Support {
    pub course: usize,
    /// Where its joints end on that seam.
    pub theirs: Span,
    /// Where those of the course above do.
    pub ours: Span,
}

/// The courses are numbered as the pieces of the division that they come from.
pub struct Floor<'a> {
    pub task: Task<'a>,
    pub bond: Bond,
    pub courses: Vec<Course<'a>>,
    /// For each course, with the longest first.
    pub supports: Vec<Vec<Support>>,
    /// Each course comes after its supports, and a room is finished before the next is begun.
    pub order: Vec<usize>,
    /// Whether a row between two others is narrower than the stock permits.
    pub has_ripped_row: bool,
    rows: &'a Division,
}

/// A seam between rows.
struct Border {
    below: usize,
    above: usize,
    span: Span,
}

impl<'a> Floor<'a> {
    /// All seams of `rows` run in the bond's direction. `None` where a sweep fails.
    pub fn new(task: Task<'a>, bond: Bond, rows: &'a Division) -> Option<Self> {
        let borders = borders(rows, bond);
        let mut has_border = vec![[false; 2]; rows.pieces.len()];
        for border in &borders {
            has_border[border.above][0] = true;
            has_border[border.below][1] = true;
        }
        let room = task.reserve(bond.across()).sides;
        let mut courses = Vec::with_capacity(rows.pieces.len());
        let mut has_ripped_row = false;
        for (shape, has_border) in rows.pieces.iter().zip(has_border) {
            let side_room: f64 = (0..2).filter(|&side| has_border[side]).map(|side| room[side]).sum();
            let course = Course::new(task, shape, bond, side_room)?;
            let is_full = course.heights.size() + side_room >= bond.sheet.height - task.problem.slack.hairline;
            has_ripped_row |= has_border == [true; 2] && !is_full;
            courses.push(course);
        }
        let supports = supports(rows, &borders);
        let order = laying_order(&supports);
        // Rows whose seams lie at different heights could support each other in a circle.
        (order.len() == courses.len()).then_some(Self { task, bond, courses, supports, order, has_ripped_row, rows })
    }

    /// The seams between the rows, and the `joints` of each course.
    pub fn cuts(&self, joints: &[Vec<f64>]) -> Vec<Segment> {
        let mut cuts: Vec<Segment> = self.rows.seams.iter().map(|seam| seam.segment()).collect();
        for (course, places) in self.courses.iter().zip(joints) {
            cuts.extend(places.iter().flat_map(|place| course.chords(*place)));
        }
        cuts
    }
}

/// One for each seam.
fn borders(rows: &Division, bond: Bond) -> Vec<Border> {
    let along = bond.along();
    let mut borders = Vec::with_capacity(rows.seams.len());
    for seam in &rows.seams {
        let segment = seam.segment();
        let [left, right] = seam.sides;
        let [above, below] = if segment.chord().dot(along) > 0.0 { [left, right] } else { [right, left] };
        borders.push(Border { below, above, span: segment.span(along) });
    }
    borders
}

fn supports(rows: &Division, borders: &[Border]) -> Vec<Vec<Support>> {
    // Two seams that meet where they touch a hole are one straight seam to the eye.
    let node_count = rows.seams.iter().flat_map(|seam| seam.ends).map(|end| end.node + 1).max().unwrap_or(0);
    let mut runs = UnionFind::new(node_count);
    for seam in &rows.seams {
        runs.join(seam.ends[0].node, seam.ends[1].node);
    }
    let mut on_run: Vec<Vec<&Border>> = vec![Vec::new(); node_count];
    for (seam, border) in rows.seams.iter().zip(borders) {
        on_run[runs.leader(seam.ends[0].node)].push(border);
    }

    let mut supports = vec![Vec::new(); rows.pieces.len()];
    for run in &on_run {
        for upper in run {
            let support = |lower: &&Border| Support { course: lower.below, theirs: lower.span, ours: upper.span };
            supports[upper.above].extend(run.iter().map(support));
        }
    }
    for list in &mut supports {
        list.sort_by(|a, b| b.theirs.size().total_cmp(&a.theirs.size()));
    }
    supports
}

/// Kahn's topological sort, with a stack.
fn laying_order(supports: &[Vec<Support>]) -> Vec<usize> {
    let mut borne = vec![Vec::new(); supports.len()];
    for (course, list) in supports.iter().enumerate() {
        for support in list {
            borne[support.course].push(course);
        }
    }
    let mut missing: Vec<usize> = supports.iter().map(Vec::len).collect();
    let mut ready: Vec<usize> = (0..supports.len()).filter(|&course| missing[course] == 0).collect();
    let mut order = Vec::with_capacity(supports.len());
    while let Some(course) = ready.pop() {
        order.push(course);
        for &next in &borne[course] {
            missing[next] -= 1;
            if missing[next] == 0 {
                ready.push(next);
            }
        }
    }
    order
}
