//! The quantities of parts and drawings.

use super::artwork::Figure;
use super::{Drawing, Part, Quantity};
use crate::geometry::Transform;

impl Part {
    /// Makes the part so many times as it is drawn; once by default.
    ///
    /// Each copy is a part of the plan, and lies beside the drawing. Equal copies are solved once.
    ///
    /// ```
    /// use graincut::{Contour, Drawing, Part, Rules, Search, Shape};
    ///
    /// let side = Shape::new(Contour::polygon([[0.0, 0.0], [900.0, 0.0], [0.0, 800.0]]), []);
    /// let sides = Drawing::new([Part::new(side).with_quantity(2).with_mirrored_quantity(1)]);
    /// let plan = graincut::split(&sides, &Rules::new(600.0).with_grain("0".parse()?), &Search::default())?;
    ///
    /// let hands: Vec<bool> = plan.parts().iter().map(|copy| copy.part().is_mirrored()).collect();
    /// assert_eq!(hands, [false, false, true]);
    /// assert_eq!(plan.parts()[2].pieces()[0].id(), "3A");
    /// # Ok::<(), graincut::Error>(())
    /// ```
    #[must_use]
    pub fn with_quantity(self, count: usize) -> Self {
        Self { quantity: Quantity { as_drawn: count, ..self.quantity }, ..self }
    }

    /// Also makes it so many times mirrored left to right, with its marks, seams, guides, zones and grain line.
    #[must_use]
    pub fn with_mirrored_quantity(self, count: usize) -> Self {
        Self { quantity: Quantity { mirrored: count, ..self.quantity }, ..self }
    }

    /// How often it is to be made as drawn. In a plan, where each copy is a part, this is 1.
    pub fn quantity(&self) -> usize {
        self.quantity.as_drawn
    }

    /// How often it is to be made mirrored. In a plan this is 0.
    pub fn mirrored_quantity(&self) -> usize {
        self.quantity.mirrored
    }

    /// In a plan, for every copy of a part that has a quantity, that part's index in the drawing.
    pub fn copy_of(&self) -> Option<usize> {
        self.instance.map(|instance| instance.of)
    }

    /// In a plan, whether it is the mirror image of the part that was drawn.
    pub fn is_mirrored(&self) -> bool {
        self.instance.is_some_and(|instance| instance.is_mirrored)
    }

    /// `the mirror image of part 2`, for messages that count the parts as the drawing does.
    pub(crate) fn mirrored_name(&self) -> Option<String> {
        let instance = self.instance.filter(|instance| instance.is_mirrored)?;
        Some(format!("the mirror image of part {}", instance.of + 1))
    }

    /// The part with all that travels with it, under a map that moves, scales, or mirrors left to right.
    pub(crate) fn transformed(&self, map: &Transform) -> Self {
        let Self {
            shape,
            name,
            grain_zero,
            axis,
            marks,
            keep_out,
            seams,
            guides,
            colour,
            engravings,
            content,
            quantity,
            instance,
        } = self;
        let is_mirror = map.determinant() < 0.0;
        // The grain line keeps its sense on the part, so that the nap runs the same way in both hands.
        let direction = |degrees: f64, turn: f64| if is_mirror { (540.0 - degrees) % turn } else { degrees };
        Self {
            shape: shape.transformed(map),
            name: name.clone(),
            grain_zero: direction(*grain_zero, 360.0),
            axis: axis.map(|axis| direction(axis, 180.0)),
            marks: marks.iter().map(|mark| mark.transformed(map)).collect(),
            keep_out: keep_out.iter().map(|zone| zone.transformed(map).wound(true)).collect(),
            seams: seams.iter().map(|seam| seam.transformed(map)).collect(),
            guides: guides.iter().map(|guide| guide.transformed(map)).collect(),
            colour: *colour,
            engravings: engravings.iter().map(|engraving| engraving.transformed(map)).collect(),
            content: content.iter().map(|it| Figure { shape: it.shape.transformed(map), colour: it.colour }).collect(),
            quantity: *quantity,
            instance: *instance,
        }
    }
}

impl Drawing {
    /// Multiplies the quantities of every part, as `--copies` does.
    #[must_use]
    pub fn with_copies(mut self, copies: usize) -> Self {
        for Part { quantity, .. } in &mut self.parts {
            quantity.as_drawn = quantity.as_drawn.saturating_mul(copies);
            quantity.mirrored = quantity.mirrored.saturating_mul(copies);
        }
        self
    }

    /// Makes the mirror image of everything too, as `--pairs` does.
    #[must_use]
    pub fn with_pairs(mut self) -> Self {
        for Part { quantity, .. } in &mut self.parts {
            *quantity = Quantity { as_drawn: quantity.total(), mirrored: quantity.total() };
        }
        self
    }
}
