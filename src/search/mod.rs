//! Text search without SQL: the analyzer, the words that a query reaches, and their BM25 rank.
//! The store keeps the analyzed words in FTS5 and hands their postings back to `rank`.

mod analyzer;
mod fields;
mod highlight;
mod language;
mod letters;
mod lexicon;
mod markup;
mod plan;
mod rank;
mod typo;

pub use analyzer::count_words;
pub use fields::{PerField, TextField};
pub use highlight::{Highlighter, Span};
pub use lexicon::{Lexicon, LexiconBuilder, StoredLexicon};
pub use plan::Plan;
pub use rank::{Hit, Posting, rank};

/// Raise this whenever stored terms, stems, collation keys or scores would change. Indexes are
/// then rebuilt from the stored strings, and the cursors of searches are refused.
pub const ANALYZER_VERSION: u32 = 2;
