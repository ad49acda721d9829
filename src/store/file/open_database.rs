//! The database as one file once was, and the pool of connections to it.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use anyhow::{Result, anyhow};
use r2d2::{NopErrorHandler, Pool, PooledConnection};
use r2d2_sqlite::SqliteConnectionManager;
use rusqlite::Connection;
use rusqlite::config::DbConfig;

use super::access::{Access, Way};
use super::errors::explain;
use super::file_state::{FileState, has_log};
use super::read::Snapshot;
use super::{functions, side_files};
use crate::deadline;
use crate::model::{Fault, Outcome};

const STEPS_BETWEEN_DEADLINE_CHECKS: i32 = 2000;
const WAITS_FOR_CONNECTION: [Duration; 100] = [Duration::from_millis(50); 100];

pub struct Opening {
    /// Later openings have greater numbers.
    pub number: u64,
    /// As it was given, since a link may come to lead elsewhere.
    path: PathBuf,
    real_path: PathBuf,
    file: FileState,
    had_log: bool,
    way: Way,
    pool: Pool<SqliteConnectionManager>,
    access: Access,
    /// The first damage that a read met.
    pub(super) damage: OnceLock<String>,
}

impl Opening {
    /// `file` and `had_log` are what was seen of `path` just before.
    pub(super) fn new(
        path: &Path,
        file: FileState,
        had_log: bool,
        way: Way,
        connections: u32,
    ) -> Result<Self> {
        static OPENINGS: AtomicU64 = AtomicU64::new(0);
        let real_path = path.canonicalize()?;
        let access = Access::prepare(&real_path, way)?;
        let manager = SqliteConnectionManager::file(&access.target).with_flags(access.flags);
        let pool = Pool::builder()
            .max_size(connections)
            .min_idle(Some(0))
            .max_lifetime(None)
            .idle_timeout(None)
            .test_on_check_out(false)
            .error_handler(Box::new(NopErrorHandler))
            .build_unchecked(manager.with_init(configure));
        let (number, path) = (OPENINGS.fetch_add(1, Ordering::Relaxed), path.into());
        Ok(Self {
            number,
            path,
            real_path,
            file,
            had_log,
            way,
            pool,
            access,
            damage: OnceLock::new(),
        })
    }

    /// Whether all that has been read so far came from one content.
    pub(super) fn is_intact(&self) -> bool {
        FileState::of(&self.path).is_ok_and(|now| match self.way {
            Way::ThroughLog | Way::Locked if !self.access.is_copy() => {
                now.identity == self.file.identity
            }
            _ => now == self.file,
        })
    }

    /// To be asked before keeping anything that a read gave.
    pub fn confirm(&self) -> Outcome<()> {
        self.is_intact()
            .then_some(())
            .ok_or_else(|| Fault::unreadable("the database keeps changing"))
    }

    /// Whether a new opening would be made in the same way, and show the same.
    pub(super) fn is_current(&self) -> bool {
        if self.way == Way::ThroughLog {
            side_files::recover_if_abandoned(&self.real_path, self.file.identity);
        }
        self.is_intact() && (self.way == Way::Locked || has_log(&self.real_path) == self.had_log)
    }

    /// Runs `read` on one snapshot. Past `limit`, SQLite is interrupted.
    pub(super) fn read<T, E: From<Fault>>(
        &self,
        limit: Option<Duration>,
        read: impl FnOnce(Snapshot<'_>) -> Result<T, E>,
    ) -> Result<T, E> {
        let connection = self.connection()?;
        let _reading = Reading::begin(&connection, limit)?;
        read(Snapshot(&connection))
    }

    fn connection(&self) -> Outcome<PooledConnection<SqliteConnectionManager>> {
        let mut failure = String::new();
        for wait in WAITS_FOR_CONNECTION {
            match self.pool.get_timeout(wait) {
                Ok(connection) => return Ok(connection),
                Err(error) => failure = error.to_string(),
            }
            self.confirm()?;
        }
        Err(Fault::unreadable(failure))
    }

    pub(super) fn copy_to(&self, file: &Path) -> Result<()> {
        let name =
            file.to_str().ok_or_else(|| anyhow!("the path is not Unicode. Name another."))?;
        let _ = std::fs::remove_file(file);
        let copied = self.access.connect().and_then(|from| from.execute("VACUUM INTO ?", [name]));
        copied
            .map(drop)
            .map_err(|error| anyhow!("cannot write the copy: {}", explain(&error.into())))
    }
}

fn configure(connection: &mut Connection) -> rusqlite::Result<()> {
    connection.busy_timeout(Duration::from_secs(1))?;
    connection.set_prepared_statement_cache_capacity(64);
    // Without this, SQLite plans a range query anew whenever its bound values change.
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, true)?;
    connection.execute_batch(
        "PRAGMA query_only = ON; PRAGMA cache_size = -2000; PRAGMA temp_store = MEMORY",
    )?;
    connection.progress_handler(STEPS_BETWEEN_DEADLINE_CHECKS, Some(deadline::is_late))?;
    functions::register(connection)
}

/// Ends the read transaction however the read ends, so the pool gets a clean connection back.
struct Reading<'a>(&'a Connection);

impl<'a> Reading<'a> {
    fn begin(connection: &'a Connection, limit: Option<Duration>) -> Outcome<Self> {
        connection.prepare_cached("BEGIN")?.execute([])?;
        deadline::set(limit);
        Ok(Self(connection))
    }
}

impl Drop for Reading<'_> {
    fn drop(&mut self) {
        deadline::set(None);
        if !self.0.is_autocommit() {
            let end = || self.0.prepare_cached("COMMIT")?.execute([]);
            // SQLite will not commit after it has met damage.
            if let Err(error) = end().or_else(|_| self.0.execute("ROLLBACK", [])) {
                log::error!("cannot end a read: {error}");
            }
        }
    }
}
