//! The SQLite file: the only home of SQL and rusqlite.

mod access;
mod column;
mod doclist;
mod editions;
mod errors;
mod file_state;
mod follow;
mod format;
mod functions;
mod index;
mod list;
mod opening;
mod postings;
mod read;
mod rows;
mod select;
mod side_files;
mod slot;
mod verify;
mod write;

pub use editions::EditionRow;
pub use file_state::is_new;
pub use follow::Store;
pub use opening::Opening;
pub use read::{LedgerEntry, ReleaseRow, Snapshot, Stored, StoredHead};
pub use select::Matches;
pub use side_files::clear_side_files;
pub use slot::Scope;
pub use write::{Transaction, Writer};
