//! Opens the register's file, and runs transactions on it.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, bail, ensure};
use r2d2::{Pool, PooledConnection};
use r2d2_sqlite::SqliteConnectionManager;
use rusqlite::{Connection, ErrorCode, OpenFlags, TransactionBehavior};

use super::ranking;
use super::tables::Tables;
use crate::model::Fault;
use crate::sqlite::connection::{CATALOG_ID, REGISTER_ID, STEPS_BETWEEN_DEADLINE_CHECKS, uri_of};
use crate::sqlite::errors::{has_no_room, is_busy, is_lost_race};
use crate::sqlite::file_state::{FileId, file_id, is_missing, may_write, with_suffix};
use crate::sqlite::side_files::{exist, share_with_group};
use crate::util::deadline;

refinery::embed_migrations!("migrations/register");

const FLAGS: OpenFlags = OpenFlags::SQLITE_OPEN_READ_WRITE
    .union(OpenFlags::SQLITE_OPEN_URI)
    .union(OpenFlags::SQLITE_OPEN_NO_MUTEX);
const LONGEST_WAIT: Duration = Duration::from_secs(30);
const PAUSE_AFTER_A_RACE: Duration = Duration::from_millis(20);
const MOST_LINKS: usize = 40;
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
    /// Of the file, its log and the log's index, as they were opened.
    ids: [Option<FileId>; 3],
}

impl RegisterFile {
    pub fn open(path: &Path, access: Access, connections: u32) -> Result<Self> {
        Self::try_open(path, access, connections).map_err(|error| {
            anyhow!("cannot open the register {}: {}", path.display(), explain(&error))
        })
    }

    fn try_open(path: &Path, access: Access, connections: u32) -> Result<Self> {
        ensure!(!path.is_dir(), "it is a folder. Name a file with --register.");
        require_no_orphaned_log(path)?;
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
        let mut uri = uri_of(
            &path,
            match (may_write(&path), exist(&path)) {
                (true, _) => "mode=rw",
                (false, true) => "mode=ro&readonly_shm=1",
                (false, false) => "mode=ro&immutable=1",
            },
        );
        // It stays open until the pool's connections are, so the side files stay the same.
        let _first = match connect(&uri, access) {
            Err(error) if cfg!(unix) && has_no_room(&error) => {
                // This way SQLite keeps the log's index in memory, and locks other programs out.
                uri += "&vfs=unix-excl";
                let connection = connect(&uri, access)?;
                log::warn!(
                    "The disk of {} is full, so no other program can use the register while this one runs. \
                     Free some space. If this is the server, restart it then.",
                    path.display()
                );
                connection
            }
            connection => connection?,
        };
        let manager = SqliteConnectionManager::file(uri)
            .with_flags(FLAGS)
            .with_init(move |it| configure(it, access));
        // The connections last, so that none is ever opened on another file that has taken the name.
        let pool = Pool::builder().max_size(connections).idle_timeout(None).max_lifetime(None);
        let pool = pool.test_on_check_out(false).build(manager)?;
        share_with_group(&path);
        Ok(Self { pool, ids: ids_of(&path), path })
    }

    /// `mv` and `rm` take no lock. A change to a file or a log that has lost its name would be lost.
    pub fn require_same_files(&self) -> Result<(), Fault> {
        let name = self.path.display();
        match ids_of(&self.path) {
            ids if ids == self.ids => Ok(()),
            [file, ..] if file != self.ids[0] => Err(Fault::internal(format!(
                "the register {name} was moved, replaced or deleted while it was in use, so nothing more is saved. \
                 Put it back, and leave the -wal and -shm files where they are."
            ))),
            _ => Err(Fault::internal(format!(
                "the -wal or -shm file of the register {name} was moved or deleted while it was in use, so nothing \
                 more is saved. Stop this program in the usual way, without killing it, and start it again."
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
    pub fn write<T>(
        &self,
        change: impl FnOnce(Tables<'_>) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        self.require_same_files()?;
        let mut connection = self.connection()?;
        let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
        let result = change(Tables(&transaction))?;
        self.require_same_files()?;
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

    /// Writes the file anew and empties its log, so that deleted text is in neither.
    pub fn scrub(&self) -> Result<(), Fault> {
        let connection = self.connection()?;
        connection.execute_batch("VACUUM")?;
        let is_blocked: bool =
            connection.query_row("PRAGMA wal_checkpoint(TRUNCATE)", [], |row| row.get(0))?;
        if is_blocked {
            return Err(Fault::internal("another program is reading the register"));
        }
        Ok(())
    }

    fn connection(&self) -> Result<PooledConnection<SqliteConnectionManager>, Fault> {
        self.pool.get().map_err(Fault::unreadable)
    }
}

fn ids_of(path: &Path) -> [Option<FileId>; 3] {
    ["", "-wal", "-shm"].map(|suffix| file_id(&with_suffix(path, suffix)))
}

/// A log without its database is what `mv` leaves behind under a running server. It may hold the
/// latest changes, and SQLite would delete it on creating a new database of that name.
pub fn require_no_orphaned_log(path: &Path) -> Result<()> {
    let follow = |link: &PathBuf| Some(link.parent()?.join(link.read_link().ok()?));
    let real = std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS).last();
    let log = with_suffix(real.as_deref().unwrap_or(path), "-wal");
    // The log is looked at first, because a program that creates the register writes it last.
    ensure!(
        !(log.metadata().is_ok_and(|log| log.len() > 0) && is_missing(path)),
        "the file is gone, but its log {} is still there, and may hold the latest changes. Put the file back. \
         If it is lost for good, run `register restore BACKUP --force`, or move the log away to begin a new register.",
        log.display()
    );
    Ok(())
}

/// Drafts are private, so only the owner may read the file. SQLite gives its side files the same mode.
fn create_private(path: &Path) -> std::io::Result<()> {
    let mut options = std::fs::File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.append(true).create(true).open(path).map(drop)
}

/// Opens the file, and migrates it unless it is only to be read.
fn connect(uri: &str, access: Access) -> Result<Connection> {
    let mut connection = Connection::open_with_flags(uri, FLAGS)?;
    configure(&mut connection, access)?;
    // Of two programs that create the tables at once, one fails, and then finds them made.
    let started = Instant::now();
    while let Err(error) = bring_up_to_date(&mut connection, access) {
        if !(is_busy(&error) || is_lost_race(&error)) || started.elapsed() > LONGEST_WAIT {
            return Err(error);
        }
        std::thread::sleep(PAUSE_AFTER_A_RACE);
    }
    // A restored file has only just been put in WAL mode, and this read opens its log.
    format_of(&connection)?;
    Ok(connection)
}

fn configure(connection: &mut Connection, access: Access) -> rusqlite::Result<()> {
    connection.busy_timeout(LONGEST_WAIT)?;
    connection.set_prepared_statement_cache_capacity(64);
    connection.progress_handler(STEPS_BETWEEN_DEADLINE_CHECKS, Some(deadline::is_late))?;
    connection.pragma_update(None, "query_only", access == Access::Read)?;
    // Each commit is copied from the log into the file at once, unless a reader is in the way. So the
    // file is whole by itself, even if someone parts it from its log.
    connection.pragma_update(None, "wal_autocheckpoint", 1)?;
    // A container may have no folder for temporary files.
    connection.execute_batch(
        "PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON; PRAGMA temp_store = MEMORY;
         PRAGMA cache_size = -8000; PRAGMA journal_size_limit = 8000000",
    )?;
    ranking::add_to(connection)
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
        // Every format has the tables that the commands which only read need.
        ensure!(found > 0, "it is empty. Run `register key add` or `serve` on it.");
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
        REGISTER_ID => Ok(number("PRAGMA user_version")?),
        CATALOG_ID => {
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
    match crate::sqlite::errors::sqlite_code(error) {
        Some(ErrorCode::NotADatabase) => NOT_A_REGISTER.into(),
        Some(ErrorCode::DatabaseCorrupt) => "the file is damaged. Restore a backup.".into(),
        Some(ErrorCode::DatabaseBusy) => {
            "another program has locked it. A server that was started on a full disk does so until it is restarted."
                .into()
        }
        Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen | ErrorCode::PermissionDenied) => {
            "this user needs access to its folder, the file, and any -wal or -shm file beside it."
                .into()
        }
        _ => crate::sqlite::errors::explain(error),
    }
}
