//! What every method is given, and the measurements that rules and costs rest on.

mod courses;
mod cut_order;
mod definition;
mod fit;
mod necks;
mod seam_room;
mod task;
mod trace;
mod zone;

pub use cut_order::{CutOrder, cuts_in_order};
pub use definition::{MOST_PIECES, Problem};
pub use fit::Fit;
pub use necks::{Neck, necks};
pub use task::{Reserve, Task};
pub use trace::{Mishap, Trace};
pub use zone::{Zone, material_in_zones};
