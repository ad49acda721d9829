//! The time limit of the read that this thread is doing. SQLite and every long loop poll it.

use std::cell::Cell;
use std::time::{Duration, Instant};

thread_local! {
    static DEADLINE: Cell<Option<Instant>> = const { Cell::new(None) };
}

pub fn set(limit: Option<Duration>) {
    DEADLINE.set(limit.map(|limit| Instant::now() + limit));
}

pub fn is_late() -> bool {
    DEADLINE.get().is_some_and(|deadline| Instant::now() >= deadline)
}

/// Runs `work` under a limit of its own. Its time does not count against the read that it is part of.
pub fn with_own_limit<T>(limit: Duration, work: impl FnOnce() -> T) -> T {
    let (deadline, started) = (DEADLINE.get(), Instant::now());
    set(deadline.and(Some(limit)));
    let result = work();
    DEADLINE.set(deadline.map(|deadline| deadline + started.elapsed()));
    result
}
