//! Finds senses in a text, and cues in a query.

use std::ops::Range;

use super::entries::{Bond, Cue, Sense, Thesaurus, WordId};
use crate::search::text::analyzer::Token;
use crate::search::text::language::differ_by_inflection;

/// The words of the thesaurus that one token is a form of.
#[derive(Clone, Default)]
pub struct Forms {
    exact: Option<WordId>,
    /// The word itself, and those that differ from it only in number or gender.
    inflected: Vec<WordId>,
    /// Every word with the same stem.
    all: Vec<WordId>,
}

pub struct SenseInText<'a> {
    pub sense: &'a Sense,
    pub tokens: Range<usize>,
    pub is_inflected: bool,
}

pub struct CueInQuery<'a> {
    /// The best first.
    pub senses: Vec<&'a Sense>,
    pub places: Vec<usize>,
    pub bond: Bond,
    pub is_inflected: bool,
}

impl Sense {
    pub fn word_count(&self) -> usize {
        self.words.len()
    }
}

impl Thesaurus {
    pub fn is_filler(&self, term: &str) -> bool {
        self.fillers.contains(term)
    }

    pub fn is_generic(&self, term: &str) -> bool {
        self.generic.contains(term)
    }

    /// Whether the token is a word of the thesaurus, in some form.
    pub fn knows(&self, token: &Token) -> bool {
        self.is_generic(&token.term) || !self.forms(token).all.is_empty()
    }

    pub fn forms(&self, token: &Token) -> Forms {
        let exact = self.word_of_term.get(&token.term).copied();
        let inflected = self.stems(token).filter_map(|stem| self.words_of_stem.get(&stem));
        let mut all: Vec<_> = inflected.flatten().copied().chain(exact).collect();
        all.sort_unstable();
        all.dedup();
        let is_inflected =
            |&word: &WordId| differ_by_inflection(&token.term, &self.words[word].term);
        Forms { exact, inflected: all.iter().copied().filter(is_inflected).collect(), all }
    }

    /// A sense's words stand together and in order. A shared stem is not enough here, or a text
    /// with `mobile` would have the sense `mobility`.
    pub fn senses_in(&self, text: &[&Forms]) -> Vec<SenseInText<'_>> {
        let mut found = Vec::new();
        for (start, first) in text.iter().enumerate() {
            for &sense in first.inflected.iter().flat_map(|&word| &self.words[word].senses) {
                let sense = &self.senses[sense];
                let tokens = start..start + sense.words.len();
                let Some(written) = text.get(tokens.clone()) else { continue };
                let pairs = || written.iter().zip(&sense.words);
                if pairs().all(|(forms, word)| forms.inflected.contains(word)) {
                    let is_inflected = pairs().any(|(forms, word)| forms.exact != Some(*word));
                    found.push(SenseInText { sense, tokens, is_inflected });
                }
            }
        }
        found
    }

    /// A cue's words may stand anywhere, as a question has many orders.
    pub fn cues_in(&self, query: &[Token]) -> Vec<CueInQuery<'_>> {
        let typed: Vec<_> = query.iter().map(|token| self.forms(token)).collect();
        let mut starts: Vec<_> = typed.iter().flat_map(|forms| &forms.all).collect();
        starts.sort_unstable();
        starts.dedup();
        let cues = starts.into_iter().flat_map(|&word| &self.words[word].cues);
        cues.filter_map(|cue| self.find(cue, &typed)).collect()
    }

    fn find(&self, cue: &Cue, typed: &[Forms]) -> Option<CueInQuery<'_>> {
        let (mut places, mut is_inflected) = (Vec::new(), false);
        for word in &cue.words {
            let free = || typed.iter().enumerate().filter(|(at, _)| !places.contains(at));
            let exact = free().find(|(_, forms)| forms.exact == Some(*word));
            let (place, _) =
                exact.or_else(|| free().find(|(_, forms)| forms.all.contains(word)))?;
            is_inflected |= exact.is_none();
            places.push(place);
        }
        let senses = self.concepts[cue.concept].iter().map(|&at| &self.senses[at]).collect();
        // A lone word that only shares a cue's stem, as `market` does with `marketing`, may mean something else.
        let is_derived =
            matches!(places[..], [only] if !typed[only].inflected.contains(&cue.words[0]));
        let bond = if is_derived { Bond::Related } else { cue.bond };
        Some(CueInQuery { senses, places, bond, is_inflected })
    }
}
