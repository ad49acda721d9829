//! What is stored for search, and how the terms of an index are looked up.

pub mod lexicon;
pub mod lexicon_builder;
pub mod postings;
pub mod synthetic_terms;
pub mod typo;
pub mod word_parts;
