//! From a query to an order. `plan` finds the terms that each word may mean, `occurrences` reads
//! where they occur, `word_match` scores one word in one element, and `score` adds the words up.

pub mod highlight;
pub mod joined_words;
pub mod meanings;
pub mod occurrences;
pub mod plan;
pub mod score;
pub mod term_lookup;
pub mod vote;
pub mod window;
pub mod word_match;
