//! Text search without SQL: the analyzer, the words that a query reaches, and their BM25 rank.
//! The store keeps the analyzed words in FTS5 and hands their postings back to `rank`.

mod disclosures;
pub mod embedding;
mod index;
mod rank;
mod spelling;
mod streets;
mod text;
mod thesaurus;

pub use disclosures::{DisclosureText, Indexer, folded_words, fts_query};
pub use index::lexicon::{Lexicon, Locales, StoredLexicon};
pub use index::lexicon_builder::LexiconBuilder;
pub use index::postings::{Posting, Postings};
pub use rank::highlight::{Highlighter, Span};
pub use rank::occurrences::Occurrences;
pub use rank::plan::Plan;
pub use rank::score::{Hit, rank};
pub use rank::term_lookup::TermLookup;
pub use rank::vote::vote;
pub use spelling::Spellings;
pub use streets::{PlaceQuery, STREET_WORDS, streets_within};
pub use text::analyzer::count_words;
pub use text::fields::{PerField, TextField};
pub use text::markup::without_markup;

/// Raise this whenever stored terms or their tables, stems, collation keys or scores would change.
const RULES_VERSION: u8 = 4;

/// Names the rules and the thesaurus. When it changes, the indexes of catalogs and registers are
/// rebuilt from their records, and the cursors of searches are refused.
pub fn analyzer_version() -> u32 {
    *thesaurus::CHECKSUM << u8::BITS | u32::from(RULES_VERSION)
}

/// Whether an index with this `analyzer_version` is from a newer program than this one.
pub fn has_newer_rules(analyzer_version: u32) -> bool {
    analyzer_version as u8 > RULES_VERSION
}
