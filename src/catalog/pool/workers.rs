//! The threads that do database work for async servers, behind a bounded queue.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use tokio::sync::oneshot;

use super::backlog::Backlog;
use crate::catalog::session::{Catalog, Session};
use crate::model::{Code, Fault, Result};

const DATABASE_TIME: Duration = Duration::from_secs(2);
const QUEUE_LENGTH: usize = 1024;
/// Work that joins a short queue is patient, so that a hiccup of the machine refuses nobody. Work
/// that joins a long one gives up soon, which is what lets a backlog clear quickly.
const SHORT_QUEUE: usize = 64;
const WAIT_IN_SHORT_QUEUE: Duration = Duration::from_secs(3);
const WAIT_IN_LONG_QUEUE: Duration = Duration::from_millis(400);
const WAIT_IN_FRONT: Duration = Duration::from_secs(30);
const WATCH_EVERY: Duration = Duration::from_millis(100);

/// Called with the catalog to do the work, or without it to turn the work away.
type Work = Box<dyn FnOnce(Option<&Catalog>) + Send>;

/// Where work joins the queue.
enum Place {
    Front,
    Back,
}

#[derive(Default)]
struct Queue {
    /// Each with the time at which it gives up.
    waiting: VecDeque<(Instant, Work)>,
    idle_threads: usize,
    is_closed: bool,
}

struct Shared {
    catalog: Catalog,
    queue: Mutex<Queue>,
    backlog: Arc<Backlog>,
    work_arrived: Condvar,
    closing: Condvar,
}

pub struct Workers {
    shared: Arc<Shared>,
    threads: Vec<JoinHandle<()>>,
}

impl Workers {
    pub fn start(catalog: Catalog, count: u32) -> std::io::Result<Self> {
        let (queue, backlog, work_arrived, closing) = Default::default();
        let mut workers = Self {
            shared: Arc::new(Shared { catalog, queue, backlog, work_arrived, closing }),
            threads: Vec::new(),
        };
        let roles = std::iter::repeat_n(("database", Shared::work as fn(&Shared)), count as usize);
        for (name, role) in roles.chain([("watcher", Shared::watch as fn(&Shared))]) {
            let shared = workers.shared.clone();
            workers
                .threads
                .push(std::thread::Builder::new().name(name.into()).spawn(move || role(&shared))?);
        }
        Ok(workers)
    }

    pub fn catalog(&self) -> &Catalog {
        &self.shared.catalog
    }

    pub fn waiting(&self) -> usize {
        self.shared.queue().waiting.len()
    }

    /// Runs `read` on one snapshot within the time limit, or answers that the server is busy.
    pub async fn read<T: Send + 'static>(
        &self,
        read: impl Fn(&Session<'_>) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        self.read_from(Place::Back, read).await
    }

    /// For a register's staff, who must not wait behind the public.
    pub async fn read_first<T: Send + 'static>(
        &self,
        read: impl Fn(&Session<'_>) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        self.read_from(Place::Front, read).await
    }

    async fn read_from<T: Send + 'static>(
        &self,
        place: Place,
        read: impl Fn(&Session<'_>) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let (sender, receiver) = oneshot::channel();
        let backlog = self.shared.backlog.clone();
        self.shared.submit(
            place,
            Box::new(move |catalog| {
                if !sender.is_closed() {
                    let run = |catalog: &Catalog| {
                        catalog.read_within(Some(DATABASE_TIME), |session| {
                            read(session).inspect_err(|fault| session.note_damage(fault))
                        })
                    };
                    let result = catalog.map_or_else(|| Err(busy()), run);
                    let _ = sender.send((result, backlog.add()));
                }
            }),
        )?;
        let (result, _counted) =
            receiver.await.map_err(|_| Fault::internal("a database thread panicked"))?;
        result
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        self.shared.queue().is_closed = true;
        self.shared.work_arrived.notify_all();
        self.shared.closing.notify_all();
        self.threads.drain(..).for_each(|thread| drop(thread.join()));
    }
}

impl Shared {
    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn submit(self: &Arc<Self>, place: Place, work: Work) -> Result<()> {
        let mut queue = self.queue();
        let now = Instant::now();
        match (place, queue.waiting.len()) {
            (Place::Front, _) => queue.waiting.push_front((now + WAIT_IN_FRONT, work)),
            (_, ..SHORT_QUEUE) => queue.waiting.push_back((now + WAIT_IN_SHORT_QUEUE, work)),
            (_, ..QUEUE_LENGTH) => queue.waiting.push_back((now + WAIT_IN_LONG_QUEUE, work)),
            _ => return Err(busy()),
        }
        let needs_waking = queue.idle_threads >= queue.waiting.len();
        drop(queue);
        if needs_waking {
            // The woken thread may take this core. As a task, this comes after the other requests
            // that are ready, so the thread does them all in one turn.
            let shared = self.clone();
            tokio::spawn(async move { shared.work_arrived.notify_one() });
        }
        Ok(())
    }

    fn next(&self) -> Option<(Instant, Work)> {
        let mut queue = self.queue();
        queue.idle_threads += 1;
        let waited = self
            .work_arrived
            .wait_while(queue, |queue| queue.waiting.is_empty() && !queue.is_closed);
        let mut queue = waited.unwrap_or_else(PoisonError::into_inner);
        queue.idle_threads -= 1;
        queue.waiting.pop_front()
    }

    fn work(&self) {
        while let Some((gives_up, work)) = self.next() {
            let catalog = (Instant::now() < gives_up).then_some(&self.catalog);
            // The caller learns of a panic from its dropped channel, and the thread lives on.
            let _ = catch_unwind(AssertUnwindSafe(|| work(catalog)));
            self.backlog.wait_while_long();
        }
    }

    /// Looks for changes to the database, and turns away work that has waited too long.
    fn watch(&self) {
        let mut last_error = None;
        loop {
            let waited = self
                .closing
                .wait_timeout_while(self.queue(), WATCH_EVERY, |queue| !queue.is_closed);
            let (mut queue, _) = waited.unwrap_or_else(PoisonError::into_inner);
            if queue.is_closed {
                return;
            }
            let now = Instant::now();
            let stale: VecDeque<_>;
            (stale, queue.waiting) =
                queue.waiting.drain(..).partition(|(gives_up, _)| *gives_up <= now);
            drop(queue);
            stale.into_iter().for_each(|(_, work)| work(None));

            let error = self.catalog.refresh().err().map(|error| error.to_string());
            if let Some(error) = error.as_ref().filter(|_| error != last_error) {
                log::error!("{error}");
            } else if error.is_none() && last_error.is_some() {
                log::warn!("The database can be read again.");
            }
            last_error = error;
        }
    }
}

fn busy() -> Fault {
    Fault::new(Code::Unavailable, "The server is too busy.").hint("Try again in a second.")
}
