//! Whether a piece fits the stock, and at which grain.

use super::seam_room::SeamRoom;
use crate::geometry::{Bordered, Contour, Directions, Hull, Point, Segment, Span};
use crate::model::{Rules, Slack, Stock};

/// Arcs are flattened to this share of the width to choose a grain; the fit itself is tested on the true curve.
const HULL_TOLERANCE: f64 = 1e-5;
/// The true curve lies outside the flattened hull, so a grain with this many tolerances to spare is tried as well.
const SPARE_TOLERANCES: f64 = 4.0;
/// The grain that is best for a flattened hull lies within this many degrees of the best for the true curve.
const REFINING_DEGREES: f64 = 1.0;
/// Each step of refining keeps two thirds of the range, so this many leave a few billionths of a degree.
const REFINING_STEPS: usize = 50;

/// What a piece must fit.
#[derive(Clone, Copy, Debug)]
pub struct Fit<'a> {
    /// Less margins and kerf.
    pub stock: Stock,
    pub slack: Slack,
    pub grain: &'a Directions,
    pub seam_room: SeamRoom,
    /// What is added outside the outline.
    pub trim: f64,
}

/// Outlines, and the points that their allowance and tongues reach.
struct Footprint<'a> {
    outlines: &'a [&'a Contour],
    beyond_seams: Vec<Point>,
}

impl Footprint<'_> {
    /// The extent along the direction at `degrees`, on the true curves.
    fn extent(&self, degrees: f64) -> f64 {
        let axis = Point::at_angle(degrees);
        let bare = self.outlines.iter().fold(Span::EMPTY, |span, outline| span.union(outline.span(axis)));
        self.beyond_seams.iter().fold(bare, |span, point| span.with(point.dot(axis))).size()
    }
}

impl<'a> Fit<'a> {
    /// `rules` are in the drawing's frame.
    pub fn of(rules: &'a Rules) -> Self {
        Self {
            stock: rules.usable_stock(),
            slack: rules.slack(),
            grain: &rules.grain,
            seam_room: SeamRoom::of(rules),
            trim: rules.trim,
        }
    }

    /// The same test on stock that is larger by `amount`. What fails it surely fails the real one.
    #[must_use]
    pub fn lenient(self, amount: f64) -> Self {
        Self { stock: self.stock.grown(amount), ..self }
    }

    /// Whether `outline` fits at some permitted grain, with no seam and so with the trim all round.
    pub fn holds(&self, outline: &Contour) -> bool {
        Self { stock: self.stock.shrunk(2.0 * self.trim), ..*self }.grain_for(&[outline], &[], &[]).is_some()
    }

    /// A permitted grain at which `outlines` fit together, with room beyond `seams`, which have them on their left.
    /// `hints` are tried first. No trim is counted; see [`Self::grain_with_trim`].
    pub fn grain_for(&self, outlines: &[&Contour], seams: &[Segment], hints: &[f64]) -> Option<f64> {
        self.grain_of(&Footprint { outlines, beyond_seams: self.points_beyond(seams) }, hints)
    }

    /// As [`Self::grain_for`], for a piece with its share of the trim.
    pub fn grain_with_trim(&self, piece: &Bordered, seams: &[Segment], hints: &[f64]) -> Option<f64> {
        let mut beyond_seams = self.points_beyond(seams);
        // An allowance runs on through the trim, but no tongue stands there.
        let untongued = Self { seam_room: SeamRoom { tongue: 0.0, ..self.seam_room }, ..*self };
        beyond_seams.extend(untongued.points_beyond(&piece.partings));
        self.grain_of(&Footprint { outlines: &[&piece.shape.outer], beyond_seams }, hints)
    }

    fn grain_of(&self, footprint: &Footprint, hints: &[f64]) -> Option<f64> {
        let fits = |grain: &f64| self.fits_at(footprint, *grain);

        let permitted_hints = hints.iter().filter(|hint| self.grain.contains(**hint));
        if let Some(hinted) = permitted_hints.map(|hint| self.nearest_grain(*hint)).find(fits) {
            return Some(hinted);
        }
        if let Some(listed) = self.grain.listed() {
            return listed.into_iter().find(fits);
        }
        // A piece that lies square to the drawing is easier to place by hand than one at its narrowest.
        let square = [0.0, 90.0].map(|axis| self.nearest_grain(axis));
        square.into_iter().find(fits).or_else(|| self.grain_by_calipers(footprint))
    }

    /// The convex hull of `outlines` and `more` points, with arcs flattened finely enough to choose a grain.
    pub fn hull(&self, outlines: &[&Contour], more: &[Point]) -> Hull {
        let tolerance = HULL_TOLERANCE * self.stock.width;
        let corners = outlines.iter().flat_map(|outline| outline.flattened(tolerance));
        Hull::around(corners.chain(more.iter().copied()).collect())
    }

    /// The permitted grain near `grain` at which the true `width` is least; the chords of arcs give it only roughly.
    /// This is a ternary search.
    pub fn refined(&self, grain: f64, width: impl Fn(f64) -> f64) -> f64 {
        let mut low = grain - REFINING_DEGREES;
        let mut high = grain + REFINING_DEGREES;
        for _ in 0..REFINING_STEPS {
            let third = (high - low) / 3.0;
            if width(low + third) < width(high - third) {
                high -= third;
            } else {
                low += third;
            }
        }
        let refined = self.nearest_grain(low);
        // A gain within rounding is no reason to leave a round angle.
        let is_narrower = width(refined) < width(grain) - self.slack.snap;
        if is_narrower { refined } else { grain }
    }

    /// The permitted grain that is nearest to the direction at `degrees`.
    pub fn nearest_grain(&self, degrees: f64) -> f64 {
        self.grain.nearest(degrees).0
    }

    fn points_beyond(&self, seams: &[Segment]) -> Vec<Point> {
        let mut points = Vec::new();
        for seam in seams {
            let outward = -seam.chord().unit().left();
            let overhang = outward * self.seam_room.towards(outward);
            points.extend([seam.from + overhang, seam.to + overhang]);
        }
        points
    }

    fn fits_at(&self, footprint: &Footprint, grain: f64) -> bool {
        let limits = self.stock.grown(self.slack.fit);
        footprint.extent(grain + 90.0) <= limits.width
            && limits.length.is_none_or(|length| footprint.extent(grain) <= length)
    }

    /// Searches ranges of grain on the hull, and confirms the result on the true curves.
    fn grain_by_calipers(&self, footprint: &Footprint) -> Option<f64> {
        let fits = |grain: &f64| self.fits_at(footprint, *grain);
        let hull = self.hull(footprint.outlines, &footprint.beyond_seams);
        let (narrowest, least_width) = hull.narrowest(self.grain);
        if least_width > self.stock.width + self.slack.fit {
            return None;
        }
        if !self.stock.is_roll() {
            // The narrowest grain may be too long, so look for one that meets both limits.
            let exact = self.stock.grown(self.slack.snap);
            let with_spare = self.stock.shrunk(SPARE_TOLERANCES * HULL_TOLERANCE * self.stock.width);
            let fitting = |stock: Stock| hull.fitting(self.grain, stock.width, stock.max_length());
            return [exact, with_spare].into_iter().filter_map(fitting).find(fits);
        }
        if fits(&narrowest) {
            return Some(narrowest);
        }
        let refined = self.refined(narrowest, |grain| footprint.extent(grain + 90.0));
        Some(refined).filter(fits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Transform;

    fn plank(length: f64, width: f64) -> Contour {
        Contour::polygon([[0.0, 0.0], [length, 0.0], [length, width], [0.0, width]])
    }

    #[test]
    fn an_exact_fit_is_a_fit_and_a_visible_excess_is_not() {
        let rules = Rules::new(100.0).with_length(500.0);
        assert!(Fit::of(&rules).holds(&plank(500.0, 100.0)));
        assert!(!Fit::of(&rules).holds(&plank(500.0, 100.001)));
        assert!(Fit::of(&rules).lenient(0.01).holds(&plank(500.0, 100.001)));
    }

    #[test]
    fn a_turned_plank_gets_its_own_direction() {
        let rules = Rules::new(100.0);
        let turned = plank(500.0, 100.0).transformed(&Transform::rotation(33.0));
        let grain = Fit::of(&rules).grain_for(&[&turned], &[], &[]).unwrap();
        assert!((grain - 33.0).abs() < 1e-6, "{grain}");
    }

    #[test]
    fn an_allowance_counts_only_beyond_seams() {
        let rules = Rules::new(100.0).with_grain("0".parse().unwrap()).with_allowance(10.0);
        let piece = plank(500.0, 95.0);
        let fits_with = |seam: usize| Fit::of(&rules).grain_for(&[&piece], &[piece.segment(seam)], &[]).is_some();
        assert!(fits_with(1), "a seam at the end adds length");
        assert!(!fits_with(2), "a seam along the side adds width");
    }
}
