//! Text search without SQL: the analyzer, the words that a query reaches, and their BM25 rank.
//! The store keeps the analyzed words in FTS5 and hands their postings back to `rank`.

mod analyzer;
mod attached;
mod fields;
mod highlight;
mod language;
mod letters;
mod lexicon;
mod lexicon_builder;
mod marks;
mod markup;
mod meanings;
mod occurrences;
mod plan;
mod postings;
mod rank;
mod sought;
mod thesaurus;
mod typo;
mod window;
mod word_match;
mod word_parts;

pub use analyzer::count_words;
pub use fields::{PerField, TextField};
pub use highlight::{Highlighter, Span};
pub use lexicon::{Lexicon, Locales, StoredLexicon};
pub use lexicon_builder::LexiconBuilder;
pub use occurrences::Occurrences;
pub use plan::Plan;
pub use postings::{Posting, Postings};
pub use rank::{Hit, rank};
pub use sought::Sought;

/// Raise this whenever stored terms or their tables, stems, collation keys or scores would change.
const RULES_VERSION: u8 = 3;

/// Names the rules and the thesaurus. When it changes, indexes are rebuilt from the records, and
/// the cursors of searches are refused.
pub fn analyzer_version() -> u32 {
    *thesaurus::CHECKSUM << u8::BITS | u32::from(RULES_VERSION)
}
