//! What lies near an item, as straight lines, so that short moves can be priced without any geometry.
//!
//! Each near pair of cells is given by its best separating axis alone, as in Li and Milenkovic, *Compaction and
//! separation algorithms for non-convex polygons and their applications* (1995). Another axis may serve better after a
//! move, so a price is never too low.

use std::array::from_fn;

use super::single::{Point32, greater};

/// What any overlap costs besides its size, over the items' scale. More favours few deep overlaps over many shallow.
pub const CONTACT_COST: f32 = 0.01;

/// What it costs that two items share `overlap`, both over the product of their scales.
///
/// As in sparrow, the root makes one deep overlap cheaper than several shallow ones, and the factor for size has large
/// items parted first.
#[inline(always)]
pub fn relative_loss(overlap: f32) -> f32 {
    overlap.sqrt() + if overlap > 0.0 { CONTACT_COST } else { 0.0 }
}

/// A cell of the moving item and one of a neighbour, which overlap or nearly do.
#[derive(Clone, Copy, Debug, Default)]
pub struct Contact {
    /// The unit vector along which the moving cell leaves.
    pub direction: Point32,
    /// Negative where they are apart.
    pub depth: f32,
    /// A move that rounding cannot swallow.
    pub least_step: f32,
    /// The overlap for each unit of depth.
    pub thickness: f32,
}

impl Contact {
    /// The move along the direction after which the cells are just apart.
    #[inline(always)]
    pub fn way_out(&self) -> f32 {
        self.depth + self.least_step
    }
}

/// The contacts of one item. It is kept between surveys, so that they need no allocation.
#[derive(Clone, Default)]
pub struct Surroundings {
    contacts: Vec<Contact>,
    neighbours: Vec<Neighbour>,
}

/// An item that some of the contacts are with.
#[derive(Clone, Copy)]
struct Neighbour {
    item: usize,
    /// Its contacts end here, and start where those of the one before end.
    end: usize,
    scale_squared: f32,
    weight: f32,
}

impl Surroundings {
    pub fn clear(&mut self) {
        self.contacts.clear();
        self.neighbours.clear();
    }

    #[inline(always)]
    pub fn add(&mut self, contact: Contact) {
        self.contacts.push(contact);
    }

    /// Says whom the contacts since the last such call are with.
    #[inline(always)]
    pub fn close_neighbour(&mut self, item: usize, scale_squared: f32, weight: f32) {
        let end = self.contacts.len();
        if end > self.neighbours.last().map_or(0, |last| last.end) {
            self.neighbours.push(Neighbour { item, end, scale_squared, weight });
        }
    }

    pub fn contacts(&self) -> &[Contact] {
        &self.contacts
    }

    /// Each neighbour with its contacts.
    pub fn by_neighbour(&self) -> impl Iterator<Item = (usize, &[Contact])> {
        let starts = [0].into_iter().chain(self.neighbours.iter().map(|neighbour| neighbour.end));
        self.neighbours
            .iter()
            .zip(starts)
            .map(|(neighbour, start)| (neighbour.item, &self.contacts[start..neighbour.end]))
    }

    /// The weighted loss after each of several moves.
    #[inline(always)]
    pub fn losses<const N: usize>(&self, x: &[f32; N], y: &[f32; N]) -> [f32; N] {
        let mut losses = [0.0; N];
        let mut start = 0;
        for neighbour in &self.neighbours {
            let mut overlaps = [0.0; N];
            for &Contact { direction, depth, thickness, .. } in &self.contacts[start..neighbour.end] {
                let depth_after = |lane: usize| depth - direction.x * x[lane] - direction.y * y[lane];
                overlaps = from_fn(|lane| overlaps[lane] + greater(depth_after(lane), 0.0) * thickness);
            }
            start = neighbour.end;
            let factor = neighbour.weight * neighbour.scale_squared;
            let to_relative = 1.0 / neighbour.scale_squared;
            losses = from_fn(|lane| losses[lane] + factor * relative_loss(overlaps[lane] * to_relative));
        }
        losses
    }
}
