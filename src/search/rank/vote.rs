//! Scores the elements for a text of any length, for suggestions. A search adds up its few words
//! evenly. A paragraph has many words that match something by chance, so here a word votes strongly
//! for a title that it names or means, and weakly for a description that mentions it.

use std::sync::Arc;

use foldhash::HashMap;

use super::meanings::CLOSE_IN_TITLE;
use super::occurrences::Occurrences;
use super::plan::Plan;
use super::term_lookup::TermLookup;
use super::window::{WindowMap, window_count};
use super::word_match::{Match, match_word};
use crate::model::{Fault, Result};
use crate::search::index::lexicon::Lexicon;
use crate::search::text::analyzer::analyze;
use crate::util::deadline::is_late;

/// The words of a thesaurus cue may stand anywhere in one clause, so clauses are kept short.
const MOST_TOKENS_IN_CLAUSE: usize = 12;
const CLAUSE_ENDS: [char; 10] = ['.', ',', ';', ':', '!', '?', '\n', '。', '、', '，'];
/// A credit above this, in hundredths of a word, comes from a title.
const MOST_CREDIT_IN_DESCRIPTION: u32 = 102;
const GENERIC_WORD_WEIGHT: f64 = 0.1;
/// BM25's term frequency only decides between equal credits.
const STRENGTH_WEIGHT: f64 = 0.02;

/// The votes for each element that has any, by its position. A word that means a title gives about 1.
pub fn vote(
    text: &str,
    look_up: impl Fn(TermLookup) -> Result<Arc<Occurrences>>,
    lexicon: &Lexicon,
) -> Result<HashMap<u32, f64>> {
    let all = lexicon.element_count();
    let mut votes = HashMap::default();
    let mut uses: HashMap<_, f64> = HashMap::default();
    let mut matches = WindowMap::for_release_of(all);
    for clause in clauses(text, lexicon) {
        let plan = Plan::new(&clause, lexicon);
        let words = plan.groups.iter().flat_map(|group| &group.words);
        for word in words.filter(|word| word.is_filler != Some(true)) {
            // Without its places, a word is the same cache entry wherever it stands.
            let lookup = TermLookup { places: Vec::new(), ..TermLookup::new(word, &plan.terms) };
            // A word's second use counts half, and its third a third.
            let used = uses.entry(lookup.terms.clone()).or_default();
            *used += 1.0;
            let weight = if word.is_generic { GENERIC_WORD_WEIGHT } else { 1.0 } / *used;
            let occurrences = look_up(lookup)?;
            let rarity = rarity(occurrences.spread.in_any_way, all);
            for window in 0..window_count(all) {
                match_word(word, &occurrences, window, lexicon, &mut matches);
                matches.drain(window, |position, found| {
                    *votes.entry(position).or_default() += weight * worth(found, rarity);
                });
            }
        }
        if is_late() {
            return Err(Fault::timeout());
        }
    }
    Ok(votes)
}

/// 1 for a word that one element has, and near 0 for a word that all have.
fn rarity(found: usize, all: usize) -> f64 {
    libm::log((all + 1) as f64 / found.max(1) as f64) / libm::log((all + 1) as f64)
}

/// The square keeps loose matches, such as prefixes and typos, from adding up to much.
fn worth(found: Match, rarity: f64) -> f64 {
    let closeness = f64::from(found.credit.pow(2)) / f64::from(CLOSE_IN_TITLE.pow(2));
    let rarity = if found.credit > MOST_CREDIT_IN_DESCRIPTION { rarity.sqrt() } else { rarity };
    let strength = found.strength.title + found.strength.description;
    closeness * rarity * (1.0 + STRENGTH_WEIGHT * strength)
}

fn clauses(text: &str, lexicon: &Lexicon) -> Vec<String> {
    let letters: Vec<char> = text.chars().collect();
    let between =
        |start: u32, end: u32| letters.get(start as usize..end as usize).unwrap_or_default();
    let tokens = analyze(text, &lexicon.language);
    let sentences = tokens.chunk_by(|one, next| {
        !between(one.end, next.start).iter().any(|letter| CLAUSE_ENDS.contains(letter))
    });
    let clauses = sentences.flat_map(|tokens| tokens.chunks(MOST_TOKENS_IN_CLAUSE));
    clauses.map(|it| between(it[0].start, it[it.len() - 1].end).iter().collect()).collect()
}
