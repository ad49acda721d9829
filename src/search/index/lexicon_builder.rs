//! Turns each element's texts into terms for FTS5, and gathers their lexicon on the way.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};
use fst::Set;

use super::lexicon::{Fact, Locales, StoredLexicon};
use super::synthetic_terms;
use crate::search::text::analyzer::{Kind, Token, analyze};
use crate::search::text::fields::{PerField, TextField};
use crate::search::text::language::Language;
use crate::search::thesaurus::{Forms, Thesaurus};

/// What was seen of the texts in one language.
struct Seen {
    language: Language,
    thesaurus: Option<&'static Thesaurus>,
    /// By spelling.
    words: HashMap<String, SeenWord>,
}

struct SeenWord {
    term: String,
    forms: Forms,
}

pub struct LexiconBuilder {
    /// Goes before each term in the index.
    prefix: String,
    translated: Seen,
    untranslated: Seen,
    pairs: HashSet<String>,
    senses: HashSet<String>,
    lengths: Vec<u8>,
}

impl LexiconBuilder {
    pub fn new(locales: Locales<'_>, prefix: &str) -> Self {
        let (pairs, senses, lengths) = Default::default();
        let (translated, untranslated) = (Seen::new(locales.own), Seen::new(locales.fallback));
        Self { prefix: prefix.into(), translated, untranslated, pairs, senses, lengths }
    }

    /// Adds the next element's title and description, and gives each as terms between spaces.
    pub fn add(
        &mut self,
        texts: PerField<&str>,
        is_translated: PerField<bool>,
    ) -> PerField<String> {
        TextField::BOTH.map(|field| self.add_text(texts[field], is_translated[field]))
    }

    /// Only the first 65,535 terms count.
    fn add_text(&mut self, text: &str, is_translated: bool) -> String {
        let mut tokens = analyze(text, &self.translated.language);
        tokens.truncate(u16::MAX.into());
        self.lengths.extend((tokens.len() as u16).to_le_bytes());
        let mut terms = String::with_capacity(2 * text.len());
        for token in &tokens {
            terms.extend([&self.prefix, &token.term, " "]);
            if token.kind != Kind::Word && !self.pairs.contains(&token.term) {
                self.pairs.insert(token.term.clone());
            }
        }
        for spelling in tokens.iter().filter_map(|token| token.accented.as_ref()) {
            terms.extend([&self.prefix, &synthetic_terms::accented(spelling), " "]);
        }
        let seen = if is_translated { &mut self.translated } else { &mut self.untranslated };
        for term in seen.add(&tokens) {
            terms.extend([&self.prefix, &term, " "]);
            self.senses.insert(term);
        }
        terms
    }

    pub fn finish(self) -> Result<StoredLexicon, fst::Error> {
        let mut facts: BTreeSet<_> =
            self.senses.iter().map(|term| Fact::SyntheticTerm.key(term, "")).collect();
        let mut spellings: HashMap<&str, HashSet<&str>> = HashMap::default();
        for (spelling, SeenWord { term, .. }) in
            self.translated.words.iter().chain(&self.untranslated.words)
        {
            spellings.entry(term).or_default().insert(spelling);
            let stem = |word: &str| self.translated.language.stem(word);
            facts.extend(stem(term).map(|stem| Fact::TermOfStem.key(&stem, term)));
            if let Some(stem) = (spelling != term).then(|| stem(spelling)).flatten() {
                facts.insert(Fact::TermOfStem.key(&stem, term));
                facts.insert(Fact::AccentedStem.key(term, &stem));
            }
        }
        for (spelling, word) in &self.untranslated.words {
            let stem = self.untranslated.language.stem(spelling);
            facts.extend(stem.map(|stem| Fact::TermOfFallbackStem.key(&stem, &word.term)));
        }
        for (term, twins) in spellings.iter().filter(|(_, twins)| twins.len() > 1) {
            facts.extend(twins.iter().map(|spelling| Fact::Twin.key(term, spelling)));
        }
        let terms: BTreeSet<_> =
            spellings.into_keys().chain(self.pairs.iter().map(String::as_str)).collect();
        Ok(StoredLexicon {
            terms: Set::from_iter(terms)?.into_fst().into_inner(),
            stems: Set::from_iter(facts)?.into_fst().into_inner(),
            lengths: self.lengths,
        })
    }
}

impl Seen {
    fn new(locale: &str) -> Self {
        Self {
            language: Language::of(locale),
            thesaurus: Thesaurus::senses_of(locale),
            words: HashMap::default(),
        }
    }

    /// Notes a text's words, and gives the synthetic terms of the senses in it.
    fn add(&mut self, tokens: &[Token]) -> Vec<String> {
        let thesaurus = self.thesaurus;
        let words = || tokens.iter().filter(|token| token.kind == Kind::Word);
        for token in words() {
            if !self.words.contains_key(token.spelling()) {
                let forms = thesaurus.map(|it| it.forms(token)).unwrap_or_default();
                self.words
                    .insert(token.spelling().into(), SeenWord { term: token.term.clone(), forms });
            }
        }
        let Some(thesaurus) = thesaurus else { return Vec::new() };
        let forms: Vec<_> = words().map(|token| &self.words[token.spelling()].forms).collect();
        let senses = thesaurus.senses_in(&forms).into_iter();
        senses.map(|found| synthetic_terms::sense(found.sense, found.is_inflected)).collect()
    }
}
