//! Shortens a layout by overlap minimisation.
//!
//! Each [`worker`] of [`shrink`] cuts the strip short, which makes items overlap. The [`separator`] then parts them by
//! guided local search: it has [`relocate`] and [`snap`] move one item at a time, by the weights that its [`tracker`]
//! keeps for each pair. What is nearly parted, or has some play left, goes to [`relax`], which moves all items at once.
//!
//! The scheme is that of sparrow: Gardeyn and others, *An open-source heuristic to reboot 2D nesting
//! research* (2025), <https://github.com/JeroenGar/sparrow>. It differs in measuring overlap by the penetration depth
//! of convex cells, in those exact steps, in handling sheets, and in ending by counted work instead of time.

mod relax;
mod relocate;
mod repair;
mod separator;
mod shrink;
mod snap;
mod tracker;
mod worker;

pub use repair::repair;
pub use shrink::shrink;
