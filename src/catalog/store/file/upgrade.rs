//! Upgrades the file itself to this version of the program. Only commands that write do this, once,
//! as they start, so two running servers never undo each other's indexes.

use std::path::Path;

use super::format::Format;
use super::open_database::format_of;
use super::writer::write;
use crate::search::has_newer_rules;
use crate::sqlite::file_state::{is_missing, may_write};

/// A failure is no error here. Readers fall back on a private copy, and a write reports its own.
pub fn upgrade_in_place(path: &Path) {
    if is_missing(path) || !may_write(path) || format_of(path).is_ok_and(|it| it == Format::Current)
    {
        return;
    }
    if let Err(error) = write(path, |it| it.rebuild_indexes(|version| !has_newer_rules(version))) {
        log::debug!("The database was not upgraded: {error:#}");
    }
}
