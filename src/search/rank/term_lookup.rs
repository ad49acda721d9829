//! What to look up in the index for one word of a query. It names nothing else of that query, so
//! what is found for it serves the next query that has the word.

use super::plan::{Closeness, Word};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Sought {
    /// Where the word stands in the query.
    pub(super) places: Vec<u32>,
    /// The accents come last.
    pub(super) terms: Vec<SoughtTerm>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct SoughtTerm {
    pub term: String,
    pub followed_by: Option<String>,
    pub source: Source,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Source {
    Reading(Closeness),
    /// A place in the word's senses, which are a few dozen at most.
    Sense(u8),
    TypedAccents,
    OtherAccents,
}

impl Sought {
    /// `terms` are those of the word's plan.
    pub(super) fn new(word: &Word, terms: &[String]) -> Self {
        let readings = word.readings.iter().map(|reading| SoughtTerm {
            term: terms[reading.term].clone(),
            followed_by: reading.followed_by.map(|second| terms[second].clone()),
            source: Source::Reading(reading.closeness),
        });
        let senses =
            (0..=u8::MAX).zip(&word.senses).map(|(at, sense)| (sense.mark, Source::Sense(at)));
        let typed = word.typed_accents.map(|mark| (mark, Source::TypedAccents));
        let others = word.other_accents.iter().map(|&mark| (mark, Source::OtherAccents));
        let marks = senses.chain(typed).chain(others).map(|(mark, source)| SoughtTerm {
            term: terms[mark].clone(),
            followed_by: None,
            source,
        });
        Self { places: word.places.clone(), terms: readings.chain(marks).collect() }
    }
}
