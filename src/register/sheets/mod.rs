//! Makes drafts from a sheet that has a row for each system, or for each of a system's places, and
//! keeps them up to date when the sheet comes again.
//!
//! `sheet` reads the file, with what `source` remembers of it, and `selection` keeps the rows that are
//! about systems. `convert` gathers those into systems, and `reading` finds what each one's cells say,
//! as a `Said`. `identity` finds the disclosure that a row is about, `update` merges the row into it, and
//! `store` does that for the whole sheet. `questions` is what an import leaves for a person to settle.

mod columns;
mod contacts;
pub(super) mod convert;
pub(super) mod coordinates;
mod dispute;
pub(super) mod facts;
mod identity;
pub(super) mod matching;
mod organizations;
mod placeholders;
pub(super) mod questions;
mod reading;
mod remark;
mod renames;
pub(super) mod report;
mod said;
mod selection;
pub(super) mod sheet;
mod sheet_system;
pub(super) mod source;
pub(super) mod store;
mod system;
mod update;
mod values;
mod warnings;
