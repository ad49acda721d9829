//! The lexicon of one locale's search index: its words, their stems, and the length of each field.
//! FTS5 does not give these in a form that is quick to use.

use fst::{IntoStreamer, Set, Streamer};

use super::typo::Typos;
use crate::model::Head;
use crate::search::text::analyzer::Token;
use crate::search::text::fields::{PerField, TextField};
use crate::search::text::language::Language;
use crate::search::thesaurus::Thesaurus;
use crate::util::byte_cache::Footprint;

#[derive(Clone, Copy)]
pub struct Locales<'a> {
    pub own: &'a str,
    /// Of the texts that are not translated yet.
    pub fallback: &'a str,
}

impl<'a> Locales<'a> {
    pub fn of(head: &'a Head, place: usize) -> Self {
        Self { own: head.locale(place), fallback: head.fallback_locale() }
    }
}

/// What a key of `StoredLexicon::stems` says: a kind, a subject, a NUL and a value.
#[derive(Clone, Copy)]
#[repr(u8)]
pub(in crate::search) enum Fact {
    TermOfStem = b's',
    TermOfFallbackStem = b'f',
    /// The stem of a term as it is spelt, where that needs the accents.
    AccentedStem = b'a',
    /// A spelling of a term that has several.
    Twin = b't',
    /// The index has this synthetic term.
    SyntheticTerm = b'm',
}

impl Fact {
    pub fn key(self, subject: &str, value: &str) -> String {
        let mut key = String::with_capacity(subject.len() + value.len() + 2);
        key.push(char::from(self as u8));
        key.extend([subject, "\0", value]);
        key
    }
}

#[derive(PartialEq)]
pub struct StoredLexicon {
    pub terms: Vec<u8>,
    pub stems: Vec<u8>,
    /// For each element, the terms in its title and in its description, as little-endian u16.
    pub lengths: Vec<u8>,
}

pub struct Lexicon {
    pub(in crate::search) language: Language,
    /// Only when some text is not translated.
    fallback: Option<Language>,
    /// The language's own, and that of the untranslated text.
    pub(in crate::search) thesauri: Vec<&'static Thesaurus>,
    terms: Set<Vec<u8>>,
    facts: Set<Vec<u8>>,
    lengths: Vec<PerField<u16>>,
    pub(in crate::search) mean_lengths: PerField<f64>,
}

impl Lexicon {
    pub fn load(locales: Locales<'_>, stored: StoredLexicon) -> Result<Self, fst::Error> {
        let set =
            |bytes: Vec<u8>| Set::new(bytes).and_then(|set| set.as_fst().verify().map(|()| set));
        let lengths: Vec<_> = (stored.lengths.as_chunks().0.iter())
            .map(|&[a, b, c, d]| {
                PerField { title: [a, b], description: [c, d] }.map(u16::from_le_bytes)
            })
            .collect();
        let mean_lengths = TextField::BOTH.map(|field| {
            let filled = lengths.iter().map(|pair| f64::from(pair[field])).filter(|n| *n > 0.0);
            (filled.clone().sum::<f64>() / filled.count().max(1) as f64).max(1.0)
        });
        let (terms, facts) = (set(stored.terms)?, set(stored.stems)?);
        let untranslated = [Fact::TermOfFallbackStem as u8];
        let is_mixed = (facts.range().ge(untranslated).into_stream().next())
            .is_some_and(|key| key.starts_with(&untranslated));
        let fallback = is_mixed.then_some(locales.fallback);
        let mut thesauri: Vec<_> =
            [locales.own].into_iter().chain(fallback).filter_map(Thesaurus::of).collect();
        thesauri.dedup_by_key(|thesaurus| thesaurus.code);
        let (language, fallback) = (Language::of(locales.own), fallback.map(Language::of));
        Ok(Self { language, fallback, thesauri, terms, facts, lengths, mean_lengths })
    }

    /// `None` when there is no list for the language.
    pub(in crate::search) fn is_filler(&self, token: &Token) -> Option<bool> {
        let is_extra = || self.thesauri.first().is_some_and(|it| it.is_filler(&token.term));
        self.language.is_filler(&token.term).map(|is_listed| is_listed || is_extra())
    }

    /// Whether the word fits most systems, and so says little about which element is meant.
    pub(in crate::search) fn is_generic(&self, term: &str) -> bool {
        self.thesauri.iter().any(|it| it.is_generic(term))
    }

    fn lookup(&self, fact: Fact, subject: &str) -> Vec<String> {
        let prefix = fact.key(subject, "");
        keys_from(&self.facts, &prefix, prefix.len())
    }

    pub(in crate::search) fn has_synthetic_term(&self, term: &str) -> bool {
        self.facts.contains(Fact::SyntheticTerm.key(term, ""))
    }

    /// The spellings of a term, if it has several.
    pub(in crate::search) fn twins(&self, term: &str) -> Vec<String> {
        self.lookup(Fact::Twin, term)
    }

    /// Reads the whole vocabulary.
    pub(in crate::search) fn terms_where(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<String> {
        let (mut stream, mut terms) = (self.terms.stream(), Vec::new());
        while let Some(key) = stream.next() {
            terms.extend(str::from_utf8(key).ok().filter(|term| is_wanted(term)).map(String::from));
        }
        terms
    }

    pub fn element_count(&self) -> usize {
        self.lengths.len()
    }

    pub(in crate::search) fn lengths(&self, position: u32) -> PerField<u16> {
        self.lengths.get(position as usize).copied().unwrap_or_default()
    }

    pub(in crate::search) fn contains(&self, term: &str) -> bool {
        self.terms.contains(term)
    }

    pub(in crate::search) fn completions(&self, prefix: &str) -> Vec<String> {
        keys_from(&self.terms, prefix, 0)
    }

    /// The terms that share a stem with this one. For a known term the index says how it is
    /// spelt, so that typing its accents or not gives the same result.
    pub(in crate::search) fn inflections(&self, term: &str, accented: Option<&str>) -> Vec<String> {
        let mut stems = if self.contains(term) {
            self.lookup(Fact::AccentedStem, term)
        } else {
            accented.and_then(|word| self.language.stem(word)).into_iter().collect()
        };
        stems.extend(self.language.stem(term));
        stems.dedup();
        let own = stems.iter().flat_map(|stem| self.lookup(Fact::TermOfStem, stem));
        let fallback = self.fallback.as_ref().and_then(|it| it.stem(accented.unwrap_or(term)));
        own.chain(fallback.iter().flat_map(|stem| self.lookup(Fact::TermOfFallbackStem, stem)))
            .collect()
    }

    /// The terms that `term` may be a typo of, each with its number of edits.
    pub(in crate::search) fn corrections(&self, term: &str) -> Vec<(String, usize)> {
        let Some(typos) = Typos::of(term) else { return Vec::new() };
        let mut found = Vec::new();
        typos.search(self.terms.as_fst(), &mut |key, edits| {
            let other = String::from_utf8_lossy(key);
            if !other.chars().any(char::is_numeric) {
                found.push((other.into_owned(), edits));
            }
        });
        found
    }
}

/// The keys that start with `prefix`, less their first `skip` bytes.
fn keys_from(set: &Set<Vec<u8>>, prefix: &str, skip: usize) -> Vec<String> {
    let mut stream = set.range().ge(prefix).into_stream();
    let mut keys = Vec::new();
    while let Some(key) = stream.next().filter(|key| key.starts_with(prefix.as_bytes())) {
        keys.push(String::from_utf8_lossy(&key[skip..]).into_owned());
    }
    keys
}

impl Footprint for Lexicon {
    fn bytes(&self) -> usize {
        /// The languages' lists of filler words.
        const LANGUAGES: usize = 16_000;
        let sets = self.terms.as_fst().size() + self.facts.as_fst().size();
        LANGUAGES + sets + size_of_val(&self.lengths[..])
    }
}
