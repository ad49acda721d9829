//! Adds up the scores of a query's words for each element, and so decides the order of the results.
//! docs/search.md explains that order.
//!
//! BM25 is computed from FTS5's postings, and not by its `bm25()` function. That function scores one
//! query expression at a time, gives each spelling its own rarity, and measures a title together with
//! its description. Here all readings of a word share one rarity, and each field has its own length.

use std::sync::Arc;

use super::occurrences::{Occurrences, Spread};
use super::plan::{Group, Plan, Word};
use super::term_lookup::TermLookup;
use super::window::{WindowMap, window_count, window_of};
use super::word_match::{InPlace, Match, match_word};
use crate::model::{Fault, Result};
use crate::search::index::lexicon::Lexicon;
use crate::search::text::fields::PerField;
use crate::util::deadline::is_late;

const FIELD_WEIGHTS: PerField<f64> = PerField { title: 3.0, description: 1.0 };
const FILLER_WEIGHT: f64 = 0.25;
const GENERIC_WEIGHT: f64 = 0.5;
/// BM25 is multiplied by these when the title starts with all the words of the query, or has no other
/// words. Stems, prefixes and typos count.
const TITLE_START_BOOST: f64 = 1.25;
const WHOLE_TITLE_BOOST: f64 = 1.5;
/// Below this many elements, frequency says nothing about filler words.
const FEWEST_FOR_FREQUENCY: usize = 20;

/// Greater scores come first, and equal ones in natural order.
#[derive(Clone, Copy)]
pub struct Hit {
    pub score: i64,
    pub position: u32,
}

impl Hit {
    /// Sorts the best first.
    pub fn order(&self) -> (std::cmp::Reverse<i64>, u32) {
        (std::cmp::Reverse(self.score), self.position)
    }
}

/// How some words match one element.
#[derive(Clone, Copy, Default)]
struct Tally {
    coverage: u32,
    bm25: f64,
    words: u32,
    /// Whether the element is listed at all. Its id or any word but a filler word is enough.
    is_hit: bool,
    in_place: InPlace,
}

impl Tally {
    fn add(&mut self, other: Self) {
        self.coverage += other.coverage;
        self.bm25 += other.bm25;
        self.words += other.words;
        self.is_hit |= other.is_hit;
        self.in_place.add(other.in_place);
    }
}

/// A word of the query, where it occurs, and what a match of it is worth.
struct WeighedWord<'a> {
    word: &'a Word,
    occurrences: Arc<Occurrences>,
    /// Tenths of a word.
    share: u32,
    rarity: f64,
    counts_as_words: u32,
}

impl<'a> WeighedWord<'a> {
    fn new(word: &'a Word, group: &Group, occurrences: Arc<Occurrences>, all: usize) -> Self {
        // All readings share one rarity, so a rare misspelling gains nothing from being rare.
        let Spread { closely, in_any_way } = occurrences.spread;
        let found = if closely > 0 { closely } else { in_any_way };
        let idf = libm::log(1.0 + (all.saturating_sub(found) as f64 + 0.5) / (found as f64 + 0.5));
        let is_frequent = all >= FEWEST_FOR_FREQUENCY && closely * 3 > all;
        let (share, weight) = match word.is_filler {
            Some(true) => (0, FILLER_WEIGHT),
            _ if word.is_generic => (0, GENERIC_WEIGHT),
            None if is_frequent => (1, 1.0),
            // Pairs overlap, so each is about half a word.
            _ if group.words.len() > 1 => (5, 1.0),
            _ => (10, 1.0),
        };
        let counts_as_words = if word.suffices { group.needed as u32 } else { 1 };
        Self { word, occurrences, share, rarity: idf * weight, counts_as_words }
    }

    fn tally(&self, found: Match) -> Tally {
        let strength = FIELD_WEIGHTS.title * found.strength.title
            + FIELD_WEIGHTS.description * found.strength.description;
        Tally {
            coverage: found.credit * self.share,
            bm25: self.rarity * strength,
            words: self.counts_as_words,
            is_hit: self.word.is_filler != Some(true),
            in_place: found.in_place,
        }
    }
}

/// Every match, in natural order. `id_match` is the element whose id is the query, as typed or
/// in lowercase.
pub fn rank(
    plan: &Plan,
    look_up: impl Fn(TermLookup) -> Result<Arc<Occurrences>>,
    lexicon: &Lexicon,
    id_match: Option<u32>,
) -> Result<Vec<Hit>> {
    let all = lexicon.element_count();
    let mut groups = Vec::new();
    for group in &plan.groups {
        let weigh = |word| {
            let occurrences = look_up(TermLookup::new(word, &plan.terms))?;
            Ok(WeighedWord::new(word, group, occurrences, all))
        };
        groups.push((group.needed, group.words.iter().map(weigh).collect::<Result<Vec<_>>>()?));
    }
    let words = || groups.iter().flat_map(|(_, words)| words);
    let places: usize = words().map(|it| it.word.places.len()).sum();
    let id_match = id_match.filter(|&position| plan.token_count > 0 && (position as usize) < all);

    let most_hits: usize = words().map(|it| it.occurrences.spread.in_any_way).sum();
    let mut hits = Vec::with_capacity(most_hits.min(all));
    let mut matches = WindowMap::for_release_of(all);
    let [mut totals, mut of_run] = [(); 2].map(|()| WindowMap::<Tally>::for_release_of(all));
    for window in 0..window_count(all) {
        for (needed, words) in &groups {
            let tallies = if *needed > 1 { &mut of_run } else { &mut totals };
            for weighed in words {
                match_word(weighed.word, &weighed.occurrences, window, lexicon, &mut matches);
                matches.drain(window, |at, found| tallies.or_default(at).add(weighed.tally(found)));
            }
            of_run.drain(window, |position, tally| {
                if tally.words as usize >= *needed {
                    totals.or_default(position).add(tally);
                }
            });
        }
        if let Some(position) = id_match.filter(|&position| window_of(position) == window) {
            totals.or_default(position).is_hit = true;
        }
        totals.drain(window, |position, tally| {
            if tally.is_hit {
                let is_whole_title =
                    usize::from(lexicon.lengths(position).title) == plan.token_count;
                let score =
                    score(&tally, places as u16, is_whole_title, id_match == Some(position));
                hits.push(Hit { score, position });
            }
        });
        if is_late() {
            return Err(Fault::timeout());
        }
    }
    Ok(hits)
}

/// One integer, so that it compares the same everywhere. From its high bits down, it says whether the
/// query is exactly the title, whether it is the id, whether the title starts with a query of several
/// words, how much of the query matches, and BM25.
fn score(tally: &Tally, places: u16, is_whole_title: bool, is_id_match: bool) -> i64 {
    const BM25_BITS: u32 = 40;
    const COVERAGE_BITS: u32 = 20;
    let is_exact_title = tally.in_place.exactly == places && is_whole_title;
    let starts_without_typos = tally.in_place.without_typos == places;
    let starts_loosely = tally.in_place.in_any_way == places;
    let tier = if is_exact_title {
        3
    } else if is_id_match {
        2
    } else {
        i64::from(starts_without_typos && places > 1)
    };
    let boost = match (starts_loosely, is_whole_title) {
        (true, true) => WHOLE_TITLE_BOOST,
        (true, false) => TITLE_START_BOOST,
        (false, _) => 1.0,
    };
    let bm25 = ((tally.bm25 * boost * 1e6) as i64).min((1 << BM25_BITS) - 1);
    (tier << COVERAGE_BITS | i64::from(tally.coverage)) << BM25_BITS | bm25
}
