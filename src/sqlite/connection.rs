//! What a connection to either file needs.

use std::path::Path;

use rusqlite::{Connection, OpenFlags};

use super::file_state::has_log;

/// The values of `PRAGMA application_id`, which keep one file from being taken for the other.
pub const CATALOG_ID: i64 = 0x4454_5052;
pub const REGISTER_ID: i64 = 0x4454_5247;
pub const STEPS_BETWEEN_DEADLINE_CHECKS: i32 = 2000;

pub fn uri_of(path: &Path, parameters: &str) -> String {
    let name = path.as_os_str().as_encoded_bytes();
    let name = percent_encoding::percent_encode(name, percent_encoding::NON_ALPHANUMERIC);
    format!("file:{name}?{parameters}")
}

/// Whether this file is a register, and so may be somebody's only copy.
pub fn is_register(path: &Path) -> bool {
    application_of(path) == Ok(REGISTER_ID)
}

pub fn is_catalog(path: &Path) -> bool {
    application_of(path) == Ok(CATALOG_ID)
}

fn application_of(path: &Path) -> rusqlite::Result<i64> {
    let parameters = if has_log(path) { "mode=ro" } else { "mode=ro&immutable=1" };
    let connection = Connection::open_with_flags(uri_of(path, parameters), OpenFlags::default())?;
    connection.query_row("PRAGMA application_id", [], |row| row.get(0))
}
