//! Corrects the typos in a search of a register, by the rule of a search of the catalog. It also undoes
//! a swap in a word of four letters, as the names of streets have many of those.

use std::cmp::Reverse;

use fst::Set;

use super::index::typo::Typos;
use super::text::analyzer::{Kind, analyze};
use super::text::language::Language;

/// The words that a register's index has.
pub struct Spellings(Set<Vec<u8>>);

impl Spellings {
    /// `terms` are in byte order. Those that the index has made up are left out.
    pub fn of(terms: Vec<String>) -> Result<Self, fst::Error> {
        let is_word = |term: &String| term.starts_with(char::is_alphabetic);
        Set::from_iter(terms.into_iter().filter(is_word)).map(Self)
    }

    /// The text with each word that is not `known` replaced by the nearest that the index has. `None` if
    /// nothing was replaced.
    pub fn corrected(&self, text: &str, is_known: impl Fn(&str) -> bool) -> Option<String> {
        let mut letters: Vec<_> = text.chars().collect();
        let mut tokens = analyze(text, &Language::default());
        tokens.retain(|token| token.kind == Kind::Word && !is_known(token.spelling()));
        for token in tokens.iter().rev() {
            if let Some(word) = self.nearest(&token.term) {
                let end = (token.end as usize).min(letters.len());
                letters.splice((token.start as usize).min(end)..end, word.chars());
            }
        }
        Some(String::from_iter(letters)).filter(|corrected| corrected != text)
    }

    fn nearest(&self, typed: &str) -> Option<String> {
        let Some(typos) = Typos::of(typed) else { return self.with_a_swap(typed) };
        let mut near = Vec::new();
        // The index also has stems, and a whole word is longer than its stem.
        typos.search(self.0.as_fst(), &mut |word, edits| {
            near.push((edits, Reverse(word.len()), String::from_utf8_lossy(word).into_owned()));
        });
        near.into_iter().min().map(|(.., word)| word)
    }

    /// Any one typo would make a short word into many others, but `Raod` and `Hihg` have one reading.
    fn with_a_swap(&self, typed: &str) -> Option<String> {
        let letters: [char; 4] = typed.chars().collect::<Vec<_>>().try_into().ok()?;
        let swapped = (0..3).map(|at| {
            let mut word = letters;
            word.swap(at, at + 1);
            String::from_iter(word)
        });
        swapped.filter(|word| !word.contains(char::is_numeric)).find(|word| self.0.contains(word))
    }
}
