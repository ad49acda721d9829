//! Request coalescing: equal requests that arrive together share one database read and its result.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tokio::sync::OnceCell;

type Results<K, V> = HashMap<K, Arc<OnceCell<V>>>;

pub struct InFlight<K, V>(Mutex<Results<K, V>>);

impl<K: Clone + Eq + Hash, V: Clone> InFlight<K, V> {
    pub fn new() -> Self {
        Self(Mutex::default())
    }

    /// If the caller whose work runs goes away, one that waits runs its own.
    pub async fn share(&self, key: &K, work: impl Future<Output = V>) -> V {
        let result = self.results().entry(key.clone()).or_default().clone();
        let _leaving = Leaving { flights: self, key, result: &result };
        result.get_or_init(|| work).await.clone()
    }

    fn results(&self) -> MutexGuard<'_, Results<K, V>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// However a caller leaves, later ones start anew, so nothing stays behind.
struct Leaving<'a, K: Clone + Eq + Hash, V: Clone> {
    flights: &'a InFlight<K, V>,
    key: &'a K,
    result: &'a Arc<OnceCell<V>>,
}

impl<K: Clone + Eq + Hash, V: Clone> Drop for Leaving<'_, K, V> {
    fn drop(&mut self) {
        let mut results = self.flights.results();
        if results.get(self.key).is_some_and(|listed| Arc::ptr_eq(listed, self.result)) {
            results.remove(self.key);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::pin::pin;
    use std::task::{Context, Poll, Waker};

    use super::*;

    #[test]
    fn one_that_joins_gets_the_result_of_the_first_and_one_that_comes_later_its_own() {
        let (flights, context) = (InFlight::new(), &mut Context::from_waker(Waker::noop()));
        let (sender, receiver) = tokio::sync::oneshot::channel();
        let mut first = pin!(flights.share(&"key", async { receiver.await.unwrap() }));
        let mut joined = pin!(flights.share(&"key", async { 2 }));
        assert!(
            first.as_mut().poll(context).is_pending() && joined.as_mut().poll(context).is_pending()
        );
        sender.send(1).unwrap();
        assert_eq!([first.poll(context), joined.poll(context)], [Poll::Ready(1); 2]);
        assert_eq!(pin!(flights.share(&"key", async { 3 })).poll(context), Poll::Ready(3));
        assert!(flights.results().is_empty());
    }
}
