//! Tells what differs between two releases.

pub mod breaking;
pub mod diff;
pub mod successors;
#[path = "replacement_summary.rs"]
pub mod turnover;
