//! Ranks the elements that a plan's terms occur in. docs/search.md explains the order.

use foldhash::HashMap;

use super::fields::{PerField, TextField};
use super::lexicon::Lexicon;
use super::plan::{Closeness, Group, Plan, Reading, Word};

const K1: f64 = 1.2;
const B: f64 = 0.75;
const FIELD_WEIGHTS: PerField<f64> = PerField { title: 3.0, description: 1.0 };
const FILLER_WEIGHT: f64 = 0.25;
/// BM25 is multiplied by these when the title starts with the query, or is the query, loosely read.
const TITLE_START_BOOST: f64 = 1.25;
const WHOLE_TITLE_BOOST: f64 = 1.5;
/// Below this many elements, frequency says nothing about filler words.
const FEWEST_FOR_FREQUENCY: usize = 20;

/// One occurrence of a term. A term's postings are in ascending order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Posting {
    pub position: u32,
    pub field: TextField,
    pub offset: u32,
}

/// Greater scores come first, and equal ones in natural order.
#[derive(Clone, Copy)]
pub struct Hit {
    pub score: i64,
    pub position: u32,
}

impl Closeness {
    /// Hundredths of a matched word.
    fn credit(self) -> u32 {
        match self {
            Self::Exact => 100,
            Self::Stem => 90,
            Self::Prefix => 75,
            Self::OneTypo => 60,
            Self::TwoTypos => 55,
        }
    }

    /// Its share of the word's BM25.
    fn weight(self) -> f64 {
        match self {
            Self::Exact => 1.0,
            Self::Stem => 0.7,
            Self::Prefix => 0.5,
            Self::OneTypo => 0.4,
            Self::TwoTypos => 0.3,
        }
    }
}

/// How many of the query's words stand at their own place in the title.
#[derive(Clone, Copy, Default)]
struct InPlace {
    exactly: u16,
    without_typos: u16,
    in_any_way: u16,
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

    fn add(&mut self, other: Self) {
        self.exactly += other.exactly;
        self.without_typos += other.without_typos;
        self.in_any_way += other.in_any_way;
    }
}

/// How one word matches one element.
#[derive(Default)]
struct Match {
    credit: u32,
    /// BM25's term frequency part for the best reading in each field.
    strength: PerField<f64>,
    in_place: InPlace,
}

/// How some words match one element.
#[derive(Clone, Copy, Default)]
struct Tally {
    coverage: u32,
    bm25: f64,
    words: u32,
    in_place: InPlace,
}

impl Tally {
    fn add(&mut self, other: Self) {
        self.coverage += other.coverage;
        self.bm25 += other.bm25;
        self.words += other.words;
        self.in_place.add(other.in_place);
    }
}

type Tallies = HashMap<u32, Tally>;

/// `postings` follows `plan.terms`. Gives `None` as soon as `is_late` says so.
pub fn rank(
    plan: &Plan,
    postings: &[Vec<Posting>],
    lexicon: &Lexicon,
    is_late: impl Fn() -> bool,
) -> Option<Vec<Hit>> {
    let mut totals = Tallies::default();
    for group in &plan.groups {
        let mut of_run = Tallies::default();
        let tallies = if group.needed > 1 { &mut of_run } else { &mut totals };
        for word in &group.words {
            if is_late() {
                return None;
            }
            tally_word(tallies, group, word, postings, lexicon);
        }
        for (position, tally) in of_run {
            if tally.words as usize >= group.needed {
                totals.entry(position).or_default().add(tally);
            }
        }
    }
    let places: usize = plan.groups.iter().flat_map(|g| &g.words).map(|w| w.places.len()).sum();
    let hit = |(position, tally)| {
        let is_whole_title = usize::from(lexicon.lengths(position).title) == plan.token_count;
        Hit { score: score(&tally, places as u16, is_whole_title), position }
    };
    let mut hits: Vec<_> = totals.into_iter().map(hit).collect();
    hits.sort_unstable_by_key(|hit| (-hit.score, hit.position));
    Some(hits)
}

/// One integer, so that it compares the same everywhere. From its high bits down: the very title,
/// a title that several words start, coverage, and BM25.
fn score(tally: &Tally, places: u16, is_whole_title: bool) -> i64 {
    const BM25_BITS: u32 = 40;
    const COVERAGE_BITS: u32 = 20;
    let is_very_title = tally.in_place.exactly == places && is_whole_title;
    let starts_as_typed = tally.in_place.without_typos == places;
    let starts_loosely = tally.in_place.in_any_way == places;
    let title = if is_very_title { 2 } else { i64::from(starts_as_typed && places > 1) };
    let boost = match (starts_loosely, is_whole_title) {
        (true, true) => WHOLE_TITLE_BOOST,
        (true, false) => TITLE_START_BOOST,
        (false, _) => 1.0,
    };
    let bm25 = ((tally.bm25 * boost * 1e6) as i64).min((1 << BM25_BITS) - 1);
    (title << COVERAGE_BITS | i64::from(tally.coverage)) << BM25_BITS | bm25
}

fn tally_word(
    tallies: &mut Tallies,
    group: &Group,
    word: &Word,
    postings: &[Vec<Posting>],
    lexicon: &Lexicon,
) {
    let matches = match_word(word, postings, lexicon);
    // All readings share one rarity, so a rare misspelling gains nothing from being rare.
    let is_close = |found: &&Match| found.credit >= Closeness::Stem.credit();
    let close = matches.values().filter(is_close).count();
    let (found, all) = (if close > 0 { close } else { matches.len() }, lexicon.element_count());
    let idf = libm::log(1.0 + (all.saturating_sub(found) as f64 + 0.5) / (found as f64 + 0.5));
    let is_frequent = all >= FEWEST_FOR_FREQUENCY && close * 3 > all;
    let (share, weight) = match word.is_filler {
        Some(true) => (0, FILLER_WEIGHT),
        None if is_frequent => (1, 1.0),
        // Pairs overlap, so each is about half a word.
        _ if group.words.len() > 1 => (5, 1.0),
        _ => (10, 1.0),
    };
    tallies.reserve(matches.len());
    for (position, found) in matches {
        let strength = FIELD_WEIGHTS.title * found.strength.title
            + FIELD_WEIGHTS.description * found.strength.description;
        tallies.entry(position).or_default().add(Tally {
            coverage: found.credit * share,
            bm25: idf * weight * strength,
            words: if word.suffices { group.needed as u32 } else { 1 },
            in_place: found.in_place,
        });
    }
}

fn match_word(word: &Word, postings: &[Vec<Posting>], lexicon: &Lexicon) -> HashMap<u32, Match> {
    let most: usize = word.readings.iter().map(|reading| postings[reading.term].len()).sum();
    let mut matches: HashMap<u32, Match> = HashMap::default();
    matches.reserve(most.min(lexicon.element_count()));
    for reading in &word.readings {
        let credit = reading.closeness.credit();
        let occurrences = occurrences(reading, postings);
        for in_field in occurrences.chunk_by(|a, b| (a.position, a.field) == (b.position, b.field))
        {
            let (position, field) = (in_field[0].position, in_field[0].field);
            let length = f64::from(lexicon.lengths(position)[field]) / lexicon.mean_lengths[field];
            let count = in_field.len() as f64;
            let strength = count * (K1 + 1.0) / (count + K1 * (1.0 - B + B * length));

            let found = matches.entry(position).or_default();
            found.credit = found.credit.max(credit);
            found.strength[field] =
                found.strength[field].max(strength * reading.closeness.weight());
            if field == TextField::Title {
                let in_place = in_field.iter().filter(|p| word.places.contains(&p.offset)).count();
                found.in_place.note(reading.closeness, in_place as u16);
            }
        }
    }
    matches
}

fn occurrences<'a>(
    reading: &Reading,
    postings: &'a [Vec<Posting>],
) -> std::borrow::Cow<'a, [Posting]> {
    let first = &postings[reading.term];
    let Some(second) = reading.followed_by.map(|term| &postings[term]) else { return first.into() };
    let is_followed =
        |p: &&Posting| second.binary_search(&Posting { offset: p.offset + 1, ..**p }).is_ok();
    first.iter().filter(is_followed).copied().collect()
}
