//! Text search without SQL: the analyzer, the words that a query reaches, and their BM25 rank.
//! The store keeps the analyzed words in FTS5 and hands their postings back to `rank`.

#[path = "text/analyzer.rs"]
mod analyzer;
#[path = "text/attached.rs"]
mod attached;
#[path = "text/fields.rs"]
mod fields;
#[path = "rank/highlight.rs"]
mod highlight;
#[path = "text/language.rs"]
mod language;
#[path = "text/letters.rs"]
mod letters;
#[path = "index/lexicon.rs"]
mod lexicon;
#[path = "index/lexicon_builder.rs"]
mod lexicon_builder;
#[path = "index/synthetic_terms.rs"]
mod marks;
#[path = "text/markup.rs"]
mod markup;
#[path = "rank/meanings.rs"]
mod meanings;
#[path = "rank/occurrences.rs"]
mod occurrences;
#[path = "rank/plan.rs"]
mod plan;
#[path = "index/postings.rs"]
mod postings;
#[path = "rank/score.rs"]
mod rank;
#[path = "rank/term_lookup.rs"]
mod sought;
mod thesaurus;
#[path = "index/typo.rs"]
mod typo;
#[path = "rank/window.rs"]
mod window;
#[path = "rank/word_match.rs"]
mod word_match;
#[path = "index/word_parts.rs"]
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
