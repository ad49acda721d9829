//! A server's sentence model works on one thread behind a short queue. It holds no database thread
//! meanwhile, so a flood of suggestions cannot hold up other requests.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{SyncSender, sync_channel};

use tokio::sync::oneshot;

use super::candidates::Candidates;
use super::order::{ModelRanker, Suggestions};
use crate::model::{Code, Fault, Result};
use crate::search::embedding::SentenceModel;

const QUEUE_LENGTH: usize = 16;

type Job = (Candidates, oneshot::Sender<Result<Suggestions>>);

#[derive(Clone)]
pub struct Suggester {
    /// `None` without a model.
    queue: Option<SyncSender<Job>>,
}

impl Suggester {
    pub fn start(model: Option<SentenceModel>, cache_bytes: u64) -> std::io::Result<Self> {
        let Some(model) = model else { return Ok(Self { queue: None }) };
        let ranker = ModelRanker::new(model, cache_bytes);
        let (queue, jobs) = sync_channel::<Job>(QUEUE_LENGTH);
        std::thread::Builder::new().name("model".into()).spawn(move || {
            for (candidates, reply) in jobs.into_iter().filter(|(_, reply)| !reply.is_closed()) {
                // The caller learns of a panic from its dropped channel, and the thread lives on.
                let _ = catch_unwind(AssertUnwindSafe(|| {
                    reply.send(ranker.order(&candidates)).is_ok()
                }));
            }
        })?;
        Ok(Self { queue: Some(queue) })
    }

    pub async fn order(&self, candidates: Candidates) -> Result<Suggestions> {
        let Some(queue) = &self.queue else { return Ok(candidates.by_words()) };
        let (reply, ordered) = oneshot::channel();
        queue.try_send((candidates, reply)).map_err(|_| {
            Fault::new(Code::Unavailable, "Too many suggestions are waiting for the model.")
                .hint("Try again in a few seconds.")
        })?;
        ordered.await.map_err(|_| Fault::internal("the model's thread panicked"))?
    }
}
