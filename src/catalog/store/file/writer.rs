//! Runs one write transaction on the database file, after any other writer has finished.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, anyhow, ensure};
use rusqlite::Connection;

use super::format::{self, Format};
use crate::catalog::store::write::Transaction;
use crate::sqlite::errors::{IS_FOLDER, explain, is_busy, is_lost_race, is_read_only};
use crate::sqlite::file_state::{FileId, Fingerprint, file_id, may_write};
use crate::sqlite::side_files::{self, Wait};
use crate::util::scratch;

/// How long SQLite waits for a lock. A writer that gets none tries again.
const LOCK_TIMEOUT: Duration = Duration::from_secs(1);
const ATTEMPTS_AFTER_A_RACE: u32 = 30;
const PAUSE_AFTER_A_RACE: Duration = Duration::from_millis(10);

#[derive(Debug, thiserror::Error)]
#[error("{} was replaced or deleted meanwhile, so nothing was changed. Run this again.", .0.display())]
struct Replaced(PathBuf);

/// Commits all that `change` did, or on an error none of it. Creates the database if there is none,
/// and migrates its tables if they are old.
pub fn write<T>(path: &Path, change: impl FnOnce(&Transaction<'_>) -> Result<T>) -> Result<T> {
    let failure = |error: anyhow::Error| {
        format!("cannot write the database {}: {}", path.display(), explain(&error))
    };
    let writer = Writer::begin(path).map_err(|error| anyhow!(failure(error)))?;
    let result = change(&Transaction(&writer.connection));
    let committed = result.and_then(|result| writer.commit().map(|()| result));
    committed.map_err(|error| {
        if error.is::<rusqlite::Error>() {
            anyhow!("{} Nothing was changed.", failure(error))
        } else {
            error
        }
    })
}

/// Brings a reader's private copy up to date.
pub fn upgrade_copy(copy: &mut Connection) -> Result<()> {
    configure(copy)?;
    let format = Format::of(copy)?;
    format::migrate(copy, format)?;
    let transaction = copy.transaction()?;
    Transaction(&transaction).rebuild_indexes(|_| true)?;
    Ok(transaction.commit()?)
}

fn configure(connection: &Connection) -> rusqlite::Result<()> {
    // SQLite's own work files go where ours do.
    match scratch::place().ok().as_deref().and_then(Path::to_str) {
        Some(folder) => connection.pragma_update(None, "temp_store_directory", folder)?,
        None => connection.pragma_update(None, "temp_store", "MEMORY")?,
    }
    connection.execute_batch(
        "PRAGMA synchronous = FULL; PRAGMA cache_size = -64000; PRAGMA journal_size_limit = 0",
    )
}

/// A connection that holds the write lock. Dropping it rolls the transaction back.
struct Writer {
    connection: Connection,
    path: PathBuf,
    file: Option<FileId>,
}

impl Writer {
    fn begin(path: &Path) -> Result<Self> {
        ensure!(!path.is_dir(), IS_FOLDER);
        // Trying would leave side files that the owner cannot write.
        ensure!(
            !path.exists() || may_write(path),
            "this user may not write it. Mend that, or name another file with --db."
        );
        // An absolute path can be taken neither for a URI nor for `:memory:`.
        let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let (mut wait, mut attempts) = (Wait::new(), 1..ATTEMPTS_AFTER_A_RACE);
        loop {
            let is_in_use = side_files::remove_unless_in_use(&path);
            let error = match Self::try_begin(&path) {
                Ok(writer) => return Ok(writer),
                Err(error) => error,
            };
            // To SQLite, side files that this user cannot write make the database read-only.
            let is_shut_out = is_read_only(&error);
            if is_busy(&error) || (is_shut_out && is_in_use) {
                wait.pause(&path)?;
            } else if (is_shut_out || is_lost_race(&error) || error.is::<Replaced>())
                && attempts.next().is_some()
            {
                std::thread::sleep(PAUSE_AFTER_A_RACE);
            } else {
                return Err(error);
            }
        }
    }

    fn try_begin(path: &Path) -> Result<Self> {
        let before = file_id(path);
        let connection = Connection::open(path)?;
        let mut writer = Self { connection, path: path.into(), file: before.or(file_id(path)) };
        writer.connection.busy_timeout(LOCK_TIMEOUT)?;
        // This first read takes a shared lock, and `backup --force` cannot replace the file while
        // that is held. It may have done so just before.
        let format = Format::of(&writer.connection);
        writer.require_same_file()?;
        side_files::share_with_group(path);
        format::migrate(&mut writer.connection, format?)?;
        configure(&writer.connection)?;
        writer.connection.execute_batch("BEGIN IMMEDIATE")?;
        // A database that was not in WAL mode has only now got its side files.
        side_files::share_with_group(path);
        Ok(writer)
    }

    /// `mv` and `rm` take no lock. A change to a file that has lost its name would be lost.
    fn require_same_file(&self) -> Result<()> {
        ensure!(file_id(&self.path) == self.file, Replaced(self.path.clone()));
        Ok(())
    }

    fn commit(self) -> Result<()> {
        Fingerprint::of(&self.path).inspect(Fingerprint::wait_for_next_tick).ok();
        self.require_same_file()?;
        self.connection.execute_batch("COMMIT")?;
        // This empties the log if its readers finish within the timeout. If not, a later write will.
        if let Err(error) = self.connection.execute_batch("PRAGMA wal_checkpoint(TRUNCATE)") {
            log::warn!("The change is stored, but it stays in the -wal file for now: {error}");
        }
        self.require_same_file()
    }
}
