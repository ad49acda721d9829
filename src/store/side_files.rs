//! The `-wal` and `-shm` files beside a database. They go by its name, so another file that takes
//! that name would inherit them. They are therefore kept only while a write lasts.

use std::path::Path;
use std::time::Duration;

use anyhow::{Result, ensure};
use rusqlite::{Connection, OpenFlags};

use super::file_state::{
    FileState, Identity, acts_for_owner, has_log, is_new, may_write, with_suffix,
};

const SUFFIXES: [&str; 3] = ["-wal", "-shm", "-journal"];
/// A server lets go of them at its next look, within a tenth of a second.
const WAITS_FOR_READERS: [Duration; 12] = [Duration::from_millis(20); 12];
const ABANDONED_AFTER: Duration = Duration::from_secs(1);
const LONGEST_WAIT_FOR_WRITER: Duration = Duration::from_secs(600);

fn exist(path: &Path) -> bool {
    SUFFIXES.iter().any(|suffix| with_suffix(path, suffix).exists())
}

/// Moves the log into the file, and tells whether others kept it from that. The last connection
/// to close deletes the side files.
fn fold_in(path: &Path, wait: Duration) -> rusqlite::Result<bool> {
    let connection = Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
    connection.busy_timeout(wait)?;
    connection.query_row("PRAGMA wal_checkpoint(TRUNCATE)", [], |row| row.get(0))
}

fn is_still(path: &Path, identity: Identity) -> bool {
    FileState::of(path).is_ok_and(|now| now.identity == identity)
}

/// For a writer that has closed its connection.
pub fn remove_after_write(path: &Path, identity: Identity) {
    for wait in WAITS_FOR_READERS {
        if !exist(path) || !is_still(path, identity) {
            return;
        }
        std::thread::sleep(wait);
        if is_still(path, identity) {
            let _ = fold_in(path, Duration::ZERO);
        }
    }
}

/// Finishes what a killed writer left. A writer that is only slow is not disturbed.
pub fn recover_if_abandoned(path: &Path, identity: Identity) {
    let log = FileState::of(&with_suffix(path, "-wal"));
    if log.is_ok_and(|log| log.age() > ABANDONED_AFTER)
        && acts_for_owner(path)
        && is_still(path, identity)
    {
        let _ = fold_in(path, Duration::ZERO);
    }
}

/// Another user's reader may have left empty ones, which would lock every writer out.
pub fn remove_if_in_the_way(path: &Path) {
    let files = SUFFIXES.map(|suffix| with_suffix(path, suffix));
    if !has_log(path) && files.iter().any(|file| file.exists() && !may_write(file)) {
        files.iter().for_each(|file| drop(std::fs::remove_file(file)));
    }
}

/// If a writer ends just as a reader looks for its log, SQLite makes the reader an empty one.
pub fn remove_if_made_by_mistake(path: &Path) {
    let log = with_suffix(path, "-wal");
    if !may_write(path) && is_new(&log) && may_write(&log) {
        let _ = std::fs::remove_file(log);
    }
}

/// Readies `path` for being replaced by another database. Waits for a writer.
pub fn clear_side_files(path: &Path) -> Result<()> {
    if exist(path) && !is_new(path) && may_write(path) {
        // An error means a damaged file, whose log is worth nothing.
        let is_busy = fold_in(path, LONGEST_WAIT_FOR_WRITER).unwrap_or(false);
        ensure!(!is_busy, "{} is being written. Try again later.", path.display());
    }
    for file in SUFFIXES.map(|suffix| with_suffix(path, suffix)) {
        let is_harmless = std::fs::remove_file(&file).is_ok() || !has_log(path);
        ensure!(
            is_harmless || !file.exists(),
            "cannot remove {}. Remove it first.",
            file.display()
        );
    }
    Ok(())
}
