//! A few convex polygons that cover an item: its [`outline`] is cut into [`region`]s, which make a [`decomposition`].

mod decomposition;
mod outline;
mod region;

pub use decomposition::Decomposition;
