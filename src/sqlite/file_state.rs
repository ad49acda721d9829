//! Tells which state a database file is in, from the file system alone and without opening it.

use std::fs::Metadata;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime, UNIX_EPOCH};

/// While ext4 empties a file, it shows the size 0 first and the new change time afterwards. For a
/// log of some megabytes, up to 100 ms were measured between the two.
const WAIT_FOR_CHANGE_TIME: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, PartialEq)]
pub enum FileState {
    /// There is no file, or an empty one, as `mktemp` leaves.
    Missing,
    Folder,
    /// The file alone is the whole database.
    AtRest(Fingerprint),
    /// Part of the database may be in its log, because a write is under way or was cut short.
    Logged(Fingerprint),
}

impl FileState {
    pub fn of(path: &Path) -> io::Result<Self> {
        // The file is looked at before the log. If a writer empties the log in between, it has
        // changed the file, and the fingerprint shows that later.
        let file = match path.metadata() {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Self::Missing),
            Ok(file) if file.is_dir() => return Ok(Self::Folder),
            Ok(file) if file.len() == 0 => return Ok(Self::Missing),
            file => Fingerprint::from(file?),
        };
        Ok(if has_log(&path.canonicalize()?) { Self::Logged(file) } else { Self::AtRest(file) })
    }
}

/// The device and the inode. They tell a file from another that takes its name.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub struct FileId(u64, u64);

/// What the file system records of a file. While it stays the same, so does the content.
#[derive(Clone, Copy, PartialEq)]
pub struct Fingerprint {
    pub id: FileId,
    size: u64,
    modified: SystemTime,
    /// The inode's change time. Unlike `modified`, no tool can set it back.
    changed: SystemTime,
}

impl Fingerprint {
    pub fn of(path: &Path) -> io::Result<Self> {
        path.metadata().map(Self::from)
    }

    /// Whether something other than SQLite, such as `cp`, has written into the file since `before`.
    /// SQLite ends each write by emptying or deleting the log, which leaves a later change time on
    /// the log or on the folder. If there is an empty log, this waits a moment for that time to show.
    pub fn was_overwritten_since(&self, before: &Self, path: &Path) -> bool {
        let Ok(path) = path.canonicalize() else { return true };
        if self.id != before.id || (self.size, self.modified) == (before.size, before.modified) {
            return false;
        }
        let log = with_suffix(&path, "-wal");
        let is_later =
            |trace: &Path| Self::of(trace).is_ok_and(|side| side.changed >= self.changed);
        let started = Instant::now();
        loop {
            // This comes first, so that a log which is deleted meanwhile shows on the folder.
            let may_come = log.exists() && started.elapsed() < WAIT_FOR_CHANGE_TIME;
            if is_later(&log) || path.parent().is_some_and(is_later) {
                return false;
            }
            if !may_come {
                return true;
            }
            std::thread::sleep(Duration::from_millis(5));
        }
    }

    /// Sleeps until a new write would get a later change time than the last one, so that readers
    /// notice it. Most file systems count in ticks of up to 10 ms, and some in one or two seconds.
    pub fn wait_for_next_tick(&self) {
        let time = self.changed.duration_since(UNIX_EPOCH).unwrap_or_default();
        let whole_seconds = match time.subsec_nanos() {
            0 => 2 - time.as_secs() % 2,
            _ => 0,
        };
        let tick = Duration::from_secs(whole_seconds) + Duration::from_millis(15);
        std::thread::sleep(tick.saturating_sub(self.changed.elapsed().unwrap_or_default()));
    }
}

impl From<Metadata> for Fingerprint {
    fn from(file: Metadata) -> Self {
        let modified = file.modified().unwrap_or(UNIX_EPOCH);
        #[cfg(unix)]
        let (id, changed) = {
            use std::os::unix::fs::MetadataExt;
            let changed = Duration::new(file.ctime().max(0) as u64, file.ctime_nsec() as u32);
            (FileId(file.dev(), file.ino()), UNIX_EPOCH + changed)
        };
        // Elsewhere an open file cannot be replaced.
        #[cfg(not(unix))]
        let (id, changed) = (FileId::default(), modified);
        Self { id, size: file.len(), modified, changed }
    }
}

pub fn file_id(path: &Path) -> Option<FileId> {
    Fingerprint::of(path).ok().map(|file| file.id)
}

pub fn is_missing(path: &Path) -> bool {
    FileState::of(path).is_ok_and(|state| state == FileState::Missing)
}

/// `-journal` is the log of a database that is not yet in WAL mode.
pub fn has_log(real_path: &Path) -> bool {
    let is_filled =
        |suffix| with_suffix(real_path, suffix).metadata().is_ok_and(|log| log.len() > 0);
    is_filled("-wal") || is_filled("-journal")
}

pub fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

pub fn may_write(path: &Path) -> bool {
    #[cfg(unix)]
    return rustix::fs::access(path, rustix::fs::Access::WRITE_OK).is_ok();
    #[cfg(not(unix))]
    return path.metadata().is_ok_and(|file| !file.permissions().readonly());
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_log_whose_change_time_comes_late_is_no_sign_of_overwriting() {
        let folder = tempfile::tempdir().unwrap();
        let (path, log) = (folder.path().join("a.db"), folder.path().join("a.db-wal"));
        std::fs::write(&path, "old").unwrap();
        std::fs::write(&log, "").unwrap();
        let before = Fingerprint::of(&path).unwrap();
        Fingerprint::of(&log).unwrap().wait_for_next_tick();
        std::fs::write(&path, "newer").unwrap();
        let now = Fingerprint::of(&path).unwrap();
        assert!(now.was_overwritten_since(&before, &path));

        std::thread::scope(|scope| {
            let verdict = scope.spawn(|| now.was_overwritten_since(&before, &path));
            std::thread::sleep(Duration::from_millis(20));
            std::fs::write(&log, "").unwrap();
            assert!(!verdict.join().unwrap());
        });
    }
}
