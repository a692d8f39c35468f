//! Loose keys as pieces to cut.

use super::check::Check;
use super::joints::{self, Key};
use super::kerf;
use super::marks::Labeller;
use crate::geometry::{Point, Shape};
use crate::model::{Artwork, FinishedPiece, PartPlan};

/// What the keys of one part share.
pub struct KeyMaker<'a> {
    /// The part's index.
    pub number: usize,
    pub split: &'a PartPlan,
    pub check: &'a Check<'a>,
    pub tool_diameter: Option<f64>,
    pub has_labels: bool,
}

impl KeyMaker<'_> {
    /// The part's key of this `index`, lying in its sockets, or a sentence on what is wrong with it.
    pub fn finish(&self, index: usize, key: &Key) -> Result<FinishedPiece, String> {
        // A piece's id ends in a letter, so none is the same.
        let id = format!("{}K{}", self.number + 1, index + 1);
        let rules = self.check.rules;
        let is_backwards = key.along.dot(Point::at_angle(self.split.part.grain_zero)) < 0.0;
        let grain = if is_backwards { -key.along } else { key.along }.angle().rem_euclid(360.0) % 360.0;

        let mut shape = Shape::new(key.outline.clone(), []);
        if let Some(diameter) = self.tool_diameter {
            shape = joints::relieve(&shape, diameter, |_| true).shape;
        }
        // A key that has no room for its id is still known by its size.
        let labeller = self.has_labels.then(|| Labeller::new(&shape, &[], rules, self.tool_diameter));
        let name = labeller.and_then(|mut labeller| labeller.name(&id, grain));
        let check = |cut: &Shape| self.check.verdict(cut, grain);
        let cut = if rules.kerf > 0.0 {
            kerf::compensate(&shape, rules.kerf, check).map(|kerfed| kerfed.shape)
        } else {
            check(&shape).map(|()| shape)
        };
        Ok(FinishedPiece {
            shape: cut.map_err(|fault| format!("key {id} {fault}"))?,
            part: self.number,
            id,
            grain,
            arrow: name.as_ref().map(|name| name.arrow),
            marks: name.map(|name| name.strokes).unwrap_or_default(),
            artwork: Artwork::default(),
            joins: Some(key.pieces.map(|piece| self.split.pieces[piece].id.clone())),
        })
    }
}
