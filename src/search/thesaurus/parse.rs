//! Reads a thesaurus file. CONTRIBUTING.md gives the format.

use super::entries::{Bond, Cue, Sense, Thesaurus, WordId, WordUses};
use crate::search::text::analyzer::{Token, analyze};
use crate::search::text::language::Language;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Whole,
    Senses,
}

pub(super) fn read(code: &'static str, text: &'static str, part: Part) -> Thesaurus {
    let mut thesaurus = Thesaurus { code, language: Language::of(code), ..Thesaurus::default() };
    let lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    for line in lines.filter(|line| part == Part::Whole || line.starts_with('[')) {
        if let Some(words) = line.strip_prefix("skip:") {
            thesaurus.skipped = thesaurus.terms(words).collect();
        } else if let Some(words) = line.strip_prefix("filler:") {
            thesaurus.fillers = thesaurus.terms(words).collect();
        } else if let Some(words) = line.strip_prefix("generic:") {
            thesaurus.generic = thesaurus.terms(words).collect();
        } else if let Some(senses) = line.strip_prefix('[') {
            thesaurus.add_concept(senses.trim_end_matches(']'));
        } else if let Some(cues) = line.strip_prefix('~') {
            cues.split(',').for_each(|cue| thesaurus.add_cue(cue, Bond::Related));
        } else {
            line.split(',').for_each(|cue| thesaurus.add_cue(cue, Bond::Close));
        }
    }
    thesaurus
}

impl Thesaurus {
    fn terms(&self, text: &str) -> impl Iterator<Item = String> + use<> {
        analyze(text, &self.language).into_iter().map(|token| token.term)
    }

    fn word(&mut self, token: &Token) -> WordId {
        if let Some(&known) = self.word_of_term.get(&token.term) {
            return known;
        }
        let word = self.words.len();
        self.words.push(WordUses { term: token.term.clone(), ..WordUses::default() });
        self.word_of_term.insert(token.term.clone(), word);
        for stem in self.stems(token).collect::<Vec<_>>() {
            self.words_of_stem.entry(stem).or_default().push(word);
        }
        word
    }

    /// A concept's senses are cues too. The first names the concept, and so is a close one.
    fn add_concept(&mut self, names: &'static str) {
        let senses = names.split('|').filter_map(|name| self.sense(name.trim())).collect();
        self.concepts.push(senses);
        for (at, name) in names.split('|').enumerate() {
            self.add_cue(name, if at == 0 { Bond::Close } else { Bond::Related });
        }
    }

    fn sense(&mut self, name: &'static str) -> Option<usize> {
        let tokens = analyze(name, &self.language);
        let words: Vec<_> = tokens.iter().map(|token| self.word(token)).collect();
        let alike = &mut self.words[*words.first()?].senses;
        if let Some(&known) = alike.iter().find(|&&at| self.senses[at].words == words) {
            return Some(known);
        }
        let place = self.senses.len();
        alike.push(place);
        self.senses.push(Sense { name, id: format!("{}{place}", self.code), words });
        Some(place)
    }

    fn add_cue(&mut self, text: &str, bond: Bond) {
        let mut tokens = analyze(text, &self.language);
        tokens.retain(|token| !self.skipped.contains(&token.term));
        let words: Vec<_> = tokens.iter().map(|token| self.word(token)).collect();
        if let (Some(&first), Some(concept)) = (words.first(), self.concepts.len().checked_sub(1)) {
            self.words[first].cues.push(Cue { words, concept, bond });
        }
    }
}
