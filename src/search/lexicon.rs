//! What a search needs beside an FTS5 index: its vocabulary, the stems, and the fields' lengths.

use std::collections::BTreeSet;

use foldhash::HashSet;
use fst::{IntoStreamer, Set, Streamer};

use super::analyzer::{Kind, analyze};
use super::fields::{PerField, TextField};
use super::language::Language;
use super::typo::Typos;

/// Keys of the stem set: `s STEM \0 TERM`, and `a TERM \0 STEM` for stems that need the accents.
const TERMS_OF_STEM: char = 's';
const ACCENTED_STEMS: char = 'a';

#[derive(PartialEq)]
pub struct StoredLexicon {
    pub terms: Vec<u8>,
    pub stems: Vec<u8>,
    /// For each element, the terms in its title and in its description, as little-endian u16.
    pub lengths: Vec<u8>,
}

pub struct LexiconBuilder {
    language: Language,
    words: HashSet<String>,
    accented: HashSet<(String, String)>,
    pairs: HashSet<String>,
    lengths: Vec<u8>,
}

impl LexiconBuilder {
    pub fn new(locale: &str) -> Self {
        let (words, accented, pairs, lengths) = Default::default();
        Self { language: Language::of(locale), words, accented, pairs, lengths }
    }

    /// Adds the next element's title and description, and gives each as terms between spaces.
    /// Only the first 65,535 terms of each count.
    pub fn add(&mut self, fields: PerField<&str>) -> PerField<String> {
        fields.map(|text| {
            let mut tokens = analyze(text, &self.language);
            tokens.truncate(u16::MAX.into());
            self.lengths.extend((tokens.len() as u16).to_le_bytes());
            let mut terms = String::with_capacity(text.len());
            for token in tokens {
                terms.extend([&token.term, " "]);
                self.accented.extend(token.accented.map(|word| (token.term.clone(), word)));
                let known =
                    if token.kind == Kind::Word { &mut self.words } else { &mut self.pairs };
                known.insert(token.term);
            }
            terms
        })
    }

    pub fn finish(self) -> Result<StoredLexicon, fst::Error> {
        let mut stems = BTreeSet::new();
        for term in &self.words {
            stems.extend(
                self.language.stem(term).map(|stem| format!("{TERMS_OF_STEM}{stem}\0{term}")),
            );
        }
        for (term, accented) in &self.accented {
            if let Some(stem) = self.language.stem(accented) {
                stems.insert(format!("{TERMS_OF_STEM}{stem}\0{term}"));
                stems.insert(format!("{ACCENTED_STEMS}{term}\0{stem}"));
            }
        }
        let terms: BTreeSet<_> = self.words.iter().chain(&self.pairs).collect();
        Ok(StoredLexicon {
            terms: Set::from_iter(terms)?.into_fst().into_inner(),
            stems: Set::from_iter(stems)?.into_fst().into_inner(),
            lengths: self.lengths,
        })
    }
}

pub struct Lexicon {
    pub(super) language: Language,
    terms: Set<Vec<u8>>,
    stems: Set<Vec<u8>>,
    lengths: Vec<PerField<u16>>,
    pub(super) mean_lengths: PerField<f64>,
}

impl Lexicon {
    pub fn load(locale: &str, stored: StoredLexicon) -> Result<Self, fst::Error> {
        let set =
            |bytes: Vec<u8>| Set::new(bytes).and_then(|set| set.as_fst().verify().map(|()| set));
        let lengths: Vec<_> = (stored.lengths.as_chunks().0.iter())
            .map(|&[a, b, c, d]| {
                PerField { title: [a, b], description: [c, d] }.map(u16::from_le_bytes)
            })
            .collect();
        let mean_lengths =
            PerField { title: TextField::Title, description: TextField::Description }.map(
                |field| {
                    let filled =
                        lengths.iter().map(|pair| f64::from(pair[field])).filter(|n| *n > 0.0);
                    (filled.clone().sum::<f64>() / filled.count().max(1) as f64).max(1.0)
                },
            );
        let (terms, stems) = (set(stored.terms)?, set(stored.stems)?);
        Ok(Self { language: Language::of(locale), terms, stems, lengths, mean_lengths })
    }

    pub(super) fn element_count(&self) -> usize {
        self.lengths.len()
    }

    pub(super) fn lengths(&self, position: u32) -> PerField<u16> {
        self.lengths.get(position as usize).copied().unwrap_or_default()
    }

    pub(super) fn contains(&self, term: &str) -> bool {
        self.terms.contains(term)
    }

    pub(super) fn completions(&self, prefix: &str) -> Vec<String> {
        keys_from(&self.terms, prefix, 0)
    }

    /// The terms that share a stem with this one. For a known term the index says how it is
    /// spelt, so that typing its accents or not gives the same result.
    pub(super) fn inflections(&self, term: &str, accented: Option<&str>) -> Vec<String> {
        let lookup = |space: char, key: &str| {
            let prefix = format!("{space}{key}\0");
            keys_from(&self.stems, &prefix, prefix.len())
        };
        let mut stems = match self.contains(term) {
            true => lookup(ACCENTED_STEMS, term),
            false => accented.and_then(|word| self.language.stem(word)).into_iter().collect(),
        };
        stems.extend(self.language.stem(term));
        stems.dedup();
        stems.iter().flat_map(|stem| lookup(TERMS_OF_STEM, stem)).collect()
    }

    /// The terms that `term` may be a typo of, each with its number of edits.
    pub(super) fn corrections(&self, term: &str) -> Vec<(String, usize)> {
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
