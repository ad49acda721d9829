//! How `--cache-mb` is shared among the server's caches.

/// Replies that are being sent outlive their place in the cache.
const MOST_FOR_SENDING: u64 = 6_000_000;
/// Without its lexicon at hand, every search would begin by loading it.
const FEWEST_FOR_LEXICONS: u64 = 8_000_000;
/// Reading a rendered page back is a promise to clients, and so holds with no cache.
const FEWEST_FOR_PAGES: u64 = 1_000_000;
/// Room for one release in a few languages. Without it, every suggestion would take seconds.
const FEWEST_FOR_VECTORS: u64 = 2_000_000;

/// The size of each cache, in bytes.
pub struct Budget {
    pub replies: u64,
    pub listings: u64,
    pub words: u64,
    pub lexicons: u64,
    pub rendered_pages: u64,
    /// The sentence model's vectors of elements.
    pub vectors: u64,
}

impl Budget {
    pub fn of(bytes: u64) -> Self {
        let sixteenth = (bytes - MOST_FOR_SENDING.min(bytes / 2)) / 16;
        Self {
            replies: 4 * sixteenth,
            listings: 6 * sixteenth,
            words: 3 * sixteenth,
            lexicons: (2 * sixteenth).max(FEWEST_FOR_LEXICONS),
            rendered_pages: sixteenth.max(FEWEST_FOR_PAGES),
            vectors: 0,
        }
    }

    /// For a server that has a sentence model.
    pub fn with_vectors(bytes: u64) -> Self {
        let eighth = bytes / 8;
        Self { vectors: eighth.max(FEWEST_FOR_VECTORS), ..Self::of(bytes - eighth) }
    }
}
