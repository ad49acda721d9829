//! Removes the `-wal` and `-shm` files beside a database, but only under SQLite's exclusive lock.
//!
//! Every connection that uses the side files holds a shared lock on the database until it closes.
//! So the exclusive lock proves that nobody uses them, and keeps anyone from starting to.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Result, bail, ensure};
use rusqlite::Connection;

use super::errors::{is_busy, is_read_only};
use super::file_state::{file_id, has_log, is_missing, may_write, with_suffix};

const PAUSE: Duration = Duration::from_millis(20);
const WAIT_IN_SILENCE: Duration = Duration::from_secs(1);
const LONGEST_WAIT: Duration = Duration::from_secs(3600);

fn side_files(path: &Path) -> impl Iterator<Item = PathBuf> {
    ["-wal", "-shm", "-journal"]
        .into_iter()
        .map(|suffix| with_suffix(path, suffix))
        .filter(|file| file.exists())
}

pub fn exist(path: &Path) -> bool {
    side_files(path).next().is_some()
}

/// SQLite gives new side files the database's permissions, but this user's own group. Giving them
/// the database's group too lets its other members wait their turn, or recover after a crash.
pub fn share_with_group(path: &Path) {
    #[cfg(unix)]
    if let Ok(database) = path.metadata() {
        use std::os::unix::fs::{MetadataExt, lchown};
        let has_other_group =
            |file: &PathBuf| file.metadata().is_ok_and(|side| side.gid() != database.gid());
        for file in side_files(path).filter(has_other_group) {
            // This fails for another user's files, and that user does the same.
            let _ = lchown(file, None, Some(database.gid()));
        }
    }
}

/// Lasts until it is dropped.
pub struct ExclusiveLock(Connection);

impl ExclusiveLock {
    /// `None` if another connection uses the database.
    fn take(path: &Path) -> Result<Option<Self>> {
        let before = file_id(path);
        let connection = Connection::open(path)?;
        connection.busy_timeout(Duration::ZERO)?;
        // In this mode SQLite does without the -shm file, and keeps each lock that it gets. The first
        // read of a WAL database takes the exclusive lock, and for any other the transaction does.
        let locked =
            connection.execute_batch("PRAGMA locking_mode = EXCLUSIVE; PRAGMA schema_version");
        let locked = locked.and_then(|()| connection.execute_batch("BEGIN EXCLUSIVE; ROLLBACK"));
        match locked.map_err(anyhow::Error::from) {
            Err(error) if is_busy(&error) => return Ok(None),
            // The log is another user's. The read has taken the lock all the same.
            Err(error)
                if is_read_only(&error) && with_suffix(path, "-wal").exists() && !has_log(path) =>
            {
                let Ok(()) = connection.execute_batch("PRAGMA schema_version") else {
                    return Err(error);
                };
            }
            locked => locked?,
        }
        // A lock on a file that has lost its name says nothing about the side files.
        Ok((file_id(path) == before).then_some(Self(connection)))
    }

    /// Moves the log's content into the database first.
    fn remove_side_files(&self, path: &Path) -> Result<()> {
        if has_log(path) {
            self.0.execute_batch("PRAGMA wal_checkpoint(TRUNCATE)")?;
            ensure!(!has_log(path), "its log could not be emptied");
        }
        Ok(side_files(path).try_for_each(std::fs::remove_file)?)
    }
}

/// Clears away what earlier programs left: files that this user cannot write, or the index of a
/// database that has since been replaced. Returns whether the side files are in use. If they stay
/// for another reason, the write that follows either works with them or says why it cannot.
pub fn remove_unless_in_use(path: &Path) -> bool {
    if !exist(path) || is_missing(path) {
        return false;
    }
    let removed = ExclusiveLock::take(path).and_then(|lock| match lock {
        Some(lock) => lock.remove_side_files(path).map(|()| false),
        None => Ok(true),
    });
    removed.inspect_err(|error| log::debug!("The side files stay: {error:#}")).unwrap_or(false)
}

/// Readies `path` for another database to be renamed over it, and waits for those who use it. The
/// rename must happen while the lock is held. There is no lock if there is no database to protect.
pub fn lock_for_replacement(path: &Path) -> Result<Option<ExclusiveLock>> {
    let name = path.display();
    if !exist(path) && (is_missing(path) || !may_write(path)) {
        return Ok(None);
    }
    ensure!(
        may_write(path) || is_missing(path),
        "{name} may be in use, and this user cannot lock it. Run this as a user who may write it."
    );
    let mut wait = Wait::new();
    loop {
        let locked = ExclusiveLock::take(path).and_then(|lock| {
            lock.map(|lock| lock.remove_side_files(path).map(|()| lock)).transpose()
        });
        match locked {
            Ok(Some(lock)) => return Ok(Some(lock)),
            Ok(None) => {}
            // SQLite cannot lock a file that it cannot read, and no writer can be at work on one.
            Err(_) if !has_log(path) => return Ok(None),
            Err(error) => bail!(
                "{name} has a log that cannot be cleared: {error:#}. Stop every program that uses \
                 it, delete the -wal and -shm files beside it, and run this again."
            ),
        }
        // A server holds its lock for as long as the log has content, as after a killed import.
        let _ = checkpoint(path);
        wait.pause(path)?;
    }
}

fn checkpoint(path: &Path) -> rusqlite::Result<()> {
    let (before, connection) = (file_id(path), Connection::open(path)?);
    connection.busy_timeout(Duration::ZERO)?;
    connection.execute_batch("PRAGMA schema_version")?;
    share_with_group(path);
    if file_id(path) == before {
        connection.execute_batch("PRAGMA wal_checkpoint(TRUNCATE)")
    } else {
        Ok(())
    }
}

/// A wait for other programs to finish with the database. It says so once, and does not last for ever.
pub struct Wait {
    started: Instant,
    has_spoken: bool,
}

impl Wait {
    pub fn new() -> Self {
        Self { started: Instant::now(), has_spoken: false }
    }

    pub fn pause(&mut self, path: &Path) -> Result<()> {
        let (waited, name) = (self.started.elapsed(), path.display());
        ensure!(
            waited < LONGEST_WAIT,
            "another program has used {name} for an hour. Close it, and try again."
        );
        if waited > WAIT_IN_SILENCE && !std::mem::replace(&mut self.has_spoken, true) {
            log::warn!(
                "Waiting for another writer or reader to finish with {name}. If it is a register, stop its server, \
                 and this will go on. If a database browser has it open, close that."
            );
        }
        std::thread::sleep(PAUSE);
        Ok(())
    }
}
