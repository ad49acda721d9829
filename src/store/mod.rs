//! The SQLite file: the only home of SQL and rusqlite.

mod deadline;
mod errors;
mod functions;
mod index;
mod list;
mod open;
mod pool;
mod postings;
mod read;
mod rows;
mod select;
mod slot;
mod verify;
mod write;

pub use deadline::is_late;
pub use open::{Purpose, is_new};
pub use pool::Store;
pub use read::{LedgerEntry, ReleaseRow, Snapshot, Stored, StoredHead};
pub use select::Matches;
pub use slot::Scope;
pub use write::Writer;
