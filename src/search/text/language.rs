//! What search knows of one language: its stemmer, its elisions and its filler words.

use foldhash::HashSet;
use frostem::Stemmer;

use super::letters::unaccent;
use crate::model::language_of;

const ELIDING_LANGUAGES: [&str; 9] = ["fr", "it", "ca", "oc", "co", "rm", "wa", "lb", "ga"];
const ELIDED_WORDS: [&str; 26] = [
    "c", "d", "j", "l", "m", "n", "s", "t", "v", "qu", "jusqu", "lorsqu", "puisqu", "quoiqu", "un",
    "gl", "all", "coll", "dall", "dell", "nell", "sull", "agl", "degl", "quest", "quell",
];

/// These write a compound as one word.
const COMPOUNDING_LANGUAGES: [&str; 18] = [
    "af", "da", "de", "et", "fi", "fo", "fy", "gsw", "hu", "is", "kn", "lb", "ml", "nds", "nl",
    "no", "sv", "te",
];

#[derive(Default)]
pub struct Language {
    stemmer: Option<Stemmer>,
    pub(in crate::search) joins_compounds: bool,
    elides: bool,
    drops_possessive: bool,
    fillers: HashSet<String>,
}

impl Language {
    pub fn of(locale: &str) -> Self {
        let language = language_of(locale);
        let code = match language.as_str() {
            // Snowball's Serbian stemmer is written for these too.
            "hr" | "bs" => "sr",
            code => code,
        };
        let fillers = stop_words::lookup(code).unwrap_or_default();
        Self {
            stemmer: Stemmer::try_from_name(code).ok(),
            joins_compounds: COMPOUNDING_LANGUAGES.contains(&code),
            elides: ELIDING_LANGUAGES.contains(&code),
            drops_possessive: code == "en",
            fillers: fillers.iter().map(|word| unaccent(word)).collect(),
        }
    }

    /// The stem, without accents. Stemmers know endings by their accents, so a word as spelt and
    /// the same word without accents may differ here.
    pub(in crate::search) fn stem(&self, word: &str) -> Option<String> {
        let stem = self.stemmer?.stem(word);
        (!stem.is_empty()).then(|| unaccent(&stem))
    }

    /// Whether this word, standing before an apostrophe, is an article or pronoun such as `l'`.
    pub(in crate::search) fn is_elided(&self, word: &str) -> bool {
        self.elides && ELIDED_WORDS.contains(&word)
    }

    /// Whether this word, standing after an apostrophe, only marks the possessive.
    pub(in crate::search) fn is_possessive(&self, word: &str) -> bool {
        self.drops_possessive && word == "s"
    }

    /// `None` when there is no list for the language.
    pub(in crate::search) fn is_filler(&self, term: &str) -> Option<bool> {
        (!self.fillers.is_empty()).then(|| self.fillers.contains(term))
    }
}

/// Of two words with one stem: whether their endings are as short as those of number and gender.
/// Endings that make a new word, such as `-ity`, `-ité` and `-ung`, are longer.
pub(in crate::search) fn differ_by_inflection(one: &str, other: &str) -> bool {
    let shared = one.chars().zip(other.chars()).take_while(|(a, b)| a == b).count();
    let ending = |word: &str| word.trim_end_matches('s').chars().skip(shared).count();
    ending(one).max(ending(other)) <= 2
}
