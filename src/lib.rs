//! Splits oversize parts into the fewest pieces that fit a roll, plank, sheet or machine bed.
//!
//! [`read`] turns DXF, SVG or JSON into a [`Drawing`], [`split()`] makes a checked [`Plan`] of it under [`Rules`], and
//! [`Export`] lays the pieces out and writes cut files. Lengths are millimetres with y up, and angles are degrees
//! counter-clockwise from +x.
//!
//! ```
//! use graincut::{Contour, Drawing, Export, Part, Point, Rules, Search, Shape};
//!
//! // A round table top with a hole for a parasol, from planks 600 mm wide.
//! let center = Point::new(0.0, 0.0);
//! let top = Shape::new(Contour::circle(center, 750.0), [Contour::circle(center, 25.0)]);
//! let rules = Rules::new(600.0).with_grain("0".parse()?);
//! let search = Search::default();
//!
//! let plan = graincut::split(&Drawing::new([Part::new(top)]), &rules, &search)?;
//! let part = &plan.parts()[0];
//! assert_eq!(part.pieces().len(), 3);
//! assert!(part.is_optimal());
//!
//! let files = Export::default().lay_out(&plan, &search)?.dxf()?;
//! assert_eq!(files.len(), 1);
//! # Ok::<(), graincut::Error>(())
//! ```
//!
//! [`optimize()`] then moves a plan's seams so that it takes less stock, and [`compare()`] lists the plans worth choosing
//! between. A [`Rack`] holds several kinds of stock with their counts and prices.
//!
//! A [`Job`] also gives G-code, HPGL, the assembly sheet, a template, and the finished pieces with their places as values.
//! [`Plan::from_cuts`] makes a plan of given cuts, [`verify()`] checks a stored one, and [`refit()`] carries one over
//! to a trimmed outline. [`EditedPlan`] moves, adds and removes seams. [`Inspection`] shows what a file is read as, and
//! [`Profile`] reads a shop's settings.

// In the order of the stages. Each imports only those above it.
mod decimal;
mod error;
mod words;
mod work;

mod geometry;

mod model;

mod format;

mod import;

mod solve;

mod verify;

mod split;

mod edit;

mod finish;

mod layout;

mod cam;

mod export;

mod optimize;

mod recheck;

mod inspect;

mod profile;

#[cfg(feature = "bench")]
#[doc(hidden)]
pub mod bench;

pub use cam::{Controller, GcodeOptions, Knife, Laser, Machine, Plasma, Router};
pub use edit::{Edit, EditedPlan, Refit, Refitted, SeamRef, convex_partition, nonconvex_chord, refit};
pub use error::{Error, ErrorKind, Warning};
pub use export::{Curves, CutFile, Document, DxfVersion, Export, FinishedPlan, Job, Paper, Programs};
pub use format::schema::{edited_plan_schema, edits_schema, outlines_schema, plan_schema, stock_schema};
pub use geometry::{Contour, Directions, Point, Shape, Vertex};
pub use import::{Defect, DrawnOutline, LayerUse, Reading, read, read_file};
pub use inspect::Inspection;
pub use model::{
    Colour, Cut, Drawing, Effort, Figure, FinishedPiece, Fonts, Goal, Joint, JointKind, LabelPlace, LayoutKind, Mark,
    Part, PartPlan, Piece, Placement, Plan, ProofKind, Rack, ReportUnits, Role, Rules, Search, Sheet, StockKind,
    StockLine, StockUse, Tiling, Unit, parse_length,
};
pub use optimize::{Alternative, Choice, Comparison, Optimized, compare, optimize, split, split_and_optimize};
pub use profile::{Profile, values};
pub use recheck::{SoundPart, StoredPlan, Verification, verify};
pub use split::reading_warnings;
pub use verify::Fault;
