//! Finds index terms that contain a query's word or are contained in it: compounds, and words with
//! an article or a particle attached.

use super::lexicon::Lexicon;
use crate::search::text::attached::Attachments;
use crate::search::text::letters::{hangul_keys, is_hangul};

/// In characters. A shorter part must end the compound.
const SHORTEST_INNER_PART: usize = 4;
const SHORTEST_PART: usize = 3;
const SHORTEST_HANGUL_PART: usize = 2;

impl Lexicon {
    /// The same word with other articles, prepositions or particles, or with none.
    pub(in crate::search) fn attached_forms(&self, term: &str) -> Vec<String> {
        let Some(attachments) = Attachments::of(term) else { return Vec::new() };
        let mut forms = Vec::new();
        for bare in attachments.bare_forms(term) {
            forms.extend(self.inflections(bare, None));
            for start in attachments.prefixes().map(|prefix| [prefix, bare].concat()) {
                let whole = attachments.suffixes().map(|suffix| [&start, suffix].concat());
                forms.extend(whole.filter(|form| self.contains(form)));
            }
        }
        forms
    }

    /// What a half-typed word may become, beyond the terms that start with it.
    pub(in crate::search) fn hidden_completions(&self, term: &str) -> Vec<String> {
        if is_hangul(term) {
            let finished = term.char_indices().last().map_or("", |(at, _)| &term[..at]);
            let (keys, mut terms) = (hangul_keys(term), self.completions(finished));
            terms.retain(|other| hangul_keys(other).starts_with(&keys));
            return terms;
        }
        let attachments = Attachments::of(term).filter(|_| term.chars().count() >= SHORTEST_PART);
        let prefixes = attachments.into_iter().flat_map(|it| it.prefixes().skip(1));
        prefixes.flat_map(|prefix| self.completions(&[prefix, term].concat())).collect()
    }

    /// The compounds that this word is a part of. A word that the index lacks may itself be a
    /// compound, and gives its longest known start and end too.
    pub(in crate::search) fn compounds(&self, term: &str) -> Vec<String> {
        let length = |word: &str| word.chars().count();
        let (forms, shortest_inner) = match Attachments::of(term).filter(|_| is_hangul(term)) {
            Some(particles) => (particles.bare_forms(term), SHORTEST_HANGUL_PART),
            None if self.language.joins_compounds => (vec![term], SHORTEST_INNER_PART),
            None => return Vec::new(),
        };
        let stem = self.language.stem(term);
        let mut parts: Vec<_> = forms.into_iter().chain(stem.as_deref()).collect();
        parts.retain(|part| length(part) >= shortest_inner);
        let may_end = length(term) >= SHORTEST_PART;
        let mut found = self.terms_where(|other| {
            parts.iter().any(|part| other.contains(part)) || (may_end && other.ends_with(term))
        });
        if found.is_empty() {
            let halves = || term.char_indices().skip(1).map(|(at, _)| term.split_at(at));
            let is_known = |half: &&str| length(half) >= shortest_inner && self.contains(half);
            let start = halves().map(|(start, _)| start).filter(is_known).last();
            let end = halves().map(|(_, end)| end).find(is_known);
            found.extend(start.into_iter().chain(end).map(String::from));
        }
        found
    }
}
