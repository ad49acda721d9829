//! Opens the file: refuses what is not ours, and brings what is ours up to date.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, anyhow, bail, ensure};
use rusqlite::{Connection, MAIN_DB, OpenFlags};
use tempfile::TempDir;

use super::errors::{NOT_OURS, explain, is_race, is_read_only};
use super::write::Writer;
use crate::search::ANALYZER_VERSION;

refinery::embed_migrations!("migrations");

const APPLICATION_ID: i64 = 0x4454_5052;
const SETUP_ATTEMPTS: u32 = 100;

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Read,
    /// Reading that should not block writers, so the file is put in WAL mode if it can be.
    Serve,
    Write,
}

/// How connections reach a file that is ready for use.
pub struct Access {
    pub target: PathBuf,
    pub flags: OpenFlags,
    /// SQLite takes no locks and sees no changes, so the file must be watched.
    pub is_frozen: bool,
    _copy: Option<TempDir>,
}

#[derive(PartialEq)]
enum State {
    Empty,
    OldTables,
    OldIndexes,
    Current,
}

/// Whether there is no database yet. Tools such as `mktemp` leave an empty file.
pub fn is_new(path: &Path) -> bool {
    path.metadata()
        .map_or_else(|error| error.kind() == std::io::ErrorKind::NotFound, |file| file.len() == 0)
}

impl Access {
    pub fn prepare(path: &Path, purpose: Purpose) -> Result<Self> {
        Self::try_prepare(path, purpose).map_err(|error| {
            let verb = if purpose == Purpose::Write { "write" } else { "open" };
            anyhow!("cannot {verb} the database {}: {}", path.display(), explain(&error))
        })
    }

    fn try_prepare(path: &Path, purpose: Purpose) -> Result<Self> {
        ensure!(!path.is_dir(), "it is a folder. Name a file with --db.");
        ensure!(
            purpose == Purpose::Write || !is_new(path),
            "there is none yet. Create it with `import`, `mirror` or `serve`, or name another with --db."
        );
        // An absolute path can be taken neither for a URI nor for `:memory:`.
        let mut access = Self::direct(std::path::absolute(path)?);
        access.flags.set(OpenFlags::SQLITE_OPEN_CREATE, purpose == Purpose::Write);
        let attempt = access.bring_up_to_date(purpose);
        access.flags.remove(OpenFlags::SQLITE_OPEN_CREATE);
        match attempt {
            Err(error) if purpose != Purpose::Write && is_read_only(&error) => {
                Self::read_only(&access.target)
            }
            result => result.map(|()| access),
        }
    }

    fn direct(target: PathBuf) -> Self {
        let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        Self { target, flags, is_frozen: false, _copy: None }
    }

    /// A WAL file cannot be read in the usual way where its side files cannot be made.
    fn read_only(path: &Path) -> Result<Self> {
        let log = with_suffix(path, "-wal");
        let name = path.as_os_str().as_encoded_bytes();
        let name = percent_encoding::percent_encode(name, percent_encoding::NON_ALPHANUMERIC);
        let frozen = Self {
            flags: OpenFlags::SQLITE_OPEN_READ_ONLY
                | OpenFlags::SQLITE_OPEN_URI
                | OpenFlags::SQLITE_OPEN_NO_MUTEX,
            is_frozen: true,
            ..Self::direct(format!("file:{name}?immutable=1").into())
        };
        if is_new(&log) && state(&frozen.connect()?)? == State::Current {
            return Ok(frozen);
        }
        log::warn!(
            "{} is read-only and needs an upgrade or a recovery, so a temporary copy is used.",
            path.display()
        );
        let folder = tempfile::tempdir()?;
        let copy = folder.path().join("copy.db");
        for (from, to) in [(path, copy.clone()), (&log, with_suffix(&copy, "-wal"))] {
            if !is_new(from) {
                std::io::copy(&mut std::fs::File::open(from)?, &mut std::fs::File::create(to)?)?;
            }
        }
        let access = Self { is_frozen: true, _copy: Some(folder), ..Self::direct(copy) };
        access.bring_up_to_date(Purpose::Read).map(|()| access)
    }

    pub fn connect(&self) -> rusqlite::Result<Connection> {
        let connection = Connection::open_with_flags(&self.target, self.flags)?;
        connection.busy_timeout(Duration::from_secs(5))?;
        Ok(connection)
    }

    fn bring_up_to_date(&self, purpose: Purpose) -> Result<()> {
        let mut connection = self.connect()?;
        let mut attempts = 1..SETUP_ATTEMPTS;
        // Two programs may set up one file at once. The loser then finds the work done.
        let state = loop {
            let state = state(&connection)?;
            match set_up(&mut connection, &state, purpose) {
                Err(error) if is_race(&error) && attempts.next().is_some() => {
                    std::thread::sleep(Duration::from_millis(30));
                }
                result => break result.map(|()| state)?,
            }
        };
        if matches!(state, State::OldTables | State::OldIndexes) {
            Writer::on(connection)?.rebuild_old_indexes()?;
        }
        Ok(())
    }
}

impl Writer {
    /// Creates the database if there is none.
    pub fn open(path: &Path) -> Result<Self> {
        Self::on(Access::prepare(path, Purpose::Write)?.connect()?)
    }
}

fn set_up(connection: &mut Connection, state: &State, purpose: Purpose) -> Result<()> {
    if *state == State::Empty {
        connection.execute_batch("PRAGMA page_size = 8192; PRAGMA auto_vacuum = FULL")?;
    }
    if purpose != Purpose::Read
        && !(purpose == Purpose::Serve && connection.is_readonly(MAIN_DB)?)
    {
        connection.pragma_update(None, "journal_mode", "WAL")?;
    }
    if matches!(state, State::Empty | State::OldTables) {
        migrations::runner().set_grouped(true).run(connection)?;
    }
    Ok(())
}

fn state(connection: &Connection) -> Result<State> {
    let snapshot = connection.unchecked_transaction()?;
    let number = |sql: &str| snapshot.query_row(sql, [], |row| row.get::<_, i64>(0));
    let application = number("PRAGMA application_id")?;
    if application != APPLICATION_ID {
        let tables = number(
            "SELECT count(*) FROM sqlite_schema WHERE tbl_name <> 'refinery_schema_history'",
        )?;
        ensure!(application == 0 && tables == 0, NOT_OURS);
        return Ok(State::Empty);
    }
    let known = migrations::runner()
        .get_migrations()
        .iter()
        .map(|m| i64::from(m.version()))
        .max()
        .unwrap_or(0);
    let applied = number("SELECT ifnull(max(version), 0) FROM refinery_schema_history")?;
    let format = applied.max(number("PRAGMA user_version")?);
    if format > known {
        bail!(
            "a newer dtpr-catalog wrote it (format {format}; this one knows {known}). Upgrade the program."
        );
    }
    let old_indexes =
        format!("SELECT count(*) FROM releases WHERE analyzer_version <> {ANALYZER_VERSION}");
    Ok(match applied < known {
        true => State::OldTables,
        false if number(&old_indexes)? > 0 => State::OldIndexes,
        false => State::Current,
    })
}

fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}
