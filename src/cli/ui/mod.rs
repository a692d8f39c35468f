//! `graincut ui`: the page, the interface that it talks to, and the server between them.

mod catalogue;
mod interface;
mod server;

pub use catalogue::catalogue;
pub use interface::{Attachment, Interface};
pub use server::Server;
