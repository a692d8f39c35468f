//! Points, lines, arcs and the shapes that they bound. Knows no file and no rule.
//!
//! Lengths are millimetres with y up. Angles are degrees unless a name says radians.

mod boundary;
mod bounds;
mod boxes;
mod contour;
mod directions;
mod groups;
mod hull;
mod intersect;
mod mosaic;
mod offset;
mod path;
mod point;
mod rim;
mod segment;
mod segment_index;
mod shape;
mod split;
mod status;
mod strip;
mod strip_tree;
mod transform;

pub use boundary::Boundary;
pub use bounds::{Bounds, Span};
pub use boxes::Boxes;
pub use contour::{Contour, Vertex};
pub use directions::{Directions, half_turn};
pub use groups::Groups;
pub use hull::hull;
pub use mosaic::Mosaic;
pub use path::Path;
pub use point::Point;
pub use rim::Rim;
pub use segment::{Circle, Segment};
pub use segment_index::SegmentIndex;
pub use shape::Shape;
pub use split::{Divider, Division, Junction, Network, Seam, Stop, split_by_cuts};
pub use status::Status;
pub use strip::Strip;
pub use strip_tree::StripTree;
pub use transform::Transform;
