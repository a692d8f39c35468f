//! HTTP on loopback: the page's files, and `POST api`, which answers a request with one reply a line.

// Each imports only those above it.
mod assets;

mod guard;

mod calls;

mod routes;

mod listener;

pub use listener::Server;
