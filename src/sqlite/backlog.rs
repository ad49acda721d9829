//! Back-pressure for the database threads. They pause while many results wait to be sent, because
//! each result holds memory until then.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

const LONG: usize = 16;
/// Callers that take longer are no longer counted, so that stuck ones cannot hold up the rest.
const PATIENCE: Duration = Duration::from_millis(50);

/// Counts the results that are ready, and that their callers have not picked up.
#[derive(Default)]
pub struct Backlog {
    count: Mutex<usize>,
    shrunk: Condvar,
}

/// Travels with a result, and counts until it is dropped.
pub struct Counted(Arc<Backlog>);

impl Backlog {
    pub fn add(self: Arc<Self>) -> Counted {
        *self.count() += 1;
        Counted(self)
    }

    pub fn wait_while_long(&self) {
        let waited = self.shrunk.wait_timeout_while(self.count(), PATIENCE, |count| *count >= LONG);
        let (mut count, wait) = waited.unwrap_or_else(PoisonError::into_inner);
        if wait.timed_out() {
            *count = 0;
        }
    }

    fn count(&self) -> MutexGuard<'_, usize> {
        self.count.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        let mut count = self.0.count();
        *count = count.saturating_sub(1);
        // Not sooner, so that a woken thread has room for several results.
        if *count == LONG / 4 {
            drop(count);
            self.0.shrunk.notify_all();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_that_nobody_picks_up_are_waited_for_only_once() {
        let backlog = Arc::new(Backlog::default());
        let mut stuck: Vec<_> = (1..LONG).map(|_| backlog.clone().add()).collect();
        backlog.wait_while_long();
        assert_eq!(*backlog.count(), LONG - 1);

        stuck.push(backlog.clone().add());
        backlog.wait_while_long();
        assert_eq!(*backlog.count(), 0);
        drop(stuck);
        assert_eq!(*backlog.count(), 0);
    }
}
