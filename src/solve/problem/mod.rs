//! What every method is given, and the measurements that rules and costs rest on.

mod courses;
mod cut_order;
mod definition;
mod drawn;
mod fit;
mod necks;
mod seam_room;
mod task;
mod trace;
mod zone;

pub use cut_order::{CutOrder, cuts_in_order};
pub use definition::{MOST_PIECES, Problem};
pub use drawn::{drawn_lines, is_inside, stretches_inside, uncovered_place};
pub use fit::Fit;
pub use necks::{Neck, necks};
pub use task::{Reserve, Task};
pub use trace::{Mishap, Trace};
pub use zone::{Zone, material_in_zones, run_alike};
