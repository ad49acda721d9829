//! How `--cache-mb` is shared out. docs/deployment.md gives the same figures.

/// Replies that are being sent outlive their place in the cache.
const MOST_FOR_SENDING: u64 = 6_000_000;
/// Reading a rendered page back is a promise to clients, and so holds with no cache.
const FEWEST_FOR_PAGES: u64 = 1_000_000;

/// In bytes.
pub struct Budget {
    pub replies: u64,
    /// Lists, searched words and lexicons.
    pub catalog: u64,
    pub rendered_pages: u64,
}

impl Budget {
    pub fn of(bytes: u64) -> Self {
        let sixteenth = (bytes - MOST_FOR_SENDING.min(bytes / 2)) / 16;
        let rendered_pages = sixteenth.max(FEWEST_FOR_PAGES);
        Self { replies: 4 * sixteenth, catalog: 11 * sixteenth, rendered_pages }
    }
}
