//! The index terms to read for one word of a query. This is also the key of the word cache, so it
//! holds nothing about the query's other words.

use super::plan::{Closeness, Word};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct TermLookup {
    /// Where the word stands in the query.
    pub(super) places: Vec<u32>,
    /// The accents come last.
    pub(super) terms: Vec<LookupTerm>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct LookupTerm {
    pub term: String,
    pub followed_by: Option<String>,
    pub source: Source,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Source {
    Reading(Closeness),
    /// An index into the word's senses. They are sorted best first, and the first 256 are looked up.
    Sense(u8),
    TypedAccents,
    OtherAccents,
}

impl TermLookup {
    /// `terms` are those of the word's plan. They are copied, because a lookup is a cache key that
    /// outlives the plan.
    pub(super) fn new(word: &Word, terms: &[String]) -> Self {
        let readings = word.readings.iter().map(|reading| LookupTerm {
            term: terms[reading.term].clone(),
            followed_by: reading.followed_by.map(|second| terms[second].clone()),
            source: Source::Reading(reading.closeness),
        });
        let senses =
            (0..=u8::MAX).zip(&word.senses).map(|(at, sense)| (sense.term, Source::Sense(at)));
        let typed = word.typed_accents.map(|term| (term, Source::TypedAccents));
        let others = word.other_accents.iter().map(|&term| (term, Source::OtherAccents));
        let synthetic = senses.chain(typed).chain(others).map(|(term, source)| LookupTerm {
            term: terms[term].clone(),
            followed_by: None,
            source,
        });
        Self { places: word.places.clone(), terms: readings.chain(synthetic).collect() }
    }
}
