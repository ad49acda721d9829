//! The pool of read connections.

use std::path::{Path, PathBuf};
use std::sync::{Arc, PoisonError, RwLock};
use std::time::{Duration, SystemTime};

use anyhow::{Result, anyhow};
use r2d2::Pool;
use r2d2_sqlite::SqliteConnectionManager;
use rusqlite::Connection;
use rusqlite::config::DbConfig;

use super::errors::explain;
use super::open::{Access, Purpose};
use super::read::Snapshot;
use super::{deadline, functions};
use crate::model::{Fault, Outcome};

const STEPS_BETWEEN_DEADLINE_CHECKS: i32 = 2000;

pub struct Store {
    path: PathBuf,
    purpose: Purpose,
    size: u32,
    opened: RwLock<Arc<Opened>>,
}

struct Opened {
    pool: Pool<SqliteConnectionManager>,
    access: Access,
    stamp: Option<(SystemTime, u64)>,
}

impl Store {
    pub fn open(path: &Path, purpose: Purpose, connections: u32) -> Result<Self> {
        let opened = RwLock::new(Arc::new(Opened::new(path, purpose, connections)?));
        Ok(Self { path: path.into(), purpose, size: connections, opened })
    }

    fn opened(&self) -> Arc<Opened> {
        self.opened.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// A read-only file is read without locks, so it is opened anew when someone changes it.
    pub fn reopen_if_changed(&self) -> Result<bool> {
        let opened = self.opened();
        if !opened.access.is_frozen || stamp(&self.path).is_none_or(|now| Some(now) == opened.stamp)
        {
            return Ok(false);
        }
        let anew = Arc::new(Opened::new(&self.path, self.purpose, self.size)?);
        *self.opened.write().unwrap_or_else(PoisonError::into_inner) = anew;
        Ok(true)
    }

    /// Runs `read` on one snapshot. Past `limit`, SQLite is interrupted.
    pub fn read<T, E: From<Fault>>(
        &self,
        limit: Option<Duration>,
        read: impl FnOnce(Snapshot<'_>) -> Result<T, E>,
    ) -> Result<T, E> {
        let connection = self.opened().pool.get().map_err(Fault::internal)?;
        let _reading = Reading::begin(&connection, limit)?;
        read(Snapshot(&connection))
    }

    /// Writes a consistent, compact copy to a file that does not exist yet.
    pub fn copy_to(&self, file: &Path) -> Result<()> {
        let name =
            file.to_str().ok_or_else(|| anyhow!("the path is not Unicode. Name another."))?;
        let copied =
            self.opened().access.connect().and_then(|from| from.execute("VACUUM INTO ?", [name]));
        copied
            .map(drop)
            .map_err(|error| anyhow!("cannot write the copy: {}", explain(&error.into())))
    }
}

impl Opened {
    fn new(path: &Path, purpose: Purpose, size: u32) -> Result<Self> {
        let stamp = stamp(path);
        let access = Access::prepare(path, purpose)?;
        let manager = SqliteConnectionManager::file(&access.target).with_flags(access.flags);
        let pool = Pool::builder()
            .max_size(size)
            .min_idle(Some(1))
            .max_lifetime(None)
            .idle_timeout(None)
            .test_on_check_out(false)
            .connection_timeout(Duration::from_secs(5))
            .build(manager.with_init(configure))?;
        Ok(Self { pool, access, stamp })
    }
}

fn stamp(path: &Path) -> Option<(SystemTime, u64)> {
    let file = path.metadata().ok()?;
    Some((file.modified().ok()?, file.len()))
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
