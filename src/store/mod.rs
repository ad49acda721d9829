//! The SQLite files: the only home of SQL and rusqlite.

mod editions;
mod errors;
mod file;
mod fts;
mod list;
mod read;
pub mod register;
mod rows;
mod slot;
mod verify;
mod write;

pub use editions::EditionRow;
pub use file::follow::Store;
pub use file::open_database::OpenDatabase;
pub use file::side_files::lock_for_replacement;
pub use file::state::{FileId, is_missing};
pub use file::upgrade::upgrade_in_place;
pub use file::writer::write;
pub use list::select::Matches;
pub use read::{LedgerEntry, ReleaseRow, Snapshot, Stored, StoredHead};
pub use slot::Scope;
pub use verify::is_quick_to_verify;
pub use write::Transaction;
