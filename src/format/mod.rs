//! The file formats, kept apart from the model so that each can change alone.

pub mod artwork;
pub mod edited;
pub mod edits;
pub mod figure;
pub mod finished;
pub mod layout;
pub mod outline;
pub mod plan;
pub mod proof;
pub mod rack;
pub mod schema;
