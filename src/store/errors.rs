//! What SQLite's errors mean to a person.

use rusqlite::ErrorCode;

use crate::model::{Code, Fault};

pub const NONE_YET: &str =
    "there is none yet. Create it with `import`, `mirror` or `serve`, or name another with --db.";
pub const IS_FOLDER: &str = "it is a folder. Name a file with --db.";
pub const NOT_OURS: &str =
    "it is not a dtpr-catalog database, and was left untouched. Name another file with --db.";

fn sqlite_code(error: &anyhow::Error) -> Option<ErrorCode> {
    error.chain().find_map(|cause| cause.downcast_ref::<rusqlite::Error>()?.sqlite_error_code())
}

pub fn is_read_only(error: &anyhow::Error) -> bool {
    matches!(sqlite_code(error), Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen))
}

/// `Unknown` is what SQLite calls "table already exists".
pub fn is_race(error: &anyhow::Error) -> bool {
    matches!(sqlite_code(error), Some(ErrorCode::DatabaseBusy | ErrorCode::Unknown))
}

/// The cause of a database error, and its fix.
pub fn explain(error: &anyhow::Error) -> String {
    match sqlite_code(error) {
        Some(ErrorCode::NotADatabase) => NOT_OURS.into(),
        Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen | ErrorCode::PermissionDenied) => {
            "its folder must exist, and this user needs access to the folder, the file and any -wal or -shm file beside it. \
             Mend that, or name another file with --db."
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

impl From<rusqlite::Error> for Fault {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(ErrorCode::OperationInterrupted) => Self::timeout(),
            Some(ErrorCode::DatabaseBusy) => {
                Self::new(Code::Unavailable, "The database is locked.")
                    .hint("Try again in a second.")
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
