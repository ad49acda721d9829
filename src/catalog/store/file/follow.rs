//! Keeps reading whatever file has the database's name, while others write, replace or delete it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError, RwLock};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};

use super::open_database::OpenDatabase;
use crate::catalog::store::read::Snapshot;
use crate::model::Fault;
use crate::sqlite::errors::explain;
use crate::sqlite::file_state::{FileId, FileState, Fingerprint};

/// How often a read or an opening starts again because the file changed under it.
const ATTEMPTS: u32 = 20;
const PAUSE: Duration = Duration::from_millis(10);
/// An unreadable file that has not changed is tried this often.
const RETRY_EVERY: Duration = Duration::from_secs(2);

pub struct Store {
    path: PathBuf,
    connections: u32,
    /// Or why the file cannot be read.
    current: RwLock<Result<Arc<OpenDatabase>, String>>,
    /// Its lock is held while the file is opened again.
    history: Mutex<History>,
}

#[derive(Default)]
struct History {
    last_attempt: Option<(FileState, Instant)>,
    last_opened: Option<Fingerprint>,
    /// A file that must pass a full verification before it is read.
    distrusted: Option<FileId>,
}

impl Store {
    pub fn open(path: &Path, connections: u32) -> Result<Self> {
        let (current, history) = (Err(String::new()).into(), Mutex::default());
        let store = Self { path: path.into(), connections, current, history };
        store.reopen(None, false)?;
        Ok(store)
    }

    fn current(&self) -> Result<Arc<OpenDatabase>, Fault> {
        let current = self.current.read().unwrap_or_else(PoisonError::into_inner);
        current.clone().map_err(Fault::unreadable)
    }

    fn set_current(&self, database: Result<Arc<OpenDatabase>, String>) {
        let mut current = self.current.write().unwrap_or_else(PoisonError::into_inner);
        let replaced = std::mem::replace(&mut *current, database);
        // Closing the old connections can take a moment, and readers need not wait for that.
        drop(current);
        drop(replaced);
    }

    /// Whether the data can be read, as far as is known without reading it.
    pub fn health(&self) -> Result<(), Fault> {
        self.current()?.damage.get().map_or(Ok(()), |cause| Err(Fault::unreadable(cause)))
    }

    /// Looks at the file, and opens it again if it has changed.
    pub fn refresh(&self) -> Result<(), Fault> {
        let was_just_tried = || {
            let history = self.history.lock().unwrap_or_else(PoisonError::into_inner);
            history.last_attempt.is_some_and(|(state, at)| {
                at.elapsed() < RETRY_EVERY
                    && FileState::of(&self.path).is_ok_and(|now| now == state)
            })
        };
        match self.current() {
            Ok(database) if database.is_current() => Ok(()),
            Ok(database) => self.reopen(Some(&database), false).map(drop),
            Err(fault) if was_just_tried() => Err(fault),
            Err(_) => self.reopen(None, false).map(drop),
        }
    }

    /// Runs `read` on one snapshot, and again if the file changed under it.
    pub fn read<T, E: From<Fault>>(
        &self,
        limit: Option<Duration>,
        read: impl Fn(Snapshot<'_>, &OpenDatabase) -> Result<T, E>,
    ) -> Result<T, E> {
        self.repeat_until_good(limit.is_none(), |database| {
            database.read(limit, |snapshot| read(snapshot, database))
        })
    }

    /// Writes a consistent, compact copy.
    pub fn copy_to(&self, file: &Path) -> Result<()> {
        self.repeat_until_good(true, |database| database.copy_to(file))
    }

    /// Frequent writes could spoil a long read every time, so its later attempts take locks.
    fn repeat_until_good<T, E: From<Fault>>(
        &self,
        may_be_long: bool,
        work: impl Fn(&OpenDatabase) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut database = self.current()?;
        for attempt in 1..=ATTEMPTS {
            let result = work(&database);
            if database.reads_are_good() {
                return result;
            }
            database = self.reopen(Some(&database), may_be_long && attempt > 1)?;
        }
        Err(Fault::unreadable("the database keeps changing. Try again when it is written less.")
            .into())
    }

    /// Replaces `stale`, unless another thread has done so.
    fn reopen(
        &self,
        stale: Option<&Arc<OpenDatabase>>,
        wants_locks: bool,
    ) -> Result<Arc<OpenDatabase>, Fault> {
        let mut history = self.history.lock().unwrap_or_else(PoisonError::into_inner);
        if stale.is_none_or(|stale| self.current().is_ok_and(|it| Arc::ptr_eq(stale, &it))) {
            let opened = self.open_when_steady(&mut history, wants_locks);
            self.set_current(opened.map(Arc::new).map_err(|error| {
                format!("cannot open the database {}: {}", self.path.display(), explain(&error))
            }));
        }
        self.current()
    }

    /// A failure counts only if the file held still meanwhile. With a log it may still pass, as when
    /// a writer is just setting up the side files.
    fn open_when_steady(&self, history: &mut History, wants_locks: bool) -> Result<OpenDatabase> {
        let mut failure = anyhow!("it keeps changing.");
        for _ in 0..ATTEMPTS {
            let state = FileState::of(&self.path)?;
            history.last_attempt = Some((state, Instant::now()));
            match self.open_in_state(state, history, wants_locks) {
                Ok(database) if database.reads_are_good() => {
                    (history.last_opened, history.distrusted) = (Some(database.file), None);
                    return Ok(database);
                }
                Ok(_) => {}
                Err(error) => {
                    let may_pass = wants_locks || matches!(state, FileState::Logged(_));
                    if !may_pass && FileState::of(&self.path)? == state {
                        return Err(error);
                    }
                    failure = error;
                }
            }
            std::thread::sleep(PAUSE);
        }
        Err(failure)
    }

    fn open_in_state(
        &self,
        state: FileState,
        history: &mut History,
        wants_locks: bool,
    ) -> Result<OpenDatabase> {
        match (state, history.last_opened) {
            // The next check can wait, and need not do so again for a file that is distrusted.
            (FileState::AtRest(now), _) if history.distrusted == Some(now.id) => {}
            // A copy that is only half done can hold pages of two databases.
            (FileState::AtRest(now), Some(before))
                if now.was_overwritten_since(&before, &self.path) =>
            {
                history.distrusted = Some(now.id);
            }
            // The log may belong to the file that this one replaced.
            (FileState::Logged(now), Some(before)) if now.id != before.id => {
                history.distrusted = Some(now.id);
            }
            _ => {}
        }
        let database = OpenDatabase::open(&self.path, state, wants_locks, self.connections)?;
        if history.distrusted == Some(database.file.id) {
            database
                .read(None, |snapshot| self.verify_all(snapshot))
                .context("it is half-written or damaged")?;
        }
        Ok(database)
    }

    /// Requests wait while small files are verified. A large one takes minutes, so they are refused.
    fn verify_all(&self, snapshot: Snapshot<'_>) -> Result<()> {
        const MOST_ELEMENTS_TO_WAIT_FOR: u64 = 2000;
        let releases = snapshot.releases()?;
        if releases.iter().map(|it| u64::from(it.element_count)).sum::<u64>()
            > MOST_ELEMENTS_TO_WAIT_FOR
        {
            self.set_current(Err("the database was overwritten, and is being verified".into()));
        }
        releases.iter().try_for_each(|release| snapshot.verify_release(release))?;
        snapshot.verify_file()
    }
}
