//! Tongues and sockets along a seam.

use crate::error::Error;
use crate::geometry::Point;

/// The form of the tongues along a seam.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum JointKind {
    /// A tongue that widens towards its end.
    Dovetail,
    /// A round head on a narrow neck.
    Puzzle,
    /// A rectangular tongue.
    Finger,
    /// A loose bow tie, cut from the same stock, in a socket on each side of the seam.
    Key,
    /// An overlap, to be planed to a slope on both pieces and glued.
    Scarf,
}

/// How seams interlock. Lengths are millimetres.
#[derive(Clone, Debug, PartialEq)]
pub struct Joint {
    pub(crate) kind: JointKind,
    /// How far a tongue or half a key stands out past the seam, or the length of a scarf's slope.
    pub(crate) size: f64,
    /// The distance from one tongue to the next; `None` follows the size.
    pub(crate) pitch: Option<f64>,
    /// The gap between a tongue and its socket.
    pub(crate) clearance: f64,
}

impl Joint {
    /// A plan counts each seam's tongues on the piece that they leave in this general direction, which no usual seam
    /// is square to.
    pub(crate) const TONGUE_SIDE: Point = Point::new(0.954, 0.299);
    /// The least pitch in sizes. Any closer, and dog-bones would cut through what stands between two sockets.
    const LEAST_PITCH: f64 = 3.0;
    /// The default pitch in sizes of tongues that lock, which need more material between their sockets than fingers.
    const LOCKING_PITCH: f64 = 5.0;
    /// The most clearance in sizes. Any more, and a tongue would slip out of its socket.
    pub(crate) const MOST_CLEARANCE: f64 = 0.1;
    /// A value that misses its limit by this share of the size was only rounded.
    const ROUNDING: f64 = 1e-9;

    /// A joint whose tongues stand out `size` past the seam. A key is twice as long, and a scarf overlaps by `size`.
    pub fn new(kind: JointKind, size: f64) -> Self {
        Self { kind, size, pitch: None, clearance: 0.0 }
    }

    /// A joint sized for stock whose shorter side is `side`: a fortieth of it, from 5 to 25 mm, and at most a twentieth.
    ///
    /// A key's size is half as much again. A scarf is 96 mm, a slope of 1 in 8 for stock of 12 mm, and at most a quarter
    /// of `side`.
    pub fn for_stock(kind: JointKind, side: f64) -> Self {
        let tongue = (side / 40.0).clamp(5.0, 25.0).min(side / 20.0);
        let size = match kind {
            JointKind::Dovetail | JointKind::Puzzle | JointKind::Finger => tongue,
            JointKind::Key => 1.5 * tongue,
            JointKind::Scarf => (side / 4.0).min(96.0),
        };
        Self::new(kind, size)
    }

    /// The distance from one tongue to the next, at least 3 sizes. By default 3 sizes for fingers, else 5.
    #[must_use]
    pub fn with_pitch(self, pitch: f64) -> Self {
        Self { pitch: Some(pitch), ..self }
    }

    /// The gap between a tongue and its socket, at most a tenth of the size. The socket grows by it.
    #[must_use]
    pub fn with_clearance(self, clearance: f64) -> Self {
        Self { clearance, ..self }
    }

    /// The form of the tongues.
    pub fn kind(&self) -> JointKind {
        self.kind
    }

    /// How far a tongue or half a key stands out past the seam, or by how much the pieces of a scarf overlap.
    pub fn size(&self) -> f64 {
        self.size
    }

    /// The distance from one tongue to the next, with the default filled in.
    pub fn pitch(&self) -> f64 {
        self.spacing()
    }

    /// The gap between a tongue and its socket.
    pub fn clearance(&self) -> f64 {
        self.clearance
    }

    /// The most that a tongue stands out past its seam, before kerf.
    pub(crate) fn depth(&self) -> f64 {
        if matches!(self.kind, JointKind::Key | JointKind::Scarf) { 0.0 } else { self.size }
    }

    /// How far both pieces run past their seam.
    pub(crate) fn overhang(&self) -> f64 {
        if self.kind == JointKind::Scarf { self.size / 2.0 } else { 0.0 }
    }

    /// The pitch, with the default filled in.
    pub(crate) fn spacing(&self) -> f64 {
        let sizes = if self.kind == JointKind::Finger { Self::LEAST_PITCH } else { Self::LOCKING_PITCH };
        self.pitch.unwrap_or(self.size * sizes)
    }

    /// Refuses values that mean nothing.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let refuse = |name: &str, value: f64, mend: String| {
            Err(Error::usage("bad-rule", format!("the joint's {name} is {value} mm")).with_mend(mend))
        };
        let size = self.size;
        let rounding = size * Self::ROUNDING;
        let least_pitch = size * Self::LEAST_PITCH;
        let most_clearance = size * Self::MOST_CLEARANCE;
        if !(size.is_finite() && size > 0.0) {
            return refuse("size", size, "give more than 0".to_owned());
        }
        if self.kind == JointKind::Scarf && (self.pitch.is_some() || self.clearance != 0.0) {
            let refusal = Error::usage("bad-rule", "a scarf has no pitch and no clearance");
            return Err(refusal.with_mend("drop --joint-pitch and --clearance"));
        }
        if !(least_pitch - rounding..f64::INFINITY).contains(&self.spacing()) {
            let mend = format!("give at least {least_pitch:.2} mm, or a --joint-size below {size:.2} mm");
            return refuse("pitch", self.spacing(), mend);
        }
        if !(0.0..=most_clearance + rounding).contains(&self.clearance) {
            let mend = format!("give 0 to {most_clearance:.2} mm, or a --joint-size above {size:.2} mm");
            return refuse("clearance", self.clearance, mend);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_default_size_follows_the_stock() {
        let sizes = [20.0, 150.0, 600.0, 3000.0].map(|side| Joint::for_stock(JointKind::Puzzle, side).size);
        assert_eq!(sizes, [1.0, 5.0, 15.0, 25.0]);
    }

    #[test]
    fn values_that_cannot_hold_are_refused() {
        let joint = || Joint::new(JointKind::Dovetail, 10.0);
        assert!(joint().with_pitch(30.0).with_clearance(1.0).check().is_ok());
        for value in [-1.0, 29.0, f64::NAN, f64::INFINITY] {
            assert!(joint().with_pitch(value).check().is_err() && joint().with_clearance(value).check().is_err());
        }
    }
}
