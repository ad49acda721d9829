//! Tells what differs between two releases.

pub mod breaking;
pub mod diff;
pub mod successors;
pub mod turnover;
