//! A server's sentence model works on one thread behind a short queue. It holds no database thread
//! meanwhile, so a flood of suggestions cannot hold up other requests.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::candidates::Candidates;
use super::order::{ModelRanker, Suggestions};
use crate::model::{Code, Fault, Result};
use crate::search::embedding::SentenceModel;
use crate::sqlite::executor::{Executor, Place};

const QUEUE_LENGTH: usize = 16;

/// It holds nothing if there is no model.
#[derive(Clone)]
pub struct Suggester(Option<Arc<Model>>);

struct Model {
    executor: Executor,
    ranker: Arc<ModelRanker>,
    is_warming_up: AtomicBool,
}

impl Suggester {
    pub fn start(model: Option<SentenceModel>, cache_bytes: u64) -> std::io::Result<Self> {
        let Some(model) = model else { return Ok(Self(None)) };
        let busy = Fault::new(Code::Unavailable, "Too many suggestions are waiting for the model.")
            .hint("Try again in a few seconds.");
        let patience = |ahead| (ahead < QUEUE_LENGTH).then_some(Duration::MAX);
        let executor = Executor::start("model", 1, patience, busy)?;
        let ranker = ModelRanker::new(model, cache_bytes).into();
        Ok(Self(Some(Model { executor, ranker, is_warming_up: false.into() }.into())))
    }

    pub async fn order(&self, candidates: Candidates) -> Result<Suggestions> {
        let is_ready = |model: &&Arc<Model>| {
            !model.is_warming_up.load(Ordering::Relaxed) || model.ranker.has_read(&candidates)
        };
        let Some(model) = self.0.as_ref().filter(is_ready) else {
            return Ok(candidates.by_words());
        };
        let ranker = model.ranker.clone();
        model.executor.run(Place::Back, Box::new(move || ranker.order(&candidates))).await
    }

    /// The future has the model read these texts of elements. From this call until it ends, a suggestion
    /// that would have to wait for some comes from words alone.
    pub fn warm_up<T: Future<Output = Result<Vec<String>>>>(
        &self,
        texts: T,
    ) -> impl Future<Output = ()> + use<T> {
        let model = self.0.clone();
        model.iter().for_each(|model| model.is_warming_up.store(true, Ordering::Relaxed));
        async move {
            let Some(model) = model else { return };
            let read_all = async {
                // One at a time, so that requests get their turns in between.
                for text in texts.await? {
                    let ranker = model.ranker.clone();
                    let read = Box::new(move || ranker.vector_of(&text).map(drop));
                    model.executor.run(Place::Back, read).await?;
                }
                Ok::<_, Fault>(())
            };
            if let Err(fault) = read_all.await {
                log::warn!("the model could not read the elements ahead of time: {fault}");
            }
            model.is_warming_up.store(false, Ordering::Relaxed);
        }
    }
}
