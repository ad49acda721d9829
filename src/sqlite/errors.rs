//! Classifies SQLite's errors, and turns them into messages that say what to do.

use rusqlite::{ErrorCode, ffi};

use crate::model::{Code, Fault};

pub const NONE_YET: &str =
    "there is none yet. Create it with `import`, `mirror` or `serve`, or name another with --db.";
pub const IS_FOLDER: &str = "it is a folder. Name a file with --db.";
pub const NOT_OURS: &str = "it is not a dtpr-catalog database, and was left untouched. Name another file with --db. \
     If it is a register, use the `register` commands with --register.";

pub fn sqlite_code(error: &anyhow::Error) -> Option<ErrorCode> {
    error.chain().find_map(|cause| cause.downcast_ref::<rusqlite::Error>()?.sqlite_error_code())
}

pub fn is_read_only(error: &anyhow::Error) -> bool {
    matches!(sqlite_code(error), Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen))
}

pub fn is_busy(error: &anyhow::Error) -> bool {
    matches!(
        sqlite_code(error),
        Some(ErrorCode::DatabaseBusy | ErrorCode::FileLockingProtocolFailed)
    )
}

pub fn has_no_room(error: &anyhow::Error) -> bool {
    error.chain().filter_map(|cause| cause.downcast_ref()).any(is_failed_write)
}

/// Another program migrated the tables first. `Unknown` is SQLite's code for "table already exists".
pub fn is_lost_race(error: &anyhow::Error) -> bool {
    sqlite_code(error) == Some(ErrorCode::Unknown)
}

/// The cause of a database error, and its fix.
pub fn explain(error: &anyhow::Error) -> String {
    match sqlite_code(error) {
        Some(ErrorCode::NotADatabase) => NOT_OURS.into(),
        Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen | ErrorCode::PermissionDenied) => {
            "its folder must exist, and this user needs access to the folder, the file and any -wal or -shm file beside it. \
             If another user left such a file, run any import as that user, which clears it. Or name another file with --db."
                .into()
        }
        Some(ErrorCode::DiskFull | ErrorCode::SystemIoFailure) => {
            format!("{}. The disk may be full: free some space and try again.", error.root_cause())
        }
        Some(ErrorCode::DatabaseCorrupt) => {
            "the file is damaged. Restore a backup, or import into a new file.".into()
        }
        _ => format!("{error:#}"),
    }
}

/// A quota or a limit on a file's size gives a failed write, and not SQLite's "disk full".
fn is_failed_write(error: &rusqlite::Error) -> bool {
    use ffi::{SQLITE_FULL, SQLITE_IOERR_FSYNC, SQLITE_IOERR_SHMSIZE, SQLITE_IOERR_WRITE};
    let codes = [SQLITE_FULL, SQLITE_IOERR_WRITE, SQLITE_IOERR_FSYNC, SQLITE_IOERR_SHMSIZE];
    error.sqlite_error().is_some_and(|error| codes.contains(&error.extended_code))
}

impl From<rusqlite::Error> for Fault {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(ErrorCode::OperationInterrupted) => Self::timeout(),
            Some(ErrorCode::DatabaseBusy) => {
                Self::new(Code::Unavailable, "The database is locked.")
                    .hint("Try again in a second.")
            }
            _ if is_failed_write(&error) => {
                let message = "The change could not be written. The disk may be full.";
                let hint = "What was saved before is safe. Have some space freed, and try again.";
                let cause = Some(format!("{error}. {message} {hint}"));
                Self { cause, ..Self::new(Code::InsufficientStorage, message).hint(hint) }
            }
            code => Self {
                is_damage: matches!(
                    code,
                    Some(
                        ErrorCode::DatabaseCorrupt
                            | ErrorCode::NotADatabase
                            | ErrorCode::SystemIoFailure
                    )
                ),
                ..Self::internal(format!("the database cannot be read: {error}"))
            },
        }
    }
}
