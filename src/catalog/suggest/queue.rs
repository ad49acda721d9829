//! A server's sentence model works on one thread behind a short queue. It holds no database thread
//! meanwhile, so a flood of suggestions cannot hold up other requests.

use std::sync::Arc;
use std::time::Duration;

use super::candidates::Candidates;
use super::order::{ModelRanker, Suggestions};
use crate::model::{Code, Fault, Result};
use crate::search::embedding::SentenceModel;
use crate::sqlite::executor::{Executor, Place};

const QUEUE_LENGTH: usize = 16;

/// It holds nothing if there is no model.
#[derive(Clone)]
pub struct Suggester(Option<(Arc<Executor>, Arc<ModelRanker>)>);

impl Suggester {
    pub fn start(model: Option<SentenceModel>, cache_bytes: u64) -> std::io::Result<Self> {
        let Some(model) = model else { return Ok(Self(None)) };
        let busy = Fault::new(Code::Unavailable, "Too many suggestions are waiting for the model.")
            .hint("Try again in a few seconds.");
        let patience = |ahead| (ahead < QUEUE_LENGTH).then_some(Duration::MAX);
        let executor = Executor::start("model", 1, patience, busy)?;
        Ok(Self(Some((executor.into(), ModelRanker::new(model, cache_bytes).into()))))
    }

    pub async fn order(&self, candidates: Candidates) -> Result<Suggestions> {
        let Some((executor, ranker)) = &self.0 else { return Ok(candidates.by_words()) };
        let ranker = ranker.clone();
        executor.run(Place::Back, Box::new(move || ranker.order(&candidates))).await
    }
}
