//! The places on an axis where a cut may lie.

use crate::geometry::Span;
use crate::solve::cells::{Cells, Site};
use crate::solve::methods::strips::forbidden;
use crate::solve::problem::Task;

/// A forbidden portal takes this many epsilons to each side with it, so that no rounding lets a cut through.
const PORTAL_EPSILONS: f64 = 4.0;

/// Closed intervals, apart and in order. An interval may be a single point, as a guide is.
#[derive(Clone, Debug)]
pub struct Places {
    spans: Vec<Span>,
    /// A range that misses a place by no more than this still holds it.
    epsilon: f64,
}

impl Places {
    pub fn new(span: Span, epsilon: f64) -> Self {
        Self { spans: vec![span], epsilon }
    }

    /// Where all chords of the `cells` may be cut at once, measured from the drawing's origin. `span` is the shape's.
    pub fn for_cuts(task: Task, cells: &Cells, span: Span) -> Self {
        let frame = cells.chains.frame;
        let shift = frame.origin.dot(frame.across);
        let epsilon = task.problem.slack.snap;
        let mut places = Self::new(span, epsilon);
        for block in forbidden(task, cells, task.problem.neck) {
            let margin = if let Site::Portal(_) = block.site { PORTAL_EPSILONS * epsilon } else { 0.0 };
            places.remove(Span::new(block.x.low + shift - margin, block.x.high + shift + margin));
        }
        places
    }

    pub fn is_empty(&self) -> bool {
        self.spans.is_empty()
    }

    /// Takes out what lies strictly within `range`.
    pub fn remove(&mut self, range: Span) {
        let first = self.spans.partition_point(|span| span.high <= range.low + self.epsilon);
        let end = self.spans.partition_point(|span| span.low < range.high - self.epsilon);
        if first >= end || range.size() <= 2.0 * self.epsilon {
            return;
        }
        let low = self.spans[first].low;
        let high = self.spans[end - 1].high;
        let before = (low <= range.low + self.epsilon).then(|| Span::new(low, range.low.max(low)));
        let after = (high >= range.high - self.epsilon).then(|| Span::new(range.high.min(high), high));
        self.spans.splice(first..end, before.into_iter().chain(after));
    }

    /// The places within `range`, in order.
    fn clipped(&self, range: Span) -> impl DoubleEndedIterator<Item = Span> {
        let first = self.spans.partition_point(|span| span.high < range.low - self.epsilon);
        let end = self.spans.partition_point(|span| span.low <= range.high + self.epsilon);
        let meeting = if range.size() < -self.epsilon { &[] } else { &self.spans[first..end.max(first)] };
        meeting.iter().map(move |span| {
            let low = range.low.clamp(span.low, span.high);
            Span::new(low, range.high.clamp(low, span.high))
        })
    }

    pub fn within(&self, range: Span) -> Self {
        Self { spans: self.clipped(range).collect(), epsilon: self.epsilon }
    }

    /// The places from which a `step` of some permitted length leads to one of `targets`.
    pub fn leading_to(&self, targets: &Self, step: Span) -> Self {
        let mut sources: Vec<Span> = Vec::new();
        for target in &targets.spans {
            let source = Span::new(target.low - step.high, target.high - step.low);
            match sources.last_mut() {
                Some(last) if source.low <= last.high + 2.0 * self.epsilon => last.high = source.high,
                _ => sources.push(source),
            }
        }
        let spans = sources.into_iter().flat_map(|source| self.clipped(source)).collect();
        Self { spans, epsilon: self.epsilon }
    }

    /// The place within `range` that is nearest to `aim`.
    pub fn nearest(&self, range: Span, aim: f64) -> Option<f64> {
        if range.size() < -self.epsilon {
            return None;
        }
        let aim = aim.min(range.high).max(range.low);
        let below = self.clipped(Span::new(range.low, aim)).next_back().map(|span| span.high);
        let above = self.clipped(Span::new(aim, range.high)).next().map(|span| span.low);
        below.into_iter().chain(above).min_by(|a, b| (a - aim).abs().total_cmp(&(b - aim).abs()))
    }
}
