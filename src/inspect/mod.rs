//! What a drawing is read as, even a refused one: as values, a table, a picture and JSON.

mod inspection;
mod json;
mod picture;
mod places;
mod table;

pub use inspection::Inspection;
