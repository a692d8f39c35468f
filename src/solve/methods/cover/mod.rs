//! Free cuts: find few placements of the stock that cover the shape, then settle their overlaps.
//!
//! 1. `mesh` divides a simplified outline into convex cells. They tell which material within a `placement` of the stock
//!    hangs together: its *region*.
//! 2. `search` moves a fixed number of placements until their regions cover the mesh. `setup` gives it its start,
//!    and `dead_ends` lets pieces use the room for seams where they have none.
//! 3. `tiles` cuts the true shape along the placements' sides, and gives each tile to one region.
//!
//! `rounds` runs these steps, and disturbs a cover that makes no plan.

// Each imports only those above it.
mod index_set;

mod mesh;

mod placement;

mod dead_ends;

mod search;

mod setup;

mod tiles;

mod rounds;

pub use rounds::CoverSearch;
pub use setup::CoverOptions;
