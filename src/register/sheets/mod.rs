//! Makes drafts from a sheet that has a row for each system, or for each of a system's places.
//!
//! `convert` reads the sheet and gathers its rows into systems, `draft` makes a datachain of each, and
//! `store` compares those with what earlier imports have stored.

pub(super) mod cells;
pub(super) mod convert;
mod draft;
mod ids;
pub(super) mod matching;
mod organizations;
pub(super) mod report;
pub(super) mod store;
mod system;
mod values;
