//! The catalog's SQLite file, and all SQL on it.

mod editions;
mod file;
mod fts;
mod list;
mod read;
mod rows;
mod slot;
mod verify;
mod write;

pub use editions::EditionRow;
pub use file::follow::Store;
pub use file::open_database::OpenDatabase;
pub use file::upgrade::upgrade_in_place;
pub use file::writer::write;
pub use list::select::Matches;
pub use read::{LedgerEntry, ReleaseRow, Snapshot, Stored, StoredHead};
pub use slot::Scope;
pub use verify::is_quick_to_verify;
pub use write::Transaction;
