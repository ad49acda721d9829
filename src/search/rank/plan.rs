//! Query expansion: lists the index terms that each word of a query may mean, such as its
//! inflections, completions, corrections and thesaurus meanings.

use foldhash::HashMap;

use super::joined_words::analyze_in_parts;
use super::meanings::{Meaning, meanings};
use crate::search::index::lexicon::Lexicon;
use crate::search::index::synthetic_terms;
use crate::search::text::analyzer::{Kind, Token, analyze};
use crate::search::text::fields::PerField;
use crate::search::text::language::differ_by_inflection;
use crate::search::text::letters::is_ideograph;

/// A word shorter than this is completed only while it is being typed, as the last.
const SHORTEST_INNER_PREFIX: usize = 3;
const SHORTEST_JOINED_PREFIX: usize = 5;
const SHORTEST_SPLIT_WORD: usize = 4;
const MOST_MEANINGS_NAMED: usize = 5;

/// Closest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Closeness {
    Exact,
    Stem,
    /// The same stem in another word, such as `public` for `publication`.
    Derived,
    Prefix,
    Part,
    OneTypo,
    TwoTypos,
}

impl Closeness {
    /// The word itself, or one with its stem.
    pub fn is_close(self) -> bool {
        self <= Self::Derived
    }
}

/// One way to match a word. Terms are places in `Plan::terms`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Reading {
    pub term: usize,
    /// The second half of a word that the text writes as two.
    pub followed_by: Option<usize>,
    pub closeness: Closeness,
}

/// A sense of the thesaurus that a word leads to.
pub(super) struct MeantSense {
    pub term: usize,
    pub credit: PerField<u32>,
    pub word_count: usize,
}

#[derive(Default)]
pub(super) struct Word {
    /// Where in the query it stands; a repeated word counts once.
    pub places: Vec<u32>,
    pub readings: Vec<Reading>,
    pub senses: Vec<MeantSense>,
    /// The highest credit that a title gets for a meaning of this word alone. A meaning of several
    /// words does not count, as `machine learning` is not about a title with `Learning`.
    pub best_own_meaning: u32,
    /// Where accents tell twins apart: the synthetic term of the word as typed, and those of the others.
    pub typed_accents: Option<usize>,
    pub other_accents: Vec<usize>,
    /// `None` leaves it to the word's frequency.
    pub is_filler: Option<bool>,
    /// It fits most systems, as `tool` and `AI` do, and the query has a word that says more.
    pub is_generic: bool,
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
    pub(super) terms: Vec<String>,
    /// What the query means besides its own words, the closest first.
    pub also_read_as: Vec<&'static str>,
    pub(super) groups: Vec<Group>,
    pub(super) token_count: usize,
}

impl Plan {
    pub fn new(query: &str, lexicon: &Lexicon) -> Self {
        let tokens = analyze_in_parts(query, lexicon);
        let mut planner = Planner { lexicon, query, tokens: &tokens, terms: HashMap::default() };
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
        let is_telling = |word: &Word| word.is_filler != Some(true) && !word.is_generic;
        let has_telling_word = groups.iter().flat_map(|group| &group.words).any(is_telling);
        for word in groups.iter_mut().flat_map(|group| &mut group.words) {
            word.is_generic &= has_telling_word;
            word.readings.sort();
            word.readings.dedup_by_key(|reading| (reading.term, reading.followed_by));
            if only_fillers && word.is_filler == Some(true) {
                word.is_filler = Some(false);
            }
        }
        let mut meant = meanings(&tokens, lexicon);
        meant.retain(|meaning| {
            let mut is_used = false;
            for &place in &meaning.places {
                let Some(&group) = group_of_word.get(tokens[place].term.as_str()) else { continue };
                is_used |= planner.add_meaning(&mut groups[group].words[0], meaning);
            }
            is_used
        });
        for word in groups.iter_mut().flat_map(|group| &mut group.words) {
            word.senses.sort_by_key(|sense| std::cmp::Reverse(sense.credit.title));
        }
        let also_read_as = names(meant, &tokens, lexicon);
        let mut terms = vec![String::new(); planner.terms.len()];
        planner.terms.into_iter().for_each(|(term, at)| terms[at] = term);
        Self { terms, also_read_as, groups, token_count: tokens.len() }
    }
}

/// The senses that say something which the query does not.
fn names(mut meant: Vec<Meaning>, query: &[Token], lexicon: &Lexicon) -> Vec<&'static str> {
    meant.sort_by_key(|meaning| std::cmp::Reverse(meaning.credit.title));
    let is_typed = |word: &Token| query.iter().any(|typed| typed.term == word.term);
    let mut names = Vec::new();
    for name in meant.iter().map(|meaning| meaning.sense.name) {
        if names.len() < MOST_MEANINGS_NAMED
            && !names.contains(&name)
            && !analyze(name, &lexicon.language).iter().all(is_typed)
        {
            names.push(name);
        }
    }
    names
}

struct Planner<'a> {
    lexicon: &'a Lexicon,
    query: &'a str,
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
        word.is_filler =
            lexicon.is_filler(&self.tokens[place]).map(|is| is && !self.is_acronym(place));
        word.is_generic = lexicon.is_generic(term);
        let is_filler = word.is_filler == Some(true);

        self.add_exact(word, term);
        let same_stem = lexicon.inflections(term, accented.as_deref()).into_iter();
        let (inflected, derived) = same_stem.partition(|other| differ_by_inflection(term, other));
        self.add(word, inflected, Closeness::Stem);
        self.add(word, derived, Closeness::Derived);
        if is_last || (!is_filler && term.chars().count() >= SHORTEST_INNER_PREFIX) {
            self.add(word, lexicon.completions(term), Closeness::Prefix);
        }
        self.add(word, lexicon.attached_forms(term), Closeness::Stem);
        if is_last {
            self.add(word, lexicon.hidden_completions(term), Closeness::Prefix);
        }
        if !is_filler {
            self.add(word, lexicon.compounds(term), Closeness::Part);
            self.add_twins(word, place);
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

    /// Capitals among small letters tell `IT` from `it`.
    fn is_acronym(&self, place: usize) -> bool {
        let Token { start, end, .. } = self.tokens[place];
        let typed = self.query.chars().take(end as usize).skip(start as usize);
        typed.filter(|c| c.is_uppercase()).count() > 1 && self.query.chars().any(char::is_lowercase)
    }

    fn add_twins(&mut self, word: &mut Word, place: usize) {
        let token = &self.tokens[place];
        for twin in self.lexicon.twins(&token.term).iter().filter(|twin| **twin != token.term) {
            let term = self.intern(synthetic_terms::accented(twin));
            if twin == token.spelling() {
                word.typed_accents = Some(term)
            } else {
                word.other_accents.push(term)
            }
        }
    }

    /// Says whether the word took it. A filler word takes none.
    fn add_meaning(&mut self, word: &mut Word, meaning: &Meaning) -> bool {
        if word.is_filler == Some(true) {
            return false;
        }
        if meaning.places.len() == 1 {
            word.best_own_meaning = word.best_own_meaning.max(meaning.credit.title);
        }
        let term = self.intern(meaning.term.clone());
        word.senses.push(MeantSense {
            term,
            credit: meaning.credit,
            word_count: meaning.sense.word_count(),
        });
        true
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
