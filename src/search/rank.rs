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
/// A title that has a word stays above every title that the word only means.
const TITLE_WORD_OVER_MEANING: u32 = 100;
/// For a title that is a meaning, and does not only hold it.
const WHOLE_TITLE_MEANING: u32 = 3;
const MEANING_WEIGHT: f64 = 0.5;
const TYPED_ACCENTS: PerField<u32> = PerField { title: 2, description: 1 };
const OTHER_ACCENTS_WEIGHT: f64 = 0.9;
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
            Self::Part => 70,
            Self::OneTypo => 60,
            Self::TwoTypos => 55,
        }
    }

    /// Its share of the word's BM25.
    fn weight(self) -> f64 {
        match self {
            Self::Exact => 1.0,
            Self::Stem => 0.7,
            Self::Prefix | Self::Part => 0.5,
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
    /// Whether the word or an inflection of it is there.
    is_close: bool,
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
    /// Filler words alone make no match.
    has_more_than_fillers: bool,
    in_place: InPlace,
}

impl Tally {
    fn add(&mut self, other: Self) {
        self.coverage += other.coverage;
        self.bm25 += other.bm25;
        self.words += other.words;
        self.has_more_than_fillers |= other.has_more_than_fillers;
        self.in_place.add(other.in_place);
    }
}

type Tallies = HashMap<u32, Tally>;

/// `postings` follows `plan.terms`, and `named` is the element whose id the query is.
/// Gives `None` as soon as `is_late` says so.
pub fn rank(
    plan: &Plan,
    postings: &[Vec<Posting>],
    lexicon: &Lexicon,
    named: Option<u32>,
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
    if let Some(position) = named.filter(|_| plan.token_count > 0) {
        totals.entry(position).or_default().has_more_than_fillers = true;
    }
    totals.retain(|_, tally| tally.has_more_than_fillers);
    let places: usize = plan.groups.iter().flat_map(|g| &g.words).map(|w| w.places.len()).sum();
    let hit = |(position, tally)| {
        let is_whole_title = usize::from(lexicon.lengths(position).title) == plan.token_count;
        Hit {
            score: score(&tally, places as u16, is_whole_title, named == Some(position)),
            position,
        }
    };
    let mut hits: Vec<_> = totals.into_iter().map(hit).collect();
    hits.sort_unstable_by_key(|hit| (-hit.score, hit.position));
    Some(hits)
}

/// One integer, so that it compares the same everywhere. From its high bits down: the very title,
/// the id, a title that several words start, coverage, and BM25.
fn score(tally: &Tally, places: u16, is_whole_title: bool, is_named: bool) -> i64 {
    const BM25_BITS: u32 = 40;
    const COVERAGE_BITS: u32 = 20;
    let is_very_title = tally.in_place.exactly == places && is_whole_title;
    let starts_as_typed = tally.in_place.without_typos == places;
    let starts_loosely = tally.in_place.in_any_way == places;
    let title = if is_very_title {
        3
    } else if is_named {
        2
    } else {
        i64::from(starts_as_typed && places > 1)
    };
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
    let close = matches.values().filter(|found| found.is_close).count();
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
            has_more_than_fillers: word.is_filler != Some(true),
            in_place: found.in_place,
        });
    }
}

fn match_word(word: &Word, postings: &[Vec<Posting>], lexicon: &Lexicon) -> HashMap<u32, Match> {
    let most: usize = word.readings.iter().map(|reading| postings[reading.term].len()).sum();
    let mut matches: HashMap<u32, Match> = HashMap::default();
    matches.reserve(most.min(lexicon.element_count()));
    for reading in &word.readings {
        let is_close = reading.closeness <= Closeness::Stem;
        let mut credit = TextField::BOTH.map(|_| reading.closeness.credit());
        if is_close && !word.senses.is_empty() {
            credit.title += TITLE_WORD_OVER_MEANING;
        }
        for in_field in by_field(&occurrences(reading, postings)) {
            let Posting { position, field, .. } = in_field[0];
            let found = matches.entry(position).or_default();
            found.is_close |= is_close;
            found.note(
                field,
                credit[field],
                strength(in_field, lexicon) * reading.closeness.weight(),
            );
            if field == TextField::Title {
                let in_place = in_field.iter().filter(|p| word.places.contains(&p.offset)).count();
                found.in_place.note(reading.closeness, in_place as u16);
            }
        }
    }
    for sense in &word.senses {
        for in_field in by_field(&postings[sense.mark]) {
            let Posting { position, field, .. } = in_field[0];
            let is_whole = usize::from(lexicon.lengths(position)[field]) == sense.word_count;
            let credit = sense.credit[field] + if is_whole { WHOLE_TITLE_MEANING } else { 0 };
            let strength = strength(in_field, lexicon) * MEANING_WEIGHT;
            matches.entry(position).or_default().note(field, credit, strength);
        }
    }
    tell_twins_apart(word, postings, &mut matches);
    matches
}

impl Match {
    fn note(&mut self, field: TextField, credit: u32, strength: f64) {
        self.credit = self.credit.max(credit);
        self.strength[field] = self.strength[field].max(strength);
    }
}

/// An accent that was typed is meant. One that was not typed may only have been left out.
fn tell_twins_apart(word: &Word, postings: &[Vec<Posting>], matches: &mut HashMap<u32, Match>) {
    let places = |mark: &usize| by_field(&postings[*mark]).map(|in_field| in_field[0]);
    for Posting { position, field, .. } in word.typed_accents.iter().flat_map(places) {
        matches.entry(position).and_modify(|found| found.credit += TYPED_ACCENTS[field]);
    }
    for Posting { position, field, .. } in word.other_accents.iter().flat_map(places) {
        matches.entry(position).and_modify(|found| found.strength[field] *= OTHER_ACCENTS_WEIGHT);
    }
}

fn by_field(postings: &[Posting]) -> impl Iterator<Item = &[Posting]> {
    postings.chunk_by(|a, b| (a.position, a.field) == (b.position, b.field))
}

/// BM25's term frequency part, for the occurrences of one term in one field.
fn strength(in_field: &[Posting], lexicon: &Lexicon) -> f64 {
    let Posting { position, field, .. } = in_field[0];
    let length = f64::from(lexicon.lengths(position)[field]) / lexicon.mean_lengths[field];
    let count = in_field.len() as f64;
    count * (K1 + 1.0) / (count + K1 * (1.0 - B + B * length))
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
