//! Offsetting a ring: [`Contour::offset`](super::Contour::offset), which keeps arcs, and
//! [`Contour::buffered`](super::Contour::buffered) as the last resort. A [`Border`] is an offset that pieces share.

// Each imports only those above it.
mod tidy;

mod traced;

mod buffered;

mod bands;

mod border;

#[cfg(test)]
mod tests;

pub use border::{Border, Bordered};
