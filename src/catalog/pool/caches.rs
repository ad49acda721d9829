//! What a catalog keeps between requests, so that it need not work it out again.

use super::listing::Listing;
use super::shelf::Stamp;
use crate::byte_cache::ByteCache;
use crate::query::{Field, Selection};
use crate::search::{Lexicon, Occurrences, Sought};

/// A release, and a place among its locales.
pub type InLocale = (Stamp, usize);

pub struct Caches {
    /// By what is selected, and what it is counted by.
    pub(super) listings: ByteCache<(InLocale, Selection, Vec<Field>), Listing>,
    pub(super) words: ByteCache<(InLocale, Sought), Occurrences>,
    pub(super) lexicons: ByteCache<InLocale, Lexicon>,
}

impl Caches {
    /// Without its lexicon at hand, every search would begin by loading it.
    const FEWEST_LEXICON_BYTES: u64 = 8_000_000;

    pub fn new(bytes: u64) -> Self {
        let share = bytes / 11;
        // An entry can be megabytes, and must fit in its shard.
        Self {
            listings: ByteCache::new(6 * share, 1),
            words: ByteCache::new(3 * share, 1),
            lexicons: ByteCache::new((2 * share).max(Self::FEWEST_LEXICON_BYTES), 1),
        }
    }

    pub fn list_and_word_bytes(&self) -> u64 {
        self.listings.bytes() + self.words.bytes()
    }
}
