//! A pool of read-only connections for one version of the database file. It is replaced when the
//! file changes on disk.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, OnceLock};
use std::time::Duration;

use anyhow::{Result, anyhow, bail};
use r2d2::{NopErrorHandler, Pool, PooledConnection};
use r2d2_sqlite::SqliteConnectionManager;
use rusqlite::config::DbConfig;
use rusqlite::{Connection, OpenFlags};

use super::format::Format;
use super::writer;
use crate::catalog::store::list::functions;
use crate::catalog::store::read::Snapshot;
use crate::model::Fault;
use crate::sqlite::connection::{STEPS_BETWEEN_DEADLINE_CHECKS, uri_of};
use crate::sqlite::errors::{IS_FOLDER, NONE_YET, explain};
use crate::sqlite::file_state::{FileState, Fingerprint, may_write};
use crate::sqlite::side_files;
use crate::util::deadline;
use crate::util::scratch::Scratch;

const WAITS_FOR_CONNECTION: [Duration; 100] = [Duration::from_millis(50); 100];
/// A URI's `mode=ro` makes the connection read-only.
const FLAGS: OpenFlags = OpenFlags::SQLITE_OPEN_READ_WRITE
    .union(OpenFlags::SQLITE_OPEN_CREATE)
    .union(OpenFlags::SQLITE_OPEN_URI)
    .union(OpenFlags::SQLITE_OPEN_NO_MUTEX);

pub struct OpenDatabase {
    /// One that is opened later has a greater number.
    pub number: u64,
    pub file: Fingerprint,
    pub uses_locks: bool,
    /// As it was given, since a link may come to lead elsewhere.
    path: PathBuf,
    state: FileState,
    /// The file itself, even if the pool reads a copy.
    uri: String,
    pool: Pool<SqliteConnectionManager>,
    /// The first damage that a read met.
    pub(super) damage: OnceLock<String>,
    /// While this is open, a log is not deleted under the pool, and a copy in memory lasts.
    _first_connection: Mutex<Connection>,
    _folder_of_copy: Option<Scratch>,
}

impl OpenDatabase {
    /// `state` is what was seen of `path` just before. With `wants_locks`, SQLite's locks are used
    /// even on a file at rest, if this user may make the side files for them.
    pub(super) fn open(
        path: &Path,
        state: FileState,
        wants_locks: bool,
        connections: u32,
    ) -> Result<Self> {
        static OPENED: AtomicU64 = AtomicU64::new(0);
        let (uri, file, uses_locks) = read_only_uri(path, state, wants_locks)?;
        let (number, original) = (OPENED.fetch_add(1, Ordering::Relaxed), connect(&uri)?);
        let format = Format::of(&original)?;
        if uses_locks {
            side_files::share_with_group(&path.canonicalize()?);
        }
        let (pool_uri, first_connection, folder_of_copy) = match format {
            Format::Current => (uri.clone(), original, None),
            _ => upgraded_copy(&original, path, number)?,
        };
        let manager = SqliteConnectionManager::file(pool_uri).with_flags(FLAGS);
        let pool = Pool::builder()
            .max_size(connections)
            .min_idle(Some(0))
            .max_lifetime(None)
            .idle_timeout(None)
            .test_on_check_out(false)
            .error_handler(Box::new(NopErrorHandler))
            .build_unchecked(manager.with_init(configure));
        Ok(Self {
            number,
            file,
            uses_locks,
            path: path.into(),
            state,
            uri,
            pool,
            damage: OnceLock::new(),
            _first_connection: first_connection.into(),
            _folder_of_copy: folder_of_copy,
        })
    }

    /// Whether all that has been read so far is good. SQLite's locks see to that for as long as the
    /// file is the same one. Without them, the file must not have changed at all.
    pub(super) fn reads_are_good(&self) -> bool {
        Fingerprint::of(&self.path).is_ok_and(|now| {
            if self.uses_locks { now.id == self.file.id } else { now == self.file }
        })
    }

    /// Must be called before anything that a read gave is put in a cache.
    pub fn confirm_reads(&self) -> Result<(), Fault> {
        self.reads_are_good()
            .then_some(())
            .ok_or_else(|| Fault::unreadable("the database keeps changing"))
    }

    /// Makes `Store::health` fail until the file changes, if this fault shows damage. A read that a
    /// writer spoilt can look like damage, and does not count.
    pub fn note_damage(&self, fault: &Fault) {
        if fault.is_damage && self.reads_are_good() {
            self.damage.get_or_init(|| fault.to_string());
        }
    }

    /// Whether the file is still in the state in which it was opened.
    pub(super) fn is_current(&self) -> bool {
        FileState::of(&self.path).is_ok_and(|now| now == self.state)
    }

    /// Runs `read` on one snapshot. Past `limit`, SQLite is interrupted.
    pub(super) fn read<T, E: From<Fault>>(
        &self,
        limit: Option<Duration>,
        read: impl FnOnce(Snapshot<'_>) -> Result<T, E>,
    ) -> Result<T, E> {
        let connection = self.connection()?;
        let _transaction = ReadTransaction::begin(&connection, limit)?;
        read(Snapshot(&connection))
    }

    fn connection(&self) -> Result<PooledConnection<SqliteConnectionManager>, Fault> {
        let mut failure = String::new();
        for wait in WAITS_FOR_CONNECTION {
            match self.pool.get_timeout(wait) {
                Ok(connection) => return Ok(connection),
                Err(error) => failure = error.to_string(),
            }
            self.confirm_reads()?;
        }
        Err(Fault::unreadable(failure))
    }

    /// SQLite's own check of the file, which is not that of an upgraded copy.
    pub fn verify_file(&self) -> Result<()> {
        Snapshot(&connect(&self.uri)?).verify_file()
    }

    /// The copy has the file's own format, so the program that wrote the file can open it.
    pub(super) fn copy_to(&self, file: &Path) -> Result<()> {
        let _ = std::fs::remove_file(file);
        let copy = || {
            let target = uri_of(file, "");
            connect(&self.uri)?.execute("VACUUM INTO ?", [&target])?;
            // A writer that was killed while switching to WAL would leave a file that no reader can open.
            connect(&target)?.pragma_update(None, "journal_mode", "WAL")
        };
        copy().map_err(|error| anyhow!("cannot write the copy: {}", explain(&error.into())))
    }
}

/// How a reader opens a file in this state: the URI, the file, and whether that takes locks.
fn read_only_uri(
    path: &Path,
    state: FileState,
    wants_locks: bool,
) -> Result<(String, Fingerprint, bool)> {
    let (file, uses_locks) = match state {
        FileState::Missing => bail!(NONE_YET),
        FileState::Folder => bail!(IS_FOLDER),
        FileState::AtRest(file) => (file, wants_locks && may_write(path)),
        FileState::Logged(file) => (file, true),
    };
    let parameters = match uses_locks {
        false => "mode=ro&immutable=1",
        true if may_write(path) => "mode=ro",
        // This user must not make an -shm file, which the owner could not write.
        true => "mode=ro&readonly_shm=1",
    };
    Ok((uri_of(&path.canonicalize()?, parameters), file, uses_locks))
}

/// A quick look, which a writer at work can make fail.
pub(super) fn format_of(path: &Path) -> Result<Format> {
    let (uri, ..) = read_only_uri(path, FileState::of(path)?, false)?;
    Format::of(&connect(&uri)?)
}

fn connect(uri: &str) -> rusqlite::Result<Connection> {
    let connection = Connection::open_with_flags(uri, FLAGS)?;
    connection.busy_timeout(Duration::from_secs(5))?;
    Ok(connection)
}

/// Returns the copy's URI, a connection to it, and its folder. Where no folder can be written the
/// copy is in memory, and connections share it by its name.
fn upgraded_copy(
    original: &Connection,
    path: &Path,
    number: u64,
) -> Result<(String, Connection, Option<Scratch>)> {
    log::info!(
        "Another version of the program wrote {}. It is left as it is, and a temporary copy is read.",
        path.display()
    );
    let folder = Scratch::new().ok();
    let uri = match &folder {
        Some(folder) => uri_of(&folder.path().join("copy.db"), ""),
        None => format!("file:/copy-{number}?vfs=memdb"),
    };
    let mut copy = connect(&uri)?;
    original.execute("VACUUM INTO ?", [&uri])?;
    writer::upgrade_copy(&mut copy)?;
    Ok((uri, copy, folder))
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
struct ReadTransaction<'a>(&'a Connection);

impl<'a> ReadTransaction<'a> {
    fn begin(connection: &'a Connection, limit: Option<Duration>) -> Result<Self, Fault> {
        connection.prepare_cached("BEGIN")?.execute([])?;
        deadline::set(limit);
        Ok(Self(connection))
    }
}

impl Drop for ReadTransaction<'_> {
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
