//! Follows whatever file has the database's name, however it is written, replaced or deleted.
//! docs/architecture.md has the reasoning.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError, RwLock};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, ensure};

use super::access::Way;
use super::errors::{IS_FOLDER, NONE_YET, explain};
use super::file_state::{FileState, acts_for_owner, has_log, is_new};
use super::opening::Opening;
use super::read::Snapshot;
use crate::deadline::is_late;
use crate::model::{Fault, Outcome};

const READ_ATTEMPTS: u32 = 20;
/// How long reads wait for a file that is being put in place, before they are refused.
const PATIENCE: Duration = Duration::from_millis(600);
const PAUSE: Duration = Duration::from_millis(10);
/// An unreadable file that has not changed is tried this often.
const RETRY_EVERY: Duration = Duration::from_secs(2);
/// A file that another program overwrites must be left alone this long, and is then checked.
const SETTLED_AFTER: Duration = Duration::from_millis(50);
const CHECK_FOR: Duration = Duration::from_millis(300);

pub struct Store {
    path: PathBuf,
    connections: u32,
    /// Or why the file cannot be read.
    current: RwLock<Result<Arc<Opening>, String>>,
    /// Held while the file is opened anew.
    last_try: Mutex<Try>,
}

struct Try {
    file: Option<FileState>,
    at: Instant,
}

impl Store {
    pub fn open(path: &Path, connections: u32) -> Result<Self> {
        let last_try = Try { file: None, at: Instant::now() }.into();
        let store =
            Self { path: path.into(), connections, current: Err(String::new()).into(), last_try };
        store.reopen(None, Duration::ZERO, false)?;
        Ok(store)
    }

    fn current(&self) -> Outcome<Arc<Opening>> {
        self.current
            .read()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()
            .map_err(Fault::unreadable)
    }

    /// Whether the data can be read, as far as is known without reading it.
    pub fn health(&self) -> Outcome<()> {
        self.current()?.damage.get().map_or(Ok(()), |cause| Err(Fault::unreadable(cause)))
    }

    /// Counts against `health` until the file changes.
    pub fn note_damage(&self, cause: String) {
        if let Ok(opening) = self.current() {
            opening.damage.get_or_init(|| cause);
        }
    }

    /// Looks at the file, and opens it anew if that is called for.
    pub fn refresh(&self) -> Outcome<()> {
        let is_worth_a_try = || {
            let last = self.last_try.lock().unwrap_or_else(PoisonError::into_inner);
            last.file != FileState::of(&self.path).ok() || last.at.elapsed() > RETRY_EVERY
        };
        match self.current() {
            Ok(opening) if opening.is_current() => Ok(()),
            Ok(opening) => self.reopen(Some(&opening), PATIENCE, false).map(drop),
            Err(_) if is_worth_a_try() => self.reopen(None, Duration::ZERO, false).map(drop),
            Err(fault) => Err(fault),
        }
    }

    /// Runs `read` on one snapshot, and again if the file changed under it.
    pub fn read<T, E: From<Fault>>(
        &self,
        limit: Option<Duration>,
        read: impl Fn(Snapshot<'_>, &Opening) -> Result<T, E>,
    ) -> Result<T, E> {
        self.until_intact(limit.is_none(), |opening| {
            opening.read(limit, |snapshot| read(snapshot, opening))
        })
    }

    /// Writes a consistent, compact copy.
    pub fn copy_to(&self, file: &Path) -> Result<()> {
        self.until_intact(true, |opening| opening.copy_to(file))
    }

    fn until_intact<T, E: From<Fault>>(
        &self,
        may_be_long: bool,
        work: impl Fn(&Opening) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut opening = self.current()?;
        for attempt in 1..=READ_ATTEMPTS {
            let result = work(&opening);
            if opening.is_intact() {
                return result;
            }
            opening = self.reopen(Some(&opening), PATIENCE, may_be_long && attempt > 1)?;
        }
        Err(Fault::unreadable("the database keeps changing. Try again when it is written less.")
            .into())
    }

    /// Replaces `stale`, unless another thread has done so.
    fn reopen(
        &self,
        stale: Option<&Arc<Opening>>,
        patience: Duration,
        wants_lock: bool,
    ) -> Outcome<Arc<Opening>> {
        let mut last_try = self.last_try.lock().unwrap_or_else(PoisonError::into_inner);
        if stale
            .is_some_and(|stale| !self.current().is_ok_and(|current| Arc::ptr_eq(stale, &current)))
        {
            return self.current();
        }
        let (started, mut attempts) = (Instant::now(), 1..READ_ATTEMPTS);
        let opened = loop {
            let (file, before) = (FileState::of(&self.path).ok(), last_try.file);
            let opened = self.try_open(before, wants_lock);
            *last_try = Try { file, at: Instant::now() };
            let has_changed = FileState::of(&self.path).ok() != file;
            match opened {
                Ok(opening) if opening.is_intact() => break Ok(Arc::new(opening)),
                _ if started.elapsed() < patience => std::thread::sleep(PAUSE),
                // An upgrade changes the file too, and may take long.
                Ok(_) if attempts.next().is_some() => {}
                Err(_) if has_changed && before.is_none() && attempts.next().is_some() => {}
                Ok(_) => break Err(anyhow!("it keeps changing.")),
                Err(error) => break Err(error),
            }
        };
        let opened = opened.map_err(|error| {
            format!("cannot open the database {}: {}", self.path.display(), explain(&error))
        });
        let replaced = std::mem::replace(
            &mut *self.current.write().unwrap_or_else(PoisonError::into_inner),
            opened,
        );
        drop(replaced);
        self.current()
    }

    /// `before` is the file that had this name at the last look.
    fn try_open(&self, before: Option<FileState>, wants_lock: bool) -> Result<Opening> {
        ensure!(!self.path.is_dir(), IS_FOLDER);
        ensure!(!is_new(&self.path), NONE_YET);
        // In this order: a log that is gone by the second look has changed the file since the first.
        let (file, real_path) = (FileState::of(&self.path)?, self.path.canonicalize()?);
        let has_log = has_log(&real_path);
        let is_same_file = before.map(|before| before.identity == file.identity);
        let (way, is_suspect) = match (has_log, is_same_file) {
            // The log may be that of the file which this one replaced.
            (true, Some(false)) => (Way::Unlocked, true),
            _ if wants_lock && is_same_file == Some(true) && acts_for_owner(&real_path) => {
                (Way::Locked, false)
            }
            (true, _) => (Way::ThroughLog, false),
            (false, Some(true)) => (Way::Unlocked, !file.was_written_by_sqlite(&real_path)),
            (false, _) => (Way::Unlocked, false),
        };
        if is_suspect {
            std::thread::sleep(SETTLED_AFTER.saturating_sub(file.age()));
            ensure!(FileState::of(&self.path)? == file, "another program is writing it.");
        }
        let opening = Opening::new(&self.path, file, has_log, way, self.connections)?;
        if is_suspect {
            opening
                .read(Some(CHECK_FOR), check_while_there_is_time)
                .context("it is half-written or damaged")?;
        }
        Ok(opening)
    }
}

fn check_while_there_is_time(snapshot: Snapshot<'_>) -> Result<()> {
    let check = || {
        snapshot.releases()?.iter().try_for_each(|release| snapshot.verify_release(release))?;
        snapshot.verify_file()
    };
    check().or_else(|error| if is_late() { Ok(()) } else { Err(error) })
}
