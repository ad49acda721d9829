//! What the file system tells of a database, without opening it. Closing a file drops every lock
//! that the process has on it, so only SQLite may open these files.

use std::fs::Metadata;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

/// Tells one file from another that takes its name.
#[derive(Clone, Copy, PartialEq)]
pub struct Identity {
    device: u64,
    inode: u64,
}

/// Equal states promise equal content.
#[derive(Clone, Copy, PartialEq)]
pub struct FileState {
    pub identity: Identity,
    size: u64,
    /// Unlike the time of modification, no tool can set this back.
    changed: SystemTime,
}

impl FileState {
    pub fn of(path: &Path) -> io::Result<Self> {
        let file = path.metadata()?;
        let (identity, changed) = identity_and_change(&file)?;
        Ok(Self { identity, size: file.len(), changed })
    }

    pub fn age(&self) -> Duration {
        self.changed.elapsed().unwrap_or_default()
    }

    /// SQLite ends each write by emptying or deleting a side file. `cp` and its like do not.
    pub fn was_written_by_sqlite(&self, path: &Path) -> bool {
        let traces = [with_suffix(path, "-wal"), path.parent().unwrap_or(path).into()];
        traces.iter().any(|trace| Self::of(trace).is_ok_and(|it| it.changed >= self.changed))
    }
}

#[cfg(unix)]
fn identity_and_change(file: &Metadata) -> io::Result<(Identity, SystemTime)> {
    use std::os::unix::fs::MetadataExt;
    let since_1970 = Duration::new(file.ctime().max(0) as u64, file.ctime_nsec() as u32);
    Ok((Identity { device: file.dev(), inode: file.ino() }, SystemTime::UNIX_EPOCH + since_1970))
}

/// Here an open file cannot be replaced.
#[cfg(not(unix))]
fn identity_and_change(file: &Metadata) -> io::Result<(Identity, SystemTime)> {
    Ok((Identity { device: 0, inode: 0 }, file.modified()?))
}

/// Whether there is no database yet. Tools such as `mktemp` leave an empty file.
pub fn is_new(path: &Path) -> bool {
    path.metadata().map_or_else(|error| error.kind() == ErrorKind::NotFound, |file| file.len() == 0)
}

/// Whether a write is under way, or was cut short. The file alone is then not the whole database.
pub fn has_log(path: &Path) -> bool {
    let is_filled = |suffix| with_suffix(path, suffix).metadata().is_ok_and(|log| log.len() > 0);
    is_filled("-wal") || is_filled("-journal")
}

pub fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

#[cfg(unix)]
pub fn may_write(path: &Path) -> bool {
    rustix::fs::access(path, rustix::fs::Access::WRITE_OK).is_ok()
}

/// Whether side files that this user makes are as good as the owner's. SQLite hands root's over.
#[cfg(unix)]
pub fn acts_for_owner(path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let user = rustix::process::geteuid();
    may_write(path) && (user.is_root() || path.metadata().is_ok_and(|it| it.uid() == user.as_raw()))
}

#[cfg(not(unix))]
pub fn may_write(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| !file.permissions().readonly())
}

#[cfg(not(unix))]
pub use may_write as acts_for_owner;
