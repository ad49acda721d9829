//! The catalog as an async server uses it: reads run on database threads, and one more thread
//! follows what other programs write.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread::JoinHandle;
use std::time::Duration;

use crate::catalog::session::{Catalog, Session};
use crate::model::{Code, Fault, Result};
use crate::sqlite::executor::{DATABASE_TIME, Executor, Place};

const WATCH_EVERY: Duration = Duration::from_millis(100);

/// Work that joins a short queue is patient, so that a hiccup of the machine refuses nobody. Work
/// that joins a long one gives up soon, which is what lets a backlog clear quickly.
fn patience(ahead: usize) -> Option<Duration> {
    match ahead {
        ..64 => Some(Duration::from_secs(3)),
        64..1024 => Some(Duration::from_millis(400)),
        _ => None,
    }
}

pub struct Workers {
    catalog: Arc<Catalog>,
    executor: Executor,
    stop_watching: Sender<()>,
    watcher: Option<JoinHandle<()>>,
}

impl Workers {
    pub fn start(catalog: Catalog, threads: u32) -> std::io::Result<Self> {
        let busy =
            Fault::new(Code::Unavailable, "The server is too busy.").hint("Try again in a second.");
        let executor = Executor::start("database", threads, patience, busy)?;
        let catalog = Arc::new(catalog);
        let (stop_watching, stop) = channel();
        let watched = catalog.clone();
        let watcher = std::thread::Builder::new()
            .name("watcher".into())
            .spawn(move || watch(&watched, &stop))?;
        Ok(Self { catalog, executor, stop_watching, watcher: Some(watcher) })
    }

    pub fn catalog(&self) -> &Catalog {
        &self.catalog
    }

    pub fn waiting(&self) -> usize {
        self.executor.waiting()
    }

    /// Runs `read` on one snapshot within the time limit, or answers that the server is busy.
    pub fn read<T: Send + 'static>(
        &self,
        read: impl Fn(&Session<'_>) -> Result<T> + Send + 'static,
    ) -> impl Future<Output = Result<T>> {
        self.read_from(Place::Back, read)
    }

    pub fn read_from<T: Send + 'static>(
        &self,
        place: Place,
        read: impl Fn(&Session<'_>) -> Result<T> + Send + 'static,
    ) -> impl Future<Output = Result<T>> {
        let catalog = self.catalog.clone();
        let work = move || {
            catalog.read_within(Some(DATABASE_TIME), |session| {
                read(session).inspect_err(|fault| session.note_damage(fault))
            })
        };
        self.executor.run(place, Box::new(work))
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        let _ = self.stop_watching.send(());
        self.watcher.take().map(JoinHandle::join);
    }
}

fn watch(catalog: &Catalog, stop: &Receiver<()>) {
    let mut last_error = None;
    while stop.recv_timeout(WATCH_EVERY) == Err(RecvTimeoutError::Timeout) {
        let error = catalog.refresh().err().map(|error| error.to_string());
        if let Some(error) = error.as_ref().filter(|_| error != last_error) {
            log::error!("{error}");
        } else if error.is_none() && last_error.is_some() {
            log::warn!("The database can be read again.");
        }
        last_error = error;
    }
}
