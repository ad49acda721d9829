//! Opens the register's file, and runs transactions on it.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail, ensure};
use r2d2::{Pool, PooledConnection};
use r2d2_sqlite::SqliteConnectionManager;
use rusqlite::{Connection, ErrorCode, OpenFlags, TransactionBehavior};

use super::tables::Tables;
use crate::deadline;
use crate::model::{Fault, Outcome};
use crate::store::errors::{is_busy, is_lost_race};
use crate::store::file::format;
use crate::store::file::open_database::{STEPS_BETWEEN_DEADLINE_CHECKS, uri_of};
use crate::store::file::side_files::{exist, share_with_group};
use crate::store::file::state::{FileId, file_id, has_log, is_missing, may_write};

refinery::embed_migrations!("migrations_register");

const APPLICATION_ID: i64 = 0x4454_5247;
const FLAGS: OpenFlags = OpenFlags::SQLITE_OPEN_READ_WRITE
    .union(OpenFlags::SQLITE_OPEN_URI)
    .union(OpenFlags::SQLITE_OPEN_NO_MUTEX);
const LONGEST_WAIT: Duration = Duration::from_secs(30);
const ATTEMPTS_AFTER_A_RACE: u32 = 100;
const PAUSE_AFTER_A_RACE: Duration = Duration::from_millis(20);
const NOT_A_REGISTER: &str =
    "it is not a register, and was left untouched. Name another file with --register.";

#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    /// The register must exist, and is not changed, not even migrated.
    Read,
    /// It must exist.
    Write,
    /// It is created if there is none.
    Create,
}

pub struct RegisterFile {
    pool: Pool<SqliteConnectionManager>,
    pub path: PathBuf,
    id: Option<FileId>,
}

impl RegisterFile {
    pub fn open(path: &Path, access: Access, connections: u32) -> Result<Self> {
        Self::try_open(path, access, connections).map_err(|error| {
            anyhow!("cannot open the register {}: {}", path.display(), explain(&error))
        })
    }

    fn try_open(path: &Path, access: Access, connections: u32) -> Result<Self> {
        ensure!(!path.is_dir(), "it is a folder. Name a file with --register.");
        if is_missing(path) {
            ensure!(
                access == Access::Create,
                "there is none yet. Check the name after --register. To begin a new register, use `serve` or `register key add`."
            );
            create_private(path)
                .context("it cannot be created. Its folder must exist, and be writable")?;
        }
        ensure!(
            access == Access::Read || may_write(path),
            "this user may not write it. Run this as its owner."
        );
        let path = path.canonicalize()?;
        // A user who may only read must not make an -shm file, which the owner could not write.
        let uri = uri_of(
            &path,
            match (may_write(&path), exist(&path)) {
                (true, _) => "mode=rw",
                (false, true) => "mode=ro&readonly_shm=1",
                (false, false) => "mode=ro&immutable=1",
            },
        );
        let mut first = Connection::open_with_flags(&uri, FLAGS)?;
        configure(&mut first, access)?;
        // Of two programs that create the tables at once, one fails, and then finds them made.
        let mut attempts = 1..ATTEMPTS_AFTER_A_RACE;
        while let Err(error) = bring_up_to_date(&mut first, access) {
            if !(is_busy(&error) || is_lost_race(&error)) || attempts.next().is_none() {
                return Err(error);
            }
            std::thread::sleep(PAUSE_AFTER_A_RACE);
        }
        let manager = SqliteConnectionManager::file(uri)
            .with_flags(FLAGS)
            .with_init(move |it| configure(it, access));
        // The connections last, so that none is ever opened on another file that has taken the name.
        let pool = Pool::builder().max_size(connections).idle_timeout(None).max_lifetime(None);
        let pool = pool.test_on_check_out(false).build(manager)?;
        share_with_group(&path);
        Ok(Self { pool, id: file_id(&path), path })
    }

    /// `mv` and `rm` take no lock. A change to a file that has lost its name would be lost.
    pub fn require_same_file(&self) -> Outcome<()> {
        match file_id(&self.path) == self.id {
            true => Ok(()),
            false => Err(Fault::internal(format!(
                "the register {} was moved, replaced or deleted while it was in use, so nothing more is saved. \
                 Put it back, or stop this program and start it again.",
                self.path.display()
            ))),
        }
    }

    /// `read` sees one snapshot.
    pub fn read<T, E: From<Fault>>(
        &self,
        read: impl FnOnce(Tables<'_>) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut connection = self.connection()?;
        let transaction = connection.transaction().map_err(Fault::from)?;
        let result = read(Tables(&transaction));
        // A deadline that has passed must not interrupt the rollback.
        deadline::with_own_limit(LONGEST_WAIT, || drop(transaction));
        result
    }

    /// When this returns `Ok`, all that `change` did is on the disk. Otherwise none of it is.
    pub fn write<T>(&self, change: impl FnOnce(Tables<'_>) -> Outcome<T>) -> Outcome<T> {
        let mut connection = self.connection()?;
        let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
        let result = change(Tables(&transaction))?;
        self.require_same_file()?;
        transaction.commit()?;
        Ok(result)
    }

    /// The copy is one file with no log, which can be read from a disk that cannot be written.
    pub fn copy_to(&self, file: &Path) -> Result<()> {
        create_private(file)?;
        let connection = self.connection()?;
        connection.pragma_update(None, "query_only", false)?;
        let copied = connection.execute("VACUUM INTO ?", [uri_of(file, "")]);
        copied
            .map(drop)
            .map_err(|error| anyhow!("cannot write the copy: {}", explain(&error.into())))
    }

    /// Writes the file anew and empties its log, so that deleted text is in neither. Tells whether
    /// the log could be emptied, which a long read prevents.
    pub fn scrub(&self) -> Outcome<bool> {
        let connection = self.connection()?;
        connection.execute_batch("VACUUM")?;
        Ok(connection
            .query_row("PRAGMA wal_checkpoint(TRUNCATE)", [], |row| row.get::<_, i64>(0))?
            == 0)
    }

    fn connection(&self) -> Outcome<PooledConnection<SqliteConnectionManager>> {
        self.pool.get().map_err(Fault::unreadable)
    }
}

/// Whether this file is a register, and so may be somebody's only copy.
pub fn is_register(path: &Path) -> bool {
    application_of(path) == Ok(APPLICATION_ID)
}

pub fn is_catalog(path: &Path) -> bool {
    application_of(path) == Ok(format::APPLICATION_ID)
}

fn application_of(path: &Path) -> rusqlite::Result<i64> {
    let parameters = if has_log(path) { "mode=ro" } else { "mode=ro&immutable=1" };
    let connection = Connection::open_with_flags(uri_of(path, parameters), FLAGS)?;
    connection.query_row("PRAGMA application_id", [], |row| row.get(0))
}

/// Drafts are private, so only the owner may read the file. SQLite gives its side files the same mode.
fn create_private(path: &Path) -> std::io::Result<()> {
    let mut options = std::fs::File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.append(true).create(true).open(path).map(drop)
}

fn configure(connection: &mut Connection, access: Access) -> rusqlite::Result<()> {
    connection.busy_timeout(LONGEST_WAIT)?;
    connection.set_prepared_statement_cache_capacity(64);
    connection.progress_handler(STEPS_BETWEEN_DEADLINE_CHECKS, Some(deadline::is_late))?;
    connection.pragma_update(None, "query_only", access == Access::Read)?;
    // A container may have no folder for temporary files.
    connection.execute_batch(
        "PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON; PRAGMA temp_store = MEMORY;
         PRAGMA cache_size = -8000; PRAGMA journal_size_limit = 8000000",
    )
}

fn bring_up_to_date(connection: &mut Connection, access: Access) -> Result<()> {
    let runner = migrations::runner().set_grouped(true);
    let known = runner.get_migrations().iter().map(|it| i64::from(it.version())).max().unwrap_or(0);
    let found = format_of(connection)?;
    ensure!(
        found <= known,
        "a newer dtpr-catalog wrote it (format {found}; this one knows {known}). Upgrade the program."
    );
    if access == Access::Read {
        ensure!(
            found == known,
            "it must be migrated first. Run `register key add` or `serve` on it."
        );
        return Ok(());
    }
    connection.pragma_update(None, "journal_mode", "WAL")?;
    if found < known {
        runner.run(connection)?;
    }
    Ok(())
}

/// The number of the last migration, or 0 for a file with no tables.
fn format_of(connection: &Connection) -> Result<i64> {
    let snapshot = connection.unchecked_transaction()?;
    let number = |sql: &str| snapshot.query_row(sql, [], |row| row.get::<_, i64>(0));
    match number("PRAGMA application_id")? {
        APPLICATION_ID => Ok(number("PRAGMA user_version")?),
        format::APPLICATION_ID => {
            bail!("it is a catalog. The register needs a file of its own, such as register.db.")
        }
        0 if number(
            "SELECT count(*) FROM sqlite_schema WHERE tbl_name <> 'refinery_schema_history'",
        )? == 0 =>
        {
            Ok(0)
        }
        _ => bail!(NOT_A_REGISTER),
    }
}

fn explain(error: &anyhow::Error) -> String {
    match crate::store::errors::sqlite_code(error) {
        Some(ErrorCode::NotADatabase) => NOT_A_REGISTER.into(),
        Some(ErrorCode::DatabaseCorrupt) => "the file is damaged. Restore a backup.".into(),
        Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen | ErrorCode::PermissionDenied) => {
            "this user needs access to its folder, the file, and any -wal or -shm file beside it."
                .into()
        }
        _ => crate::store::errors::explain(error),
    }
}
