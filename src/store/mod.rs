//! The SQLite file: the only home of SQL and rusqlite.

mod access;
#[path = "list/column.rs"]
mod column;
#[path = "fts/doclist.rs"]
mod doclist;
mod editions;
mod errors;
mod file_state;
mod follow;
mod format;
#[path = "list/functions.rs"]
mod functions;
#[path = "fts/index.rs"]
mod index;
#[path = "list/keyset.rs"]
mod list;
#[path = "file/open_database.rs"]
mod opening;
#[path = "fts/postings.rs"]
mod postings;
mod read;
mod rows;
#[path = "list/select.rs"]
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
