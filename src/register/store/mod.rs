//! The register's SQLite file. It is used in SQLite's ordinary way: a write-ahead log, SQLite's own
//! locks, and a sync at each commit. Unlike the catalog's file, it is never swapped while in use.

mod drafts;
mod entries;
mod entry_index;
mod file;
mod index;
mod keys;
mod list;
mod ranking;
mod revisions;
mod sheet_rows;
mod state;
mod tables;

pub use drafts::DraftRow;
pub use entries::{EntryFilter, EntryOrder, EntryRow, EntryState};
pub use entry_index::EntryFields;
pub use file::{Access, RegisterFile, require_no_orphaned_log};
pub use index::Listing;
pub use keys::KeyRow;
pub use list::{Matching, Order, Ordered};
pub use revisions::{Published, RevisionRow};
pub use sheet_rows::{HashedRow, Presence, SourceRow};
pub use tables::{Tables, hash_of};
