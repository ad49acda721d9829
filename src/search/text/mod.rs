//! From a text to its terms: letters, words and languages.

pub mod analyzer;
pub mod attached;
pub mod fields;
pub mod language;
pub mod letters;
pub mod markup;
