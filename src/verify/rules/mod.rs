//! The rules that the pieces and cuts of a plan must keep: the validator's twins of `solve::constraints`.
//!
//! To add a rule, implement `Rule` in a file of its own, declare that here, and list it in `ALL` in `all.rs`.

mod all;
mod connected;
mod convex_pieces;
mod cut_direction;
mod drawn_seams;
mod fit;
mod given;
mod grain;
mod guides;
mod guillotine;
mod keep_out;
mod least_neck;
mod least_piece;
mod lower_bound;
mod rack;
mod repeat;
mod rule;
mod stagger;
mod tongues;

pub use all::faults;
pub use rule::PartView;
