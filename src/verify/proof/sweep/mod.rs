//! A shape's upright chords, grouped into slabs. The proofs that know the direction of cuts work on these.

pub mod borders;
pub mod slabs;
