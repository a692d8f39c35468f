//! Tiles as they are cut: each with its share of the picture, its [`registers`], its id and any border.

mod content;
mod registers;

pub use content::finish_tiles;
