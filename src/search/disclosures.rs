//! The terms that a register stores for a disclosure, and the FTS5 query that finds them. FTS5 does
//! the matching and the ranking here, so there is no lexicon.

use std::collections::{BTreeSet, HashMap};

use super::index::synthetic_terms;
use super::streets::place_terms;
use super::text::analyzer::{Kind, Token, analyze};
use super::text::language::Language;
use super::thesaurus::{Bond, Thesaurus};
use crate::model::{Localized, Text};

const SHORTEST_PREFIX: usize = 3;
const HYPHENS: [char; 3] = ['-', '\u{2010}', '\u{2011}'];
/// Of a term in one column. More would add little to its score, and a search must read them all.
const MOST_REPEATS: usize = 2;

#[derive(Default)]
pub struct DisclosureText {
    pub title: Text,
    /// Of organizations.
    pub names: Text,
    pub places: Text,
    /// The titles of the placed elements.
    pub topics: Text,
    pub description: Text,
    pub answers: Text,
}

/// Keeps what it has loaded of each language, for the next disclosure.
#[derive(Default)]
pub struct Indexer {
    languages: HashMap<String, (Language, Option<&'static Thesaurus>)>,
}

impl Indexer {
    /// The terms of the index's four columns: title, names, topics, and the rest. Long answers
    /// mention many things in passing, so they get no meanings from the thesaurus.
    pub fn columns(&mut self, text: &DisclosureText) -> [String; 4] {
        let runs: BTreeSet<_> =
            text.places.iter().flat_map(|name| place_terms(&name.value)).collect();
        [
            self.terms(&text.title, true),
            self.terms(&text.names, false)
                + &self.terms(&text.places, false)
                + &Vec::from_iter(runs).join(" "),
            self.terms(&text.topics, true),
            self.terms(&text.description, true) + &self.terms(&text.answers, false),
        ]
        .map(|terms| with_few_repeats(&terms))
    }

    fn terms(&mut self, text: &[Localized], with_senses: bool) -> String {
        let mut terms = String::new();
        for Localized { locale, value } in text {
            let loaded = self.languages.entry(locale.0.clone());
            let (language, thesaurus) =
                loaded.or_insert_with(|| (Language::of(locale), Thesaurus::senses_of(locale)));
            let tokens = analyze(value, language);
            let mut found: Vec<_> =
                tokens.iter().flat_map(|it| forms_of(it, [&*language])).collect();
            // So that `wifi` finds Wi-Fi.
            for word in value.split_whitespace().filter(|word| word.contains(HYPHENS)) {
                let joined = analyze(&word.replace(HYPHENS, ""), language);
                let new = joined
                    .iter()
                    .filter(|it| it.kind == Kind::Word && !word.contains(it.spelling()));
                found.extend(new.flat_map(|it| forms_of(it, [&*language])));
            }
            if let Some(thesaurus) = thesaurus.filter(|_| with_senses) {
                let forms: Vec<_> = tokens.iter().map(|it| thesaurus.forms(it)).collect();
                let senses = thesaurus.senses_in(&forms.iter().collect::<Vec<_>>());
                found.extend(senses.iter().map(|it| synthetic_terms::sense(it.sense, false)));
            }
            found.iter().for_each(|term| terms.extend([term, " "]));
        }
        terms
    }
}

fn with_few_repeats(terms: &str) -> String {
    let mut counts = HashMap::new();
    let kept = terms.split(' ').filter(|term| {
        let count = counts.entry(*term).or_insert(0);
        *count += 1;
        *count <= MOST_REPEATS
    });
    kept.collect::<Vec<_>>().join(" ")
}

/// A word's term and its stems.
fn forms_of<'a>(
    token: &Token,
    languages: impl IntoIterator<Item = &'a Language>,
) -> BTreeSet<String> {
    let languages = languages.into_iter().filter(|_| token.kind == Kind::Word);
    languages.filter_map(|it| it.stem(token.spelling())).chain([token.term.clone()]).collect()
}

/// An FTS5 query that asks for every word, in any of its forms or by a meaning that the thesaurus
/// gives it. The first of `locales` is the reader's. `None` if the text has no word.
pub fn fts_query(text: &str, locales: &[&str]) -> Option<String> {
    let apart = every_word(text, locales)?;
    // So that `Wi-Fi` finds WiFi.
    let joined = text.contains(HYPHENS).then(|| every_word(&text.replace(HYPHENS, ""), locales));
    Some(match joined.flatten() {
        Some(joined) => format!("({apart}) OR ({joined})"),
        None => apart,
    })
}

fn every_word(text: &str, locales: &[&str]) -> Option<String> {
    let languages: Vec<_> = locales.iter().map(|it| Language::of(it)).collect();
    let thesauri: Vec<_> = locales.iter().map(|it| Thesaurus::of(it)).collect();
    let (language, thesaurus) = (languages.first()?, thesauri[0]);
    let tokens = analyze(text, language);
    let cues: Vec<_> = thesauri.iter().flatten().flat_map(|it| it.cues_in(&tokens)).collect();
    let is_filler = |token: &Token| {
        language.is_filler(&token.term) == Some(true)
            || thesaurus.is_some_and(|it| it.is_filler(&token.term))
    };
    let only_fillers = tokens.iter().all(is_filler);

    // After other words, as in "Mill St", a shorter start still narrows the search.
    let shortest_prefix = if tokens.len() > 1 { SHORTEST_PREFIX - 1 } else { SHORTEST_PREFIX };
    let mut words = BTreeSet::new();
    for (place, token) in tokens.iter().enumerate().filter(|(_, it)| only_fillers || !is_filler(it))
    {
        let is_prefix = match token.kind {
            // The pair before it holds this cluster already.
            Kind::RunEnd if place > 0 && matches!(tokens[place - 1].kind, Kind::Pair { .. }) => {
                continue;
            }
            Kind::RunEnd => true,
            Kind::Pair { .. } => false,
            Kind::Word => {
                (place + 1 == tokens.len() || language.joins_compounds)
                    && token.term.chars().count() >= shortest_prefix
                    && !token.term.ends_with(|c: char| c.is_ascii_digit())
            }
        };
        let mut terms = forms_of(token, &languages);
        // The prefix finds the word itself, and its stem gives it the extra weight. Each further
        // term costs FTS5 another pass over the matches.
        if is_prefix && terms.len() > 1 {
            terms.remove(&token.term);
        }
        let meant = cues.iter().filter(|it| it.bond == Bond::Close && it.places.contains(&place));
        terms.extend(meant.flat_map(|it| &it.senses).map(|it| synthetic_terms::sense(it, false)));
        let mut choices: Vec<_> = terms.iter().map(|it| quoted(it)).collect();
        choices.extend(is_prefix.then(|| quoted(&token.term) + "*"));
        words.insert(format!("({})", choices.join(" OR ")));
    }
    (!words.is_empty()).then(|| Vec::from_iter(words).join(" AND "))
}

/// Inside quotes, nothing is FTS5 syntax.
fn quoted(term: &str) -> String {
    format!("\"{}\"", term.replace('"', "\"\""))
}

/// A text's words without case or accents, for finding one text inside another.
pub fn folded_words(text: &str) -> Vec<String> {
    analyze(text, &Language::default()).into_iter().map(|token| token.term).collect()
}
