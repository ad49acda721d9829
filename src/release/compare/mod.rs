//! Tells what differs between two releases.

pub mod breaking;
pub mod diff;
pub mod renames;
pub mod replacement_summary;
pub mod successors;
