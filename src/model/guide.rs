//! What it means for a seam to lie on a joist or stud.

/// The limits that the solver and the validator both hold seams to.
pub struct Guide;

impl Guide {
    /// A seam is parallel to a guide if the sine of their angle is less: one degree. With a finer limit, guides that
    /// are drawn a little askew would bind no seam at all.
    pub const PARALLEL: f64 = 0.017_452;
    /// A seam lies on a guide if it strays no more millimetres from the guide's line.
    pub const TOLERANCE: f64 = 0.04;
    /// A guide bears seams for so many millimetres beyond its ends, since studs are drawn up to their plates and joists
    /// up to their rim boards.
    pub const RUN_ON: f64 = 100.0;
}
