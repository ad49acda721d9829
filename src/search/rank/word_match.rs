//! Scores one word of a query against each element: the weights of exact, stemmed, prefix and typo
//! matches, and BM25's term frequency.

use super::occurrences::{Occurrence, Occurrences};
use super::plan::{Closeness, Word};
use super::term_lookup::Source;
use super::window::{WindowMap, position_at};
use crate::search::index::lexicon::Lexicon;
use crate::search::text::fields::{PerField, TextField};

const K1: f64 = 1.2;
const B: f64 = 0.75;
/// For a title that is a meaning, and does not only hold it.
const WHOLE_TITLE_MEANING: u32 = 3;
const MEANING_WEIGHT: f64 = 0.5;
const TYPED_ACCENTS: PerField<u32> = PerField { title: 2, description: 1 };
const OTHER_ACCENTS_WEIGHT: f64 = 0.9;

impl Closeness {
    /// Hundredths of a matched word.
    fn credit(self) -> u32 {
        match self {
            Self::Exact => 100,
            Self::Stem | Self::Derived => 90,
            Self::Prefix => 75,
            Self::Part => 70,
            Self::OneTypo => 60,
            Self::TwoTypos => 55,
        }
    }

    /// Its share of the word's BM25.
    fn weight(self) -> f64 {
        match self {
            Self::Exact => 1.0,
            Self::Stem | Self::Derived => 0.7,
            Self::Prefix | Self::Part => 0.5,
            Self::OneTypo => 0.4,
            Self::TwoTypos => 0.3,
        }
    }
}

/// How many of the query's words stand at their own place in the title.
#[derive(Clone, Copy, Default)]
pub struct InPlace {
    pub exactly: u16,
    pub without_typos: u16,
    pub in_any_way: u16,
}

impl InPlace {
    /// Keeps the best of one word's readings.
    fn note(&mut self, closeness: Closeness, count: u16) {
        self.in_any_way = self.in_any_way.max(count);
        if closeness <= Closeness::Prefix {
            self.without_typos = self.without_typos.max(count);
        }
        if closeness == Closeness::Exact {
            self.exactly = self.exactly.max(count);
        }
    }

    pub fn add(&mut self, other: Self) {
        self.exactly += other.exactly;
        self.without_typos += other.without_typos;
        self.in_any_way += other.in_any_way;
    }
}

/// How one word matches one element.
#[derive(Clone, Copy, Default)]
pub struct Match {
    pub credit: u32,
    /// BM25's term frequency part for the best reading in each field.
    pub strength: PerField<f64>,
    pub in_place: InPlace,
}

impl Match {
    fn note(&mut self, field: TextField, credit: u32, strength: f64) {
        self.credit = self.credit.max(credit);
        self.strength[field] = self.strength[field].max(strength);
    }
}

/// Adds the word's occurrences in one window to `matches`.
pub(super) fn match_word(
    word: &Word,
    occurrences: &Occurrences,
    window: usize,
    lexicon: &Lexicon,
    matches: &mut WindowMap<Match>,
) {
    for &Occurrence { in_window, field, count, in_place, source } in &occurrences.windows[window] {
        let position = position_at(window, in_window.into());
        let length = lexicon.lengths(position)[field];
        let strength = || strength(count, f64::from(length) / lexicon.mean_lengths[field]);
        match source {
            Source::Reading(closeness) => {
                let (found, mut credit) = (matches.or_default(position), closeness.credit());
                if field == TextField::Title {
                    found.in_place.note(closeness, in_place.into());
                    // A title that has the word stays above every title that the word only means.
                    if closeness <= Closeness::Stem {
                        credit += word.best_own_meaning.saturating_sub(Closeness::Prefix.credit());
                    }
                }
                found.note(field, credit, strength() * closeness.weight());
            }
            Source::Sense(place) => {
                let sense = &word.senses[usize::from(place)];
                let is_whole = usize::from(length) == sense.word_count;
                let credit = sense.credit[field] + if is_whole { WHOLE_TITLE_MEANING } else { 0 };
                matches.or_default(position).note(field, credit, strength() * MEANING_WEIGHT);
            }
            // An accent that was typed is meant. One that was not typed may only have been left out.
            Source::TypedAccents => {
                if let Some(found) = matches.get_mut(position) {
                    found.credit += TYPED_ACCENTS[field];
                }
            }
            Source::OtherAccents => {
                if let Some(found) = matches.get_mut(position) {
                    found.strength[field] *= OTHER_ACCENTS_WEIGHT;
                }
            }
        }
    }
}

/// BM25's term frequency part. `length` is the field's, as a multiple of the mean.
fn strength(count: u16, length: f64) -> f64 {
    let count = f64::from(count);
    count * (K1 + 1.0) / (count + K1 * (1.0 - B + B * length))
}
