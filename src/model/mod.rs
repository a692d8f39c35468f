//! The nouns that the stages hand on.

mod angles;
mod drawing;
mod effort;
mod finishing;
mod fonts;
mod goal;
mod guide;
mod joint;
mod length;
mod mark;
mod part;
mod plan;
mod proof;
mod rules;
mod search;
mod sheet;
mod slack;
mod stock;

pub use drawing::Drawing;
pub use effort::Effort;
pub use finishing::{Finished, FinishedPiece, Finishing};
pub use fonts::Fonts;
pub use goal::Goal;
pub use guide::Guide;
pub use joint::{Joint, JointKind};
pub use length::{Unit, parse_length};
pub use mark::Mark;
pub use part::{Part, check_lines, check_part};
pub use plan::{Cut, PartPlan, Piece, Plan, piece_id};
pub use proof::{Proof, ProofKind, Step, Witnesses};
pub use rules::Rules;
pub use search::Search;
pub use sheet::{Layer, Layout, LayoutKind, Placement, Placing, Sheet, Toolpath, Usage};
pub use slack::Slack;
pub use stock::Stock;
