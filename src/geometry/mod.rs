//! Points, lines, arcs and the shapes that they bound. Knows no file and no rule.
//!
//! Lengths are millimetres with y up. Angles are degrees unless a name says radians.

// Each imports only those above it.
mod primitives;

mod structures;

mod convex;

mod axis;

pub mod simplify;

mod index;

mod arrangement;

pub mod validity;

mod convert;

mod offset;

mod symmetry;

mod window;

pub use arrangement::{CutGraph, Divider, Division, Junction, Seam, Stop, half_edges, split_by_cuts};
pub use axis::{common_axis, main_axis};
pub use convex::{Hull, Rounding, clip_to_half_plane, hull, is_convex};
pub use index::{BoundaryTree, BoxIndex, ObbTree, OrientedBox, RingIndex, SegmentIndex, ShapeLocator};
pub use offset::{Border, Bordered};
pub use primitives::{
    Bounds, Circle, Contour, Directions, Path, Point, Segment, Shape, Span, Transform, Vertex, half_turn, orientation,
};
pub use structures::{Adjacency, SweepStatus, UnionFind};
pub use symmetry::{Symmetry, box_center, congruences, lengthened};
pub use window::Window;
