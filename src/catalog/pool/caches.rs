//! The catalog's caches: sorted lists, the occurrences of searched words, and lexicons.

use super::budget::Budget;
use crate::catalog::list::listing::Listing;
use crate::catalog::release_list::Stamp;
use crate::paging::{Field, Selection};
use crate::search::{Lexicon, Occurrences, TermLookup};
use crate::util::byte_cache::ByteCache;

/// A release, and a place among its locales.
pub type InLocale = (Stamp, usize);

pub struct Caches {
    /// By what is selected, and what it is counted by.
    pub(in crate::catalog) listings: ByteCache<(InLocale, Selection, Vec<Field>), Listing>,
    pub(in crate::catalog) words: ByteCache<(InLocale, TermLookup), Occurrences>,
    pub(in crate::catalog) lexicons: ByteCache<InLocale, Lexicon>,
}

impl Caches {
    pub fn new(budget: &Budget) -> Self {
        // An entry can be megabytes, and must fit in its shard.
        Self {
            listings: ByteCache::new(budget.listings, 1),
            words: ByteCache::new(budget.words, 1),
            lexicons: ByteCache::new(budget.lexicons, 1),
        }
    }

    pub fn list_and_word_bytes(&self) -> u64 {
        self.listings.bytes() + self.words.bytes()
    }
}
