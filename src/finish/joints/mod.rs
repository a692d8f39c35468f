//! Tongues, keys and sockets along seams, and the relief that a round cutter needs in their corners.

mod dog_bones;
mod jointed;
mod placer;
mod sizes;
mod tongue;

pub use dog_bones::relieve;
pub use jointed::{Joints, Key};
pub use tongue::widest_cutter;
