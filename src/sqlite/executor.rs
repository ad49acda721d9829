//! Runs blocking work for an async server, on threads of its own and behind a bounded queue. Each
//! kind of work has its own executor, so that no kind can hold up another.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use tokio::sync::oneshot;

use super::backlog::Backlog;
use crate::model::{Fault, Result};

/// The time limit of one read.
pub const DATABASE_TIME: Duration = Duration::from_secs(2);
/// For work that is rare, or too important to turn away soon.
pub const LONG_WAIT: Duration = Duration::from_secs(30);

/// How long work may wait for a thread when so many are ahead of it. `None` turns it away at once.
pub type Patience = fn(usize) -> Option<Duration>;

type Work = Box<dyn FnOnce() + Send>;

/// Where work joins the queue.
#[derive(Clone, Copy)]
pub enum Place {
    Front,
    Back,
}

pub struct Executor {
    shared: Arc<Shared>,
    threads: Vec<JoinHandle<()>>,
    patience: Patience,
    /// The answer to work that is turned away.
    busy: Fault,
}

#[derive(Default)]
struct Shared {
    queue: Mutex<Queue>,
    work_arrived: Condvar,
    backlog: Arc<Backlog>,
}

#[derive(Default)]
struct Queue {
    /// Each with its ticket, by which it can be withdrawn.
    waiting: VecDeque<(u64, Work)>,
    last_ticket: u64,
    idle_threads: usize,
    is_closed: bool,
}

impl Executor {
    pub fn start(
        name: &str,
        threads: u32,
        patience: Patience,
        busy: Fault,
    ) -> std::io::Result<Self> {
        let mut executor = Self { shared: Arc::default(), threads: Vec::new(), patience, busy };
        for _ in 0..threads {
            let shared = executor.shared.clone();
            executor
                .threads
                .push(std::thread::Builder::new().name(name.into()).spawn(move || shared.work())?);
        }
        Ok(executor)
    }

    pub fn waiting(&self) -> usize {
        self.shared.queue().waiting.len()
    }

    /// Work that has begun goes on to its end, even if the caller leaves.
    pub async fn run<T: Send + 'static>(
        &self,
        place: Place,
        work: Box<dyn FnOnce() -> Result<T> + Send>,
    ) -> Result<T> {
        let (sender, mut receiver) = oneshot::channel();
        let backlog = self.shared.backlog.clone();
        let work = move || {
            if !sender.is_closed() {
                let _ = sender.send((work(), backlog.add()));
            }
        };
        let (ticket, patience) = self.submit(place, Box::new(work))?;
        let received = match tokio::time::timeout(patience, &mut receiver).await {
            Ok(received) => received,
            Err(_) if self.withdraw(ticket) => return Err(self.busy.clone()),
            Err(_) => receiver.await,
        };
        let (result, _counted) =
            received.map_err(|_| Fault::internal("a worker thread panicked"))?;
        result
    }

    fn submit(&self, place: Place, work: Work) -> Result<(u64, Duration)> {
        let mut queue = self.shared.queue();
        let (position, patience) = match place {
            Place::Front => (0, Some(LONG_WAIT)),
            Place::Back => (queue.waiting.len(), (self.patience)(queue.waiting.len())),
        };
        let patience = patience.ok_or_else(|| self.busy.clone())?;
        queue.last_ticket += 1;
        let ticket = queue.last_ticket;
        queue.waiting.insert(position, (ticket, work));
        let needs_waking = queue.idle_threads >= queue.waiting.len();
        drop(queue);
        if needs_waking {
            // The woken thread may take this core. As a task, this comes after the other requests
            // that are ready, so the thread does them all in one turn.
            let shared = self.shared.clone();
            tokio::spawn(async move { shared.work_arrived.notify_one() });
        }
        Ok((ticket, patience))
    }

    /// Tells whether the work was still waiting.
    fn withdraw(&self, ticket: u64) -> bool {
        let waiting = &mut self.shared.queue().waiting;
        let position = waiting.iter().position(|(listed, _)| *listed == ticket);
        position.and_then(|position| waiting.remove(position)).is_some()
    }
}

impl Drop for Executor {
    fn drop(&mut self) {
        self.shared.queue().is_closed = true;
        self.shared.work_arrived.notify_all();
        self.threads.drain(..).for_each(|thread| drop(thread.join()));
    }
}

impl Shared {
    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn next(&self) -> Option<Work> {
        let mut queue = self.queue();
        queue.idle_threads += 1;
        let waited = self
            .work_arrived
            .wait_while(queue, |queue| queue.waiting.is_empty() && !queue.is_closed);
        let mut queue = waited.unwrap_or_else(PoisonError::into_inner);
        queue.idle_threads -= 1;
        queue.waiting.pop_front().map(|(_, work)| work)
    }

    fn work(&self) {
        while let Some(work) = self.next() {
            // The caller learns of a panic from its dropped channel, and the thread lives on.
            let _ = catch_unwind(AssertUnwindSafe(work));
            self.backlog.wait_while_long();
        }
    }
}

#[cfg(test)]
mod tests {
    use futures_util::future::join;

    use super::*;

    #[test]
    fn work_is_turned_away_when_the_queue_is_full_or_it_has_waited_too_long() {
        let patience = |ahead| (ahead == 0).then_some(Duration::from_millis(200));
        let executor = Executor::start("test", 1, patience, Fault::bad_request("busy")).unwrap();
        let ((begin, begun), (release, released)) =
            (oneshot::channel(), std::sync::mpsc::channel());
        let slow = move || Ok(begin.send(()).map(|()| released.recv().unwrap()).unwrap());
        let others = async {
            begun.await.unwrap();
            let quick = || executor.run(Place::Back, Box::new(|| Ok(())));
            let (waited, refused) = join(quick(), quick()).await;
            assert!(waited.is_err() && refused.is_err() && executor.waiting() == 0);
            release.send("done").unwrap();
        };
        let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build().unwrap();
        let (slow, ()) = runtime.block_on(join(executor.run(Place::Front, Box::new(slow)), others));
        assert_eq!(slow.unwrap(), "done");
    }
}
