//! Requests and replies over the library's public API.
//!
//! It knows no HTTP, opens no file, starts no thread and reads no clock. A request carries all that it needs, so the
//! page holds the job and the server could be replaced at any time. `plugins/web/src/protocol.d.ts` has the same types.
//!
//! `plugins/web/wasm` and `fuzz` compile this folder too, so it may use nothing else of the command.

// Each imports only those above it.
mod attachment;

mod setting;

mod job;

mod notice;

mod paths;

mod drawing_view;

mod plan_view;

mod editor;

mod handle;

mod commands;

mod download;

mod samples;

mod protocol;

mod searches;

mod dispatch;

pub use attachment::Attachment;
pub use dispatch::Interface;
pub use protocol::{Lane, Reply, Request};
pub use searches::Caller;
pub use setting::{Setting, SettingChoice};
