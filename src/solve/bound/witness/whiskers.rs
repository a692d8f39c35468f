//! Whiskers: short lines from a witness, which the stock must hold with it because seams need room.
//!
//! They run along and across the cuts, and stay in the material. Under an allowance, a whisker of that length either
//! stays in the witness's piece or crosses a seam and ends in that piece's allowance. Under tongues, take a bar of the
//! tongue's length. Each seam that crosses it has tongues on one side, so some piece on the bar spans all of it.
//!
//! Under an allowance the tip of a notch has a whisker too, which points away from the notch. A piece that passes round
//! the tip crosses that whisker, and so its stock holds the rest of it.

use super::placement::Placement;
use crate::geometry::{Bounds, Point, Span};
use crate::model::{Rules, Whiskers};
use crate::solve::bound::material::Material;

/// A whisker that would leave the material is shortened, to within its length over two to this power.
const HALVINGS: usize = 5;

/// A point of the material with its whiskers.
#[derive(Clone, Copy, Debug, Default)]
pub struct Witness {
    pub point: Point,
    /// From the point to each whisker's tip.
    pub whiskers: [Point; 4],
}

impl Witness {
    pub fn bare(point: Point) -> Self {
        Self { point, ..Self::default() }
    }

    /// What it spans along the unit vector `axis`.
    pub fn span(&self, axis: Point) -> Span {
        let level = self.point.dot(axis);
        self.whiskers.iter().fold(Span::new(level, level), |span, whisker| span.with(level + whisker.dot(axis)))
    }

    /// Its box in the frame of a placement.
    pub fn bounds_in(&self, placement: &Placement) -> Bounds {
        Bounds::from_spans(self.span(placement.along), self.span(placement.along.left()))
    }

    pub fn lies_in(&self, placement: &Placement) -> bool {
        // Most witnesses that are asked about lie far outside.
        let holds = |whisker: &Point| *whisker == Point::default() || placement.contains(self.point + *whisker);
        placement.contains(self.point) && self.whiskers.iter().all(holds)
    }
}

/// The whiskers that the rules let a witness have.
#[derive(Clone, Debug)]
pub struct Growth {
    /// That of the first whisker, in degrees. `None` where witnesses stay bare.
    direction: Option<f64>,
    /// For each form that a witness may take, the lengths of its whiskers.
    forms: Vec<[f64; 4]>,
}

impl Growth {
    /// `rules` are in the drawing's frame.
    pub fn new(rules: &Rules) -> Self {
        // A leaning seam could cross a whisker with next to no room in its direction.
        let direction = rules.cut_directions().union(&rules.grain).square_axis();
        let half = rules.tongue() / 2.0;
        match direction {
            Some(_) if rules.overhang() > 0.0 => Self { direction, forms: vec![[rules.overhang(); 4]] },
            Some(_) if half > 0.0 => Self { direction, forms: vec![[half, 0.0, half, 0.0], [0.0, half, 0.0, half]] },
            _ => Self::none(),
        }
    }

    pub fn none() -> Self {
        Self { direction: None, forms: vec![[0.0; 4]] }
    }

    pub fn has_whiskers(&self) -> bool {
        self.direction.is_some()
    }

    /// A witness at the origin in each form, with whiskers of their full length.
    pub fn forms(&self) -> Vec<Witness> {
        let witness = |lengths: &[f64; 4]| Witness {
            point: Point::default(),
            whiskers: Whiskers::offsets(self.direction.unwrap_or(0.0), *lengths),
        };
        self.forms.iter().map(witness).collect()
    }

    /// The whiskers of a fence's corner, from which its two `arms` lead to its neighbours.
    pub fn of_corner(&self, corner: Point, arms: [Point; 2], material: &Material) -> [Point; 4] {
        let [form] = self.forms()[..] else { return Default::default() };
        // Unless the arms lie behind the whisker and on both sides of it, a path can bend here without crossing it.
        let points_away = |whisker: Point| {
            arms.iter().all(|arm| *arm != Point::default() && arm.dot(whisker) <= 0.0)
                && arms[0].cross(whisker) * arms[1].cross(whisker) < 0.0
        };
        let is_sound = |whisker: Point| points_away(whisker) && material.enters_for_good(corner, corner + whisker);
        form.whiskers.map(|whisker| if is_sound(whisker) { whisker } else { Point::default() })
    }

    /// The whiskers of these witnesses, as a proof stores them.
    pub fn stored(&self, witnesses: impl Iterator<Item = Witness>) -> Option<Whiskers> {
        let longest = self.forms[0][0];
        // Turning a whisker may have made it longer by rounding.
        let lengths = witnesses.map(|witness| witness.whiskers.map(|whisker| whisker.length().min(longest)));
        Some(Whiskers { direction: self.direction?, lengths: lengths.collect() })
    }
}

/// The witness with its whiskers cut back to the material, in which its point must lie.
pub fn trimmed(witness: Witness, material: &Material) -> Witness {
    let is_clear = |whisker: Point| material.is_clear(witness.point, witness.point + whisker);
    let trim = |whisker: Point| {
        if whisker == Point::default() || is_clear(whisker) {
            return whisker;
        }
        let mut share = 0.0;
        let mut step = 0.5;
        for _ in 0..HALVINGS {
            if is_clear(whisker * (share + step)) {
                share += step;
            }
            step /= 2.0;
        }
        whisker * share
    };
    Witness { whiskers: witness.whiskers.map(trim), ..witness }
}
