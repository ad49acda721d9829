//! The SQLite file: the only home of SQL and rusqlite.

mod deadline;
mod functions;
mod index;
mod list;
mod open;
mod pool;
mod read;
mod rows;
mod select;
mod slot;
mod verify;
mod write;

pub use deadline::is_late;
pub use list::Matches;
pub use open::{Purpose, is_new};
pub use pool::Store;
pub use read::{LedgerEntry, ReleaseRow, Snapshot, Stored, StoredHead};
pub use slot::Scope;
pub use write::Writer;

use rusqlite::ErrorCode;

use crate::model::{Code, Fault};

impl From<rusqlite::Error> for Fault {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(ErrorCode::OperationInterrupted) => Self::timeout(),
            Some(ErrorCode::DatabaseBusy) => {
                Self::new(Code::Unavailable, "The database is locked.")
                    .hint("Try again in a second.")
            }
            _ => Self::internal(format!("the database cannot be read: {error}")),
        }
    }
}
