//! The thesaurus, which leads from everyday words to the vocabulary's. A concept has *cues*, which
//! people type, and *senses*, which the vocabulary says. Senses are found when a text is indexed,
//! and cues when a query is planned.

mod entries;
mod lookup;
mod parse;

use std::sync::{LazyLock, OnceLock};

pub use entries::{Bond, Sense, Thesaurus};
pub use lookup::{CueInQuery, Forms};

use self::parse::Part;
use crate::model::language_of;

const SOURCES: [(&str, &str); 6] = [
    ("en", include_str!("en.txt")),
    ("fr", include_str!("fr.txt")),
    ("es", include_str!("es.txt")),
    ("pt", include_str!("pt.txt")),
    ("nl", include_str!("nl.txt")),
    ("de", include_str!("de.txt")),
];

/// Changes with any edit of any language's file.
pub static CHECKSUM: LazyLock<u32> = LazyLock::new(|| {
    let mut checksum = flate2::Crc::new();
    SOURCES.iter().for_each(|(_, text)| checksum.update(text.as_bytes()));
    checksum.sum()
});

impl Thesaurus {
    pub fn of(locale: &str) -> Option<&'static Self> {
        static READ: ByLanguage = [const { OnceLock::new() }; _];
        read_once(&READ, locale, Part::Whole)
    }

    /// Indexing needs no cues, which are most of a file.
    pub fn senses_of(locale: &str) -> Option<&'static Self> {
        static READ: ByLanguage = [const { OnceLock::new() }; _];
        read_once(&READ, locale, Part::Senses)
    }
}

type ByLanguage = [OnceLock<Thesaurus>; SOURCES.len()];

fn read_once(read: &'static ByLanguage, locale: &str, part: Part) -> Option<&'static Thesaurus> {
    let language = language_of(locale);
    let at = SOURCES.iter().position(|(code, _)| *code == language)?;
    Some(read[at].get_or_init(|| parse::read(SOURCES[at].0, SOURCES[at].1, part)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::text::analyzer::analyze;

    #[test]
    fn cues_are_found_in_any_order_and_senses_in_theirs() {
        let thesaurus =
            parse::read("en", "skip: my\n[waste collection]\nempty my bin\n~ smell", Part::Whole);
        let tokens = |text: &str| analyze(text, &thesaurus.language);
        let cues = thesaurus.cues_in(&tokens("are our bins emptied"));
        assert_eq!(
            (cues[0].senses[0].name, &cues[0].places[..]),
            ("waste collection", &[3, 2][..])
        );
        assert!(thesaurus.cues_in(&tokens("bin")).is_empty());

        let text = tokens("collection waste, waste collections");
        let forms: Vec<_> = text.iter().map(|token| thesaurus.forms(token)).collect();
        let senses = thesaurus.senses_in(&forms.iter().collect::<Vec<_>>());
        assert_eq!(senses.iter().map(|it| it.tokens.start).collect::<Vec<_>>(), [2]);
    }

    #[test]
    fn every_heading_is_closed_and_has_cues() {
        for (code, text) in SOURCES {
            let lines: Vec<_> = text.lines().chain([""]).collect();
            for pair in lines.windows(2).filter(|pair| pair[0].starts_with('[')) {
                assert!(pair[0].ends_with(']'), "{code}: {}", pair[0]);
                assert!(!pair[1].is_empty() && !pair[1].starts_with('['), "{code}: {}", pair[0]);
            }
        }
    }
}
