//! One stage of a long job on a second thread, so that an import uses two cores.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::Scope;

/// Items cross in batches, because waking a thread costs more than most items do.
const BATCH_ITEMS: usize = 1024;
const BATCH_BYTES: usize = 4 << 20;

/// Results come back in order, one batch late, so at most two batches are held.
pub struct SecondThread<In, Out> {
    batch: Vec<In>,
    batch_bytes: usize,
    to_stage: Sender<Vec<In>>,
    from_stage: Receiver<Vec<Out>>,
    is_working: bool,
}

impl<In: Send, Out: Send> SecondThread<In, Out> {
    pub fn start<'scope>(
        scope: &'scope Scope<'scope, '_>,
        mut stage: impl FnMut(In) -> Out + Send + 'scope,
    ) -> Self
    where
        In: 'scope,
        Out: 'scope,
    {
        let ((to_stage, inputs), (outputs, from_stage)) = (channel::<Vec<In>>(), channel());
        scope.spawn(move || {
            inputs.iter().try_for_each(|batch| {
                outputs.send(batch.into_iter().map(&mut stage).collect()).ok()
            })
        });
        Self { batch: Vec::new(), batch_bytes: 0, to_stage, from_stage, is_working: false }
    }

    /// `bytes` is about what the item holds. Gives the results that are now due, if any.
    pub fn push(&mut self, item: In, bytes: usize) -> Vec<Out> {
        self.batch.push(item);
        self.batch_bytes += bytes;
        let is_full = self.batch.len() >= BATCH_ITEMS || self.batch_bytes >= BATCH_BYTES;
        if is_full { self.exchange() } else { Vec::new() }
    }

    /// Gives the remaining results.
    pub fn finish(mut self) -> Vec<Out> {
        let mut results = self.exchange();
        results.extend(self.exchange());
        results
    }

    /// The channels fail only if the stage panicked, which its scope then reports.
    fn exchange(&mut self) -> Vec<Out> {
        self.batch_bytes = 0;
        let _ = self.to_stage.send(std::mem::take(&mut self.batch));
        if std::mem::replace(&mut self.is_working, true) {
            self.from_stage.recv().unwrap_or_default()
        } else {
            Vec::new()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn large_items_do_not_wait_for_a_full_batch() {
        std::thread::scope(|threads| {
            let mut doubler = SecondThread::start(threads, |n: u32| n * 2);
            assert!(doubler.push(1, BATCH_BYTES).is_empty());
            assert_eq!(doubler.push(2, BATCH_BYTES), [2]);
            assert!(doubler.push(3, 1).is_empty());
            assert_eq!(doubler.finish(), [4, 6]);
        });
    }
}
