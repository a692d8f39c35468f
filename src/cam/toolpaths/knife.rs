//! The strokes of a vinyl cutter or drag knife.

use std::collections::BTreeMap;

use super::leads::gap;
use crate::cam::arcs;
use crate::cam::setup::Setup;
use crate::cam::shortfalls::{Shortfall, Shortfalls};
use crate::geometry::{Contour, Path, Point, RingIndex, Segment};
use crate::model::{Layer, Sheet};

/// The tool that cuts.
pub const KNIFE_PEN: u8 = 1;

/// The cut that aligns the blade is this many blade offsets long. A caster's angle shrinks by a factor e in each.
const ALIGNING_OFFSETS: f64 = 8.0;

/// The places that are tried for that cut along each long edge of the stock.
const ALIGNING_TRIES: usize = 50;

/// How many millimetres past the job the knife stops, where the stock runs on.
const RUN_OUT: f64 = 5.0;

/// Checked settings. Lengths are millimetres.
pub struct KnifeSettings {
    pub blade_offset: f64,
    pub overcut: f64,
    pub mark_pen: Option<u8>,
}

/// The corners that a pen passes while it is down.
pub struct Stroke {
    pub pen: u8,
    pub points: Vec<Point>,
}

/// All that a cutter does on one sheet, in the sheet's frame.
pub struct Plot {
    /// Where the machine's origin lies.
    pub origin: Point,
    pub strokes: Vec<Stroke>,
    /// Where the lifted knife goes at the end, clear of the job.
    pub end: Point,
}

impl KnifeSettings {
    pub fn plot(&self, setup: &Setup, sheet: &Sheet, shortfalls: &mut Shortfalls) -> Plot {
        let tolerance = setup.plan.tolerance;
        let mut blade = Blade { offset: self.blade_offset, lead: None };
        let mut strokes = Vec::new();
        // A cutter that makes up for the offset itself also aligns its blade.
        if self.blade_offset > 0.0 {
            match self.aligning_cut(sheet, setup.is_on_sheets()) {
                Some(tip) => strokes.push(Stroke { pen: KNIFE_PEN, points: blade.axis_course(tip, tolerance) }),
                None => shortfalls.add(Shortfall::UnalignedBlade, sheet.name()),
            }
        }
        for toolpath in &sheet.toolpaths {
            if !toolpath.layer.is_drawn() || toolpath.layer == Layer::Register {
                let tip = tip_course(&toolpath.path, self.overcut, tolerance);
                strokes.push(Stroke { pen: self.pen(toolpath.layer), points: blade.axis_course(tip, tolerance) });
            } else if let Some(pen) = self.mark_pen {
                strokes.push(Stroke { pen, points: tip_course(&toolpath.path, 0.0, tolerance) });
            }
        }
        // A cutter ignores what lies before its origin, and the axis swings out that far.
        let origin = sheet.page.min - Point::new(self.blade_offset, self.blade_offset);
        let furthest = strokes.iter().flat_map(|stroke| &stroke.points).map(|point| point.x);
        // A sheet that is fed past its end drops out of the rollers.
        let run_out = if setup.is_on_sheets() { 0.0 } else { RUN_OUT };
        let end = Point::new(furthest.fold(sheet.page.max.x, f64::max) + run_out, origin.y);
        Plot { origin, strokes, end }
    }

    /// The knife, or for each further colour in one file the next pen that does not draw the marks.
    fn pen(&self, layer: Layer) -> u8 {
        let Layer::Colour(rank, _) = layer else { return KNIFE_PEN };
        (KNIFE_PEN..=u8::MAX)
            .filter(|pen| *pen == KNIFE_PEN || Some(*pen) != self.mark_pen)
            .nth(rank)
            .unwrap_or(u8::MAX)
    }

    /// The ends of a short cut in the waste, after which the blade's heading is known.
    fn aligning_cut(&self, sheet: &Sheet, is_on_sheets: bool) -> Option<Vec<Point>> {
        let edges = sheet.toolpaths.iter().filter(|edge| edge.layer.is_edge() || edge.layer == Layer::Register);
        // Colours may lie over each other, so each is asked by itself.
        let mut by_colour: BTreeMap<Option<Layer>, Vec<Contour>> = BTreeMap::new();
        for edge in edges.filter(|edge| edge.layer != Layer::Weed) {
            // An open cut does not tell where the waste is.
            if !edge.path.closed {
                return None;
            }
            let colour = Some(edge.layer).filter(|layer| matches!(layer, Layer::Colour(..)));
            by_colour.entry(colour).or_default().push(Contour::new(edge.path.vertices.iter().copied()));
        }
        let colours: Vec<RingIndex> = by_colour.values().map(RingIndex::new).collect();
        let length = ALIGNING_OFFSETS * self.blade_offset;
        // A blade that points the wrong way starts two offsets from where it should.
        let clearance = 3.0 * self.blade_offset;
        let cut_from = |start: Point| Segment::line(start, start + Point::new(length, 0.0));
        let is_in_waste = |cut: &Segment| {
            colours.iter().all(|edges| {
                !edges.contains(cut.from)
                    && edges.near(cut.bounds().grown(clearance)).all(|edge| gap(cut, &edge) > clearance)
            })
        };
        let page = sheet.page;
        let step = (page.size().x - length).max(0.0) / ALIGNING_TRIES as f64;
        let along = (0..=ALIGNING_TRIES).map(|number| page.min.x + number as f64 * step);
        let on_edges = along.flat_map(|x| [page.min.y, page.max.y].map(|y| Point::new(x, y)));
        let past_the_end = (!is_on_sheets).then_some(Point::new(page.max.x + 2.0 * clearance, page.min.y));
        let cut = on_edges.chain(past_the_end).map(cut_from).find(is_in_waste)?;
        Some(vec![cut.from, cut.to])
    }
}

/// A blade that swivels like a caster, and keeps its heading while it is lifted.
struct Blade {
    offset: f64,
    /// From the tip to the axis; unknown before the first cut.
    lead: Option<Point>,
}

impl Blade {
    /// The axis leads the tip, and swings round it wherever the tip turns.
    fn axis_course(&mut self, tip: Vec<Point>, tolerance: f64) -> Vec<Point> {
        if self.offset == 0.0 {
            return tip;
        }
        let mut axis = Vec::new();
        for pair in tip.windows(2).filter(|pair| pair[0] != pair[1]) {
            let lead = (pair[1] - pair[0]).unit() * self.offset;
            if let Some(before) = self.lead.filter(|before| *before != lead) {
                let turn = before.cross(lead).atan2(before.dot(lead));
                let swing = Segment { from: before, to: lead, bulge: (turn / 4.0).tan() };
                axis.extend(swing.flattened(tolerance).map(|step| pair[0] + step));
            }
            self.lead = Some(lead);
            axis.extend([pair[0] + lead, pair[1] + lead]);
        }
        axis
    }
}

/// The corners that the tip passes, back to the start of a closed path and `overcut` further.
fn tip_course(path: &Path, overcut: f64, tolerance: f64) -> Vec<Point> {
    let mut points: Vec<Point> = arcs::points(path, tolerance).collect();
    if !path.closed {
        return points;
    }
    points.extend(points.first().copied());
    let mut left = overcut;
    for index in 1..points.len() {
        if left <= 0.0 {
            break;
        }
        let from = points[index - 1];
        let to = points[index];
        points.push(from.lerp(to, (left / from.distance(to)).min(1.0)));
        left -= from.distance(to);
    }
    points
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dragged_blade_follows_the_square_and_runs_on() {
        let square = Contour::polygon([[0.0, 0.0], [10.0, 0.0], [10.0, 10.0], [0.0, 10.0]]);
        let mut blade = Blade { offset: 0.5, lead: None };
        let axis = blade.axis_course(tip_course(&square.clone().into(), 2.0, 1e-4), 1e-4);
        let mut tip = Point::default();
        for step in axis.windows(2).flat_map(|pair| (1..=50).map(|step| pair[0].lerp(pair[1], f64::from(step) / 50.0)))
        {
            tip = step + (tip - step).unit() * blade.offset;
            assert!(square.segments().any(|side| side.distance(tip) < 0.005), "{tip:.3}");
        }
        assert!(tip.distance(Point::new(2.0, 0.0)) < 0.005);
    }
}
