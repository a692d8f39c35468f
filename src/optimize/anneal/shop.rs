//! What all drafts of a job share: its parts, its stock, and the price of an overlap.

use std::sync::Arc;

use crate::geometry::{Point, Segment};
use crate::model::{Rules, Stock};
use crate::optimize::rough::{Carving, RoughPart};
use crate::solve::run_alike;
use crate::work::Meter;

/// An overlap below this share of the stock's shorter side squared is rounding.
const NO_AREA: f64 = 1e-11;
/// The factor on the root of an overlap's area, which makes even the smallest worth removing.
const CONTACT: f64 = 0.12;
/// Parts that are thinner than this share of the shorter side overlap in little area, which is then weighted up,
const THICK: f64 = 0.5;
/// by at most this factor.
const MOST_WEIGHT: f64 = 6.0;
/// The work of holding true seams against all rules, in about nanoseconds for each corner and for each seam.
const RULE_WORK: [usize; 2] = [600, 12_000];

pub struct Shop<'a> {
    pub parts: Vec<RoughPart<'a>>,
    /// Less margins and kerf.
    pub stock: Stock,
    /// Where its low corner lies on the sheet.
    pub corner: Point,
    /// How far a piece may exceed it.
    pub slack: f64,
    pub one_way: bool,
    /// For each part, whether its seams stay as a draft starts with them.
    pub is_frozen: Vec<bool>,
    plies: usize,
    ply_stagger: f64,
    /// Turns an area into a price.
    area_weight: f64,
}

impl<'a> Shop<'a> {
    pub fn new(parts: Vec<RoughPart<'a>>, is_frozen: Vec<bool>, rules: &Rules, one_way: bool) -> Self {
        let stock = rules.usable_stock();
        let side = stock.short_side();
        let area: f64 = parts.iter().map(|part| part.outline.area).sum();
        let thickness = parts.iter().map(|part| part.outline.thickness() * part.outline.area).sum::<f64>() / area;
        let inset = rules.margin + rules.kerf / 2.0;
        Self {
            parts,
            stock,
            corner: Point::new(inset, inset),
            slack: rules.slack().snap,
            one_way,
            is_frozen,
            plies: rules.plies,
            ply_stagger: rules.ply_stagger(),
            area_weight: (THICK * side / thickness).clamp(1.0, MOST_WEIGHT) / (side * side),
        }
    }

    /// The stock's shorter side, which is the unit of all prices.
    pub fn scale(&self) -> f64 {
        self.stock.short_side()
    }

    /// The price of an area that is used twice, or is not there.
    pub(super) fn penalty(&self, area: f64) -> f64 {
        let share = area * self.area_weight;
        if share > NO_AREA { share + CONTACT * share.sqrt() } else { 0.0 }
    }

    /// Which of its plies the part at `index` is, from 0.
    pub fn ply_of(&self, index: usize) -> usize {
        self.parts[index].index % self.plies
    }

    /// Whether [`Self::admits`] has anything to check for the part at `index`.
    pub fn ties_seams(&self, index: usize) -> bool {
        self.plies > 1 || self.parts[index].appraiser.ties_seams()
    }

    /// Whether the part at `index` keeps the rules that a carving knows nothing of, such as stagger, guides and plies.
    pub fn admits(&self, index: usize, carvings: &[Arc<Carving>], meter: &Meter) -> bool {
        if !self.ties_seams(index) {
            return true;
        }
        let part = &self.parts[index];
        let cuts = carvings[index].cuts(part);
        // Plies have one outline, so all or none of them are in the shop.
        let below = (self.ply_of(index) > 0).then(|| index - 1);
        let above = (self.ply_of(index) + 1 < self.plies).then(|| index + 1);
        for other in below.into_iter().chain(above) {
            if self.are_stacked(&cuts, &carvings[other].cuts(&self.parts[other])) {
                return false;
            }
        }
        meter.spend(RULE_WORK[0] * part.plan.part.shape.segments().count() + RULE_WORK[1] * cuts.len());
        part.appraiser.admits(&cuts)
    }

    fn are_stacked(&self, upper: &[Segment], lower: &[Segment]) -> bool {
        let is_near = |cut: &Segment, other: &Segment| {
            let (here, there) = cut.closest_pair(other);
            here.distance(there) < self.ply_stagger - self.slack
        };
        upper.iter().any(|cut| lower.iter().any(|other| run_alike(cut, other) && is_near(cut, other)))
    }
}
