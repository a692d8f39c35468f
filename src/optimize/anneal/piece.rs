//! A rough piece on the stock.

use std::sync::Arc;

use super::shop::Shop;
use crate::geometry::{Point, Transform};
use crate::model::Spot;
use crate::optimize::rough::{Body, Form, Region};
use crate::work::Meter;

/// The work of measuring an overlap, in about nanoseconds for each edge.
const OVERLAP_WORK: usize = 10;
/// The work of making a form or a body, for each corner.
const SHAPING_WORK: usize = 25;

/// A piece where it lies.
#[derive(Clone)]
pub struct Piece {
    /// An index into the shop's parts.
    pub part: usize,
    pub form: Arc<Form>,
    pub body: Arc<Body>,
    pub sheet: usize,
    /// The low corner of its box.
    pub at: Point,
    /// The price of being larger than its sheet.
    pub excess: f64,
}

impl Piece {
    pub fn center(&self) -> Point {
        self.at + self.body.size / 2.0
    }

    pub fn area(&self) -> f64 {
        self.form.region.area
    }

    /// The same piece at another grain, turned about its middle.
    pub fn turned(&self, grain: f64, meter: &Meter) -> Self {
        meter.spend(SHAPING_WORK * self.form.extremes.len());
        let body = Body::new(&self.form, grain);
        Self { at: self.center() - body.size / 2.0, body: Arc::new(body), ..self.clone() }
    }

    /// Another piece of the same part, laid so that the material which both have stays where it is.
    pub fn reshaped(&self, region: &Arc<Region>, shop: &Shop, meter: &Meter) -> Self {
        meter.spend(2 * SHAPING_WORK * region.corner_count());
        let form = Form::new(region.clone(), shop.parts[self.part].room);
        let body = Body::new(&form, self.body.grain);
        let at = self.at + body.corner - self.body.corner;
        Self { form: Arc::new(form), body: Arc::new(body), at, ..*self }
    }

    /// Where the true piece would lie.
    pub fn spot(&self, shop: &Shop) -> Spot {
        let grain = self.body.grain;
        let origin = Transform::rotation(-grain).point(shop.parts[self.part].origin);
        Spot { sheet: self.sheet, grain, offset: shop.corner + self.at - self.body.corner - origin }
    }

    /// The same piece where a true one lies.
    pub fn at_spot(&self, spot: Spot, shop: &Shop) -> Self {
        let body = Body::new(&self.form, spot.grain);
        let origin = Transform::rotation(-spot.grain).point(shop.parts[self.part].origin);
        let at = spot.offset + origin + body.corner - shop.corner;
        Self { body: Arc::new(body), sheet: spot.sheet, at, ..self.clone() }
    }

    /// The price of its overlap with `other`.
    #[inline]
    pub fn penalty_with(&self, other: &Self, shop: &Shop, meter: &Meter) -> f64 {
        let offset = other.at - self.at;
        if self.sheet != other.sheet || !self.body.is_near(&other.body, offset) {
            return 0.0;
        }
        meter.spend(OVERLAP_WORK * (self.body.edge_count() + other.body.edge_count()));
        shop.penalty(self.body.shared_area(&other.body, offset))
    }
}
