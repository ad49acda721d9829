//! Finds releases in folders and archives, and reads each layout.

pub mod candidate;
pub mod checked_release;
pub mod discover;
pub mod folder;
pub mod json_array;
pub mod links;
pub mod markdown;
pub mod record_buffer;
pub mod record_reader;
pub mod recorded_digest;
pub mod source_or_built;
pub mod symbols;
pub mod unpack;
