//! What is drawn on a piece and not cut: ids, grain arrows, seam lines, notches and the slopes of scarfs.

mod labels;
mod lettering;
mod notches;
mod scarf;

pub use labels::{Labeller, label_spot, least_height};
pub use lettering::Sign;
pub use notches::seam_marks;
pub use scarf::{is_planed_on_face, scarf_marks};
