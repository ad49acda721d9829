//! Widens each word of a query to the terms of the index that it may mean.

use foldhash::HashMap;

use super::analyzer::{Kind, Token, analyze};
use super::letters::is_ideograph;
use super::lexicon::Lexicon;

/// A word shorter than this is completed only while it is being typed, as the last.
const SHORTEST_INNER_PREFIX: usize = 3;
const SHORTEST_JOINED_PREFIX: usize = 5;
const SHORTEST_SPLIT_WORD: usize = 4;

/// Closest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Closeness {
    Exact,
    Stem,
    Prefix,
    OneTypo,
    TwoTypos,
}

/// One way to match a word. Terms are places in `Plan::terms`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Reading {
    pub term: usize,
    /// The second half of a word that the text writes as two.
    pub followed_by: Option<usize>,
    pub closeness: Closeness,
}

#[derive(Default)]
pub(super) struct Word {
    /// Where in the query it stands; a repeated word counts once.
    pub places: Vec<u32>,
    pub readings: Vec<Reading>,
    /// `None` leaves it to the word's frequency.
    pub is_filler: Option<bool>,
    /// Whether matching this word alone satisfies its group.
    pub suffices: bool,
}

/// One spaced word, or the cluster pairs of one run without spaces.
pub(super) struct Group {
    pub words: Vec<Word>,
    /// How many of the words an element needs. One shared pair of syllables is mere chance.
    pub needed: usize,
    pub is_lone_cluster: bool,
}

pub struct Plan {
    /// Every term whose postings `rank` needs.
    pub terms: Vec<String>,
    pub(super) groups: Vec<Group>,
    pub(super) token_count: usize,
}

impl Plan {
    pub fn new(query: &str, lexicon: &Lexicon) -> Self {
        let tokens = analyze(query, &lexicon.language);
        let mut planner = Planner { lexicon, tokens: &tokens, terms: HashMap::default() };
        let mut groups: Vec<Group> = Vec::new();
        let mut group_of_word: HashMap<&str, usize> = HashMap::default();
        let mut run_start = 0;
        for (place, token) in tokens.iter().enumerate() {
            match token.kind {
                Kind::Pair { .. } => continue,
                Kind::RunEnd => groups.push(planner.run(run_start, place)),
                Kind::Word => {
                    let at = *group_of_word.entry(&token.term).or_insert(groups.len());
                    if at == groups.len() {
                        let words = vec![Word::default()];
                        groups.push(Group { words, needed: 1, is_lone_cluster: false });
                    }
                    planner.widen(&mut groups[at].words[0], place);
                }
            }
            run_start = place + 1;
        }
        let only_fillers = groups.iter().flat_map(|g| &g.words).all(|w| w.is_filler != Some(false));
        for word in groups.iter_mut().flat_map(|group| &mut group.words) {
            word.readings.sort();
            word.readings.dedup_by_key(|reading| (reading.term, reading.followed_by));
            if only_fillers && word.is_filler == Some(true) {
                word.is_filler = Some(false);
            }
        }
        let mut terms = vec![String::new(); planner.terms.len()];
        planner.terms.into_iter().for_each(|(term, at)| terms[at] = term);
        Self { terms, groups, token_count: tokens.len() }
    }
}

struct Planner<'a> {
    lexicon: &'a Lexicon,
    tokens: &'a [Token],
    terms: HashMap<String, usize>,
}

impl Planner<'_> {
    fn intern(&mut self, term: String) -> usize {
        let next = self.terms.len();
        *self.terms.entry(term).or_insert(next)
    }

    fn add(&mut self, word: &mut Word, terms: Vec<String>, closeness: Closeness) {
        for term in terms {
            word.readings.push(Reading { term: self.intern(term), followed_by: None, closeness });
        }
    }

    fn add_exact(&mut self, word: &mut Word, term: &str) {
        if self.lexicon.contains(term) {
            self.add(word, vec![term.to_owned()], Closeness::Exact);
        }
    }

    fn widen(&mut self, word: &mut Word, place: usize) {
        let Token { term, accented, .. } = &self.tokens[place];
        let lexicon = self.lexicon;
        let is_last = place + 1 == self.tokens.len();
        word.places.push(place as u32);
        word.is_filler = lexicon.language.is_filler(term);
        let is_filler = word.is_filler == Some(true);

        self.add_exact(word, term);
        self.add(word, lexicon.inflections(term, accented.as_deref()), Closeness::Stem);
        if is_last || (!is_filler && term.chars().count() >= SHORTEST_INNER_PREFIX) {
            self.add(word, lexicon.completions(term), Closeness::Prefix);
        }
        if is_last || !is_filler {
            for (other, edits) in lexicon.corrections(term) {
                let closeness = if edits < 2 { Closeness::OneTypo } else { Closeness::TwoTypos };
                self.add(word, vec![other], closeness);
            }
            self.add_splits(word, term);
        }
        for first in place.saturating_sub(1)..=place {
            self.add_joined(word, first);
        }
    }

    /// `health care` finds `healthcare`, which then counts for both words.
    fn add_joined(&mut self, word: &mut Word, first: usize) {
        let [a, b, rest @ ..] = &self.tokens[first..] else { return };
        if a.kind != Kind::Word || b.kind != Kind::Word {
            return;
        }
        let joined = format!("{}{}", a.term, b.term);
        self.add_exact(word, &joined);
        // A short second word would only be taken for an ending.
        if b.term.chars().count() >= SHORTEST_INNER_PREFIX {
            self.add(word, self.lexicon.inflections(&joined, None), Closeness::Stem);
        }
        if rest.is_empty() && joined.chars().count() >= SHORTEST_JOINED_PREFIX {
            self.add(word, self.lexicon.completions(&joined), Closeness::Prefix);
        }
    }

    /// `healthcare` finds `health care`.
    fn add_splits(&mut self, word: &mut Word, term: &str) {
        if term.chars().count() < SHORTEST_SPLIT_WORD {
            return;
        }
        for (at, _) in term.char_indices().skip(1) {
            let (first, second) = term.split_at(at);
            if self.lexicon.contains(first) && self.lexicon.contains(second) {
                let (term, second) = (self.intern(first.into()), self.intern(second.into()));
                word.readings.push(Reading {
                    term,
                    followed_by: Some(second),
                    closeness: Closeness::Stem,
                });
            }
        }
    }

    /// The tokens `start..end` are a run's pairs, and `end` is its last cluster.
    fn run(&mut self, start: usize, end: usize) -> Group {
        let is_lone_cluster = start == end;
        let mut words = Vec::new();
        for place in start..end.max(start + 1) {
            let term = &self.tokens[place].term;
            let mut word = Word {
                places: vec![place as u32],
                is_filler: Some(false),
                suffices: term.chars().all(is_ideograph),
                ..Word::default()
            };
            self.add_exact(&mut word, term);
            if place + 1 >= end {
                let closeness = if is_lone_cluster { Closeness::Exact } else { Closeness::Prefix };
                self.add(&mut word, self.lexicon.completions(term), closeness);
            }
            words.push(word);
        }
        let needed = words.len().div_ceil(2).clamp(2, 3).min(words.len());
        Group { words, needed, is_lone_cluster }
    }
}
