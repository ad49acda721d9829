//! Puts the candidates in their final order, by their votes alone or together with the model.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Serialize;

use super::candidates::{Candidate, Candidates};
use crate::model::{Fault, Result};
use crate::search::embedding::{Embedding, SentenceModel};
use crate::util::byte_cache::ByteCache;

/// Fewer votes than this come from a stray prefix or typo.
const FEWEST_VOTES: f64 = 0.06;
/// The most that votes add to the model's cosine.
const WEIGHT_OF_VOTES: f64 = 0.4;
/// Unrelated texts have a cosine below this.
const LOWEST_SCORE: f64 = 0.2;
/// One word gives about one vote, and may mean anything: "natural language" is not about ecology.
const LIKELY_VOTES: f64 = 1.2;
/// Of the best element's votes. A long text has a few words for many elements.
const LIKELY_SHARE: f64 = 0.5;
/// It takes both votes and a similar meaning, or a very similar meaning.
const LIKELY_SCORE: f64 = 0.7;

#[derive(Serialize, JsonSchema)]
pub enum SuggestionMethod {
    #[serde(rename = "words")]
    Words,
    #[serde(rename = "words+model")]
    WordsAndModel,
}

#[derive(Serialize, JsonSchema)]
pub struct SuggestionMeta {
    /// `words+model` if the server has a sentence model, and that is ready.
    pub method: SuggestionMethod,
    /// The locale that the text was read in.
    pub locale: String,
    pub returned: usize,
}

pub struct Suggestions {
    /// A JSON array, the best first.
    pub elements: Vec<u8>,
    pub meta: SuggestionMeta,
}

impl Candidates {
    pub fn by_words(&self) -> Suggestions {
        let most = self.elements.first().map_or(0.0, |best| best.votes);
        let fewest =
            if self.only_likely { LIKELY_VOTES.max(LIKELY_SHARE * most) } else { FEWEST_VOTES };
        let voted = self.elements.iter().filter(|it| it.votes >= fewest);
        self.suggestions(voted, SuggestionMethod::Words)
    }

    fn suggestions<'a>(
        &self,
        best_first: impl Iterator<Item = &'a Candidate>,
        method: SuggestionMethod,
    ) -> Suggestions {
        let shown: Vec<_> = best_first.take(self.limit).map(|it| &it.json[..]).collect();
        let meta = SuggestionMeta { method, locale: self.locale.clone(), returned: shown.len() };
        Suggestions { elements: [b"[", &shown.join(&b',')[..], b"]"].concat(), meta }
    }
}

/// A sentence model, and the vectors that it has made of elements.
pub struct ModelRanker {
    model: SentenceModel,
    /// By the element's text, so releases and editions share the vectors of what they share.
    vectors: ByteCache<String, Embedding>,
}

impl ModelRanker {
    pub fn new(model: SentenceModel, cache_bytes: u64) -> Self {
        Self { model, vectors: ByteCache::new(cache_bytes, 1) }
    }

    /// Of an element's text. It is kept.
    pub fn vector_of(&self, text: &String) -> Result<Arc<Embedding>> {
        self.vectors.get_or_make(text, || self.model.embed(text).map_err(Fault::internal))
    }

    pub fn has_read(&self, candidates: &Candidates) -> bool {
        candidates.elements.iter().all(|element| self.vectors.get(&element.text).is_some())
    }

    pub fn order(&self, candidates: &Candidates) -> Result<Suggestions> {
        let asked = self.model.embed(&candidates.text).map_err(Fault::internal)?;
        // Votes count as a share of the best element's, unless even that has less than one.
        let most_votes = candidates.elements.first().map_or(1.0, |it| it.votes.max(1.0));
        let mut scored = Vec::new();
        for element in &candidates.elements {
            let vector = self.vector_of(&element.text)?;
            let similarity = f64::from(asked.similarity(&vector));
            scored.push((similarity + WEIGHT_OF_VOTES * element.votes / most_votes, element));
        }
        let lowest = if candidates.only_likely { LIKELY_SCORE } else { LOWEST_SCORE };
        scored.retain(|(score, _)| *score >= lowest);
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        Ok(candidates.suggestions(scored.iter().map(|it| it.1), SuggestionMethod::WordsAndModel))
    }
}
