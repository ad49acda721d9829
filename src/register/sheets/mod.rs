//! Makes drafts from a sheet that has a row for each system, or for each of a system's places, and
//! keeps them up to date when the sheet comes again.
//!
//! `convert` reads the sheet, with what `source` remembers of it, and gathers its rows into systems.
//! `reading` finds what each one's cells say, as a `Said`. `identity` finds the disclosure that a row is
//! about, `update` merges the row into it, and `store` does that for the whole sheet. `questions` is
//! what an import leaves for a person to settle.

pub(super) mod cells;
pub(super) mod convert;
mod dispute;
mod identity;
pub(super) mod matching;
mod organizations;
pub(super) mod questions;
mod reading;
mod renames;
pub(super) mod report;
mod said;
pub(super) mod source;
pub(super) mod store;
mod system;
mod update;
mod values;
