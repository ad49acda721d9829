//! Cuts a text into terms. Indexing, queries and highlights all use this one analyzer.
//!
//! Link targets and `{{placeholders}}` are dropped. The rest is normalized (NFKD) and case-folded, and
//! forms that writers swap become one. Accents come off, but marks that make another letter stay.
//! Scripts without spaces are cut into overlapping pairs of characters, and others at spaces and
//! punctuation.

use super::language::Language;
use super::letters::{Class, Letter, compose, letters, unaccent};

/// Longer words are cut, which also lets a typo automaton fit one machine word.
const LONGEST_TERM: usize = 60;

/// Khmer and Myanmar signs that stack the next consonant into the same syllable.
const STACKERS: [char; 2] = ['\u{17d2}', '\u{1039}'];

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Word,
    /// Two neighbouring clusters of a script without spaces, the first of which ends here.
    Pair {
        first_end: u32,
    },
    /// The last cluster of a run. With it, every cluster starts some term.
    RunEnd,
}

/// `start..end` counts the code points of the source text.
pub struct Token {
    pub term: String,
    /// The word with its accents, when that differs from the term.
    pub accented: Option<String>,
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
}

impl Token {
    pub fn spelling(&self) -> &str {
        self.accented.as_deref().unwrap_or(&self.term)
    }
}

pub fn analyze(text: &str, language: &Language) -> Vec<Token> {
    let letters = letters(text);
    let class_at = |at: usize| letters.get(at).map_or(Class::Break, |letter| letter.class);
    let mut tokens = Vec::new();
    let mut start = 0;
    while start < letters.len() {
        let class = class_at(start);
        let mut end = start + 1;
        if matches!(class, Class::Spaced | Class::Unspaced) {
            while class_at(end) == class || class_at(end) == Class::Mark {
                end += 1;
            }
        }
        if class == Class::Unspaced {
            push_run(&mut tokens, &letters[start..end]);
        } else if let Some((acronym, length)) = dotted_acronym(&letters[start..]) {
            tokens.push(word(&acronym));
            end = start + length;
        } else if class == Class::Spaced {
            let word = word(&letters[start..end]);
            let leads = class_at(end) == Class::Apostrophe && class_at(end + 1) == Class::Spaced;
            let trails = start > 1
                && class_at(start - 1) == Class::Apostrophe
                && class_at(start - 2) != Class::Break;
            if !(leads && language.is_elided(&word.term)
                || trails && language.is_possessive(&word.term))
            {
                tokens.push(word);
            }
        }
        start = end;
    }
    tokens
}

/// A run of a script without spaces counts as one word.
pub fn count_words(text: &str) -> usize {
    let tokens = analyze(text, &Language::default());
    tokens.iter().filter(|token| !matches!(token.kind, Kind::Pair { .. })).count()
}

/// The letters of a leading `G.P.S`, and its length with the dots.
fn dotted_acronym(letters: &[Letter]) -> Option<(Vec<Letter>, usize)> {
    let is_lone_letter = |at: usize| {
        letters.get(at).is_some_and(|it| it.class == Class::Spaced && it.c.is_alphabetic())
            && letters
                .get(at + 1)
                .is_none_or(|next| !matches!(next.class, Class::Spaced | Class::Mark))
    };
    let mut last = 0;
    while is_lone_letter(last) && is_lone_letter(last + 2) && letters[last + 1].c == '.' {
        last += 2;
    }
    (last > 0).then(|| (letters[..=last].iter().step_by(2).copied().collect(), last + 1))
}

fn token(letters: &[Letter], kind: Kind) -> Token {
    Token {
        term: compose(letters.iter().take(LONGEST_TERM).map(|letter| letter.c).collect()),
        accented: None,
        kind,
        start: letters.first().map_or(0, |letter| letter.start),
        end: letters.last().map_or(0, |letter| letter.end),
    }
}

fn word(letters: &[Letter]) -> Token {
    let mut word = token(letters, Kind::Word);
    if !word.term.is_ascii() {
        let plain = unaccent(&word.term);
        if plain != word.term {
            word.accented = Some(std::mem::replace(&mut word.term, plain));
        }
    }
    word
}

fn push_run(tokens: &mut Vec<Token>, run: &[Letter]) {
    let starts_cluster = |&at: &usize| {
        at == 0 || (run[at].class != Class::Mark && !STACKERS.contains(&run[at - 1].c))
    };
    let bounds: Vec<_> = (0..run.len()).filter(starts_cluster).chain([run.len()]).collect();
    for pair in bounds.windows(3) {
        let kind = Kind::Pair { first_end: run[pair[1] - 1].end };
        tokens.push(token(&run[pair[0]..pair[2]], kind));
    }
    tokens.push(token(&run[bounds[bounds.len() - 2]..], Kind::RunEnd));
}

#[cfg(test)]
mod tests {
    use super::*;

    fn terms(text: &str, locale: &str) -> Vec<String> {
        analyze(text, &Language::of(locale)).into_iter().map(|token| token.term).collect()
    }

    #[test]
    fn words_lose_case_accents_and_elided_articles() {
        assert_eq!(terms("L’Écologie au cœur", "fr"), ["ecologie", "au", "coeur"]);
        assert_eq!(
            terms("The city's [map](https://example.org) {{name}}", "en"),
            ["the", "city", "map"]
        );
    }

    #[test]
    fn interchangeable_forms_give_one_term() {
        assert_eq!(terms("G.P.S. in 1.2 a.bc", "en"), ["gps", "in", "1", "2", "a", "bc"]);
        for (one, other) in
            [("カメラ", "かめら"), ("٣٠ ៣០", "30 30"), ("صحة", "صحه"), ("ज़मीन", "जमीन")]
        {
            assert_eq!(terms(one, "en"), terms(other, "en"));
        }
    }

    #[test]
    fn a_run_without_spaces_becomes_overlapping_pairs() {
        assert_eq!(terms("大雨警報", "ja"), ["大雨", "雨警", "警報", "報"]);
        assert_eq!(count_words("大雨警報 now"), 2);
    }
}
