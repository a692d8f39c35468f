//! How a cut stands to the part: square to its axes, across a band, or leaning.

use super::edges::{Edges, Landing};
use crate::geometry::{Point, Segment};

/// A cut within this many degrees of a direction follows it,
const EXACT: f64 = 0.005;
/// and within this many of a curve's normal, which facets give only roughly.
const NEARLY: f64 = 0.4;
/// The two sides of a band are parallel within this many degrees,
const BAND_TAPER: f64 = 30.0;
/// and no further apart than this share of the stock's shorter side.
const WIDEST_BAND: f64 = 0.9;
/// An edge is long if it has this share of the stock's shorter side, and this share of the cut that carries it on.
const SHORTEST_FLUSH_EDGE: f64 = 0.2;
const FLUSH_EDGE_SHARE: f64 = 0.7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stance {
    /// Along or across the main axis.
    Square,
    /// The same, but this many degrees off square to the band that it crosses.
    Askew(f64),
    /// Square to both sides of a band, as far as its taper lets it be.
    Across,
    /// In line with a long, straight edge from its corner, as where a crossbar meets a leg.
    Flush,
    /// Square to the curve at one of its ends.
    Radial,
    /// Square to or in line with a lesser edge at one of its ends.
    Edgewise,
    /// From corner to corner, halving both.
    Mitre,
    Leaning,
}

impl Stance {
    /// Whether it is square to nothing. A mitre is the best of such cuts, but gives way to a square one.
    pub fn leans(self) -> bool {
        matches!(self, Self::Mitre | Self::Leaning)
    }
}

/// A cut with what it ends on.
pub struct Crossing {
    pub cut: Segment,
    /// The ends that are on the boundary.
    pub landings: [Option<Landing>; 2],
    /// The main axis, of length 1.
    axis: Point,
    scale: f64,
}

impl Crossing {
    /// `scale` is the stock's shorter side.
    pub fn new(cut: Segment, edges: &Edges, axis: Point, scale: f64) -> Self {
        Self { cut, landings: [cut.from, cut.to].map(|end| edges.landing(end)), axis, scale }
    }

    pub fn stance(&self) -> Stance {
        let off_band = self.across_band().map(|across| self.degrees_off(across));
        let is_edgewise = self.edgewise().into_iter().any(|direction| self.degrees_off(direction) <= EXACT);
        if self.degrees_off(self.nearest_axis()) <= EXACT {
            return off_band.filter(|off| *off > EXACT && !is_edgewise).map_or(Stance::Square, Stance::Askew);
        }
        let mut curves =
            self.plain_landings().filter(|landing| landing.is_curved && landing.corner.is_none()).peekable();
        let tolerance = if curves.peek().is_some() { NEARLY } else { EXACT };
        if off_band.is_some_and(|off| off <= tolerance) {
            Stance::Across
        } else if self.is_flush() {
            Stance::Flush
        } else if curves.any(|landing| self.degrees_off(landing.normal) <= NEARLY) {
            Stance::Radial
        } else if is_edgewise {
            Stance::Edgewise
        } else if self.is_mitre() {
            Stance::Mitre
        } else {
            Stance::Leaning
        }
    }

    /// The main axis or its normal, whichever is nearer to the cut.
    pub fn nearest_axis(&self) -> Point {
        if self.degrees_off(self.axis) <= 45.0 { self.axis } else { self.axis.left() }
    }

    /// The direction that is square to a band, if the cut crosses one.
    pub fn across_band(&self) -> Option<Point> {
        let [Some(first), Some(second)] = self.landings else { return None };
        if first.is_on_feature || second.is_on_feature || self.cut.length() > WIDEST_BAND * self.scale {
            return None;
        }
        let facing = |landing: Landing, other: Landing| {
            // Of a corner's two edges, the band's side is the one that faces the other end's.
            let Some([arriving, leaving]) = landing.corner else { return landing.normal };
            let [before, after] = [arriving.tangent_at(1.0).left(), leaving.tangent_at(0.0).left()];
            if before.dot(other.normal) < after.dot(other.normal) { before } else { after }
        };
        let forwards = facing(first, second);
        let backwards = facing(second, first);
        (forwards.dot(-backwards) >= BAND_TAPER.to_radians().cos()).then(|| (forwards - backwards).unit())
    }

    /// The directions that are square to the edges at its ends, or carry them on.
    pub fn edgewise(&self) -> Vec<Point> {
        let mut directions = Vec::new();
        for landing in self.plain_landings() {
            let Some([arriving, leaving]) = landing.corner else {
                directions.push(landing.normal);
                continue;
            };
            for tangent in [arriving.tangent_at(1.0), leaving.tangent_at(0.0)] {
                directions.extend([tangent, tangent.left()]);
            }
        }
        directions
    }

    /// From 0 to 90. `direction` is of length 1.
    pub fn degrees_off(&self, direction: Point) -> f64 {
        let chord = self.cut.chord();
        Point::new(chord.dot(direction).abs(), chord.cross(direction).abs()).angle()
    }

    fn is_flush(&self) -> bool {
        let least = (SHORTEST_FLUSH_EDGE * self.scale).max(FLUSH_EDGE_SHARE * self.cut.length());
        let is_carried_on =
            |edge: Segment| !edge.is_arc() && edge.length() >= least && self.degrees_off(edge.chord().unit()) <= EXACT;
        self.plain_landings().filter_map(|landing| landing.corner).flatten().any(is_carried_on)
    }

    fn is_mitre(&self) -> bool {
        let halves_corner = |landing: &Landing| landing.corner.is_some() && self.degrees_off(landing.normal) <= NEARLY;
        self.plain_landings().filter(|landing| halves_corner(landing)).count() == 2
    }

    /// A small hole's edge gives a seam no direction.
    fn plain_landings(&self) -> impl Iterator<Item = &Landing> {
        self.landings.iter().flatten().filter(|landing| !landing.is_on_feature)
    }
}
