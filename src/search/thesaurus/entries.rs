//! A thesaurus in memory.

use foldhash::{HashMap, HashSet};

use crate::search::text::analyzer::Token;
use crate::search::text::language::Language;

/// A place in `Thesaurus::words`.
pub(super) type WordId = usize;

pub struct Sense {
    /// As the file writes it.
    pub name: &'static str,
    /// The same in every program that has this thesaurus, and different in each language.
    pub id: String,
    pub(super) words: Vec<WordId>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Bond {
    /// Another name for the concept, or a plain example of it.
    Close,
    Related,
}

pub(super) struct Cue {
    pub(super) words: Vec<WordId>,
    pub(super) concept: usize,
    pub(super) bond: Bond,
}

/// A word, and the cues and senses that start with it.
#[derive(Default)]
pub(super) struct WordUses {
    pub(super) term: String,
    pub(super) cues: Vec<Cue>,
    pub(super) senses: Vec<usize>,
}

#[derive(Default)]
pub struct Thesaurus {
    pub code: &'static str,
    pub(super) language: Language,
    /// Left out of cues, so that `my data` and `our data` are one.
    pub(super) skipped: HashSet<String>,
    /// More filler words than the language's own list has.
    pub(super) fillers: HashSet<String>,
    /// Words that fit most systems, such as `tool`.
    pub(super) generic: HashSet<String>,
    pub(super) words: Vec<WordUses>,
    pub(super) word_of_term: HashMap<String, WordId>,
    pub(super) words_of_stem: HashMap<String, Vec<WordId>>,
    pub(super) senses: Vec<Sense>,
    /// Each concept's senses, the best first.
    pub(super) concepts: Vec<Vec<usize>>,
}

impl Thesaurus {
    pub(super) fn stems(&self, token: &Token) -> impl Iterator<Item = String> {
        let spellings = [Some(&token.term), token.accented.as_ref()];
        spellings.into_iter().flatten().filter_map(|word| self.language.stem(word))
    }
}
