//! The last page that each client rendered, for clients that read it back as a resource.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::util::byte_cache::{ByteCache, Footprint};

/// The id is all that keeps one client from another's page, so it must be hard to guess.
const SHORTEST_SESSION_ID: usize = 16;
const KEPT_FOR: Duration = Duration::from_secs(600);

pub struct KeptPages(ByteCache<Vec<u8>, KeptPage>);

struct KeptPage {
    html: String,
    rendered: Instant,
}

impl Footprint for KeptPage {
    fn bytes(&self) -> usize {
        self.html.capacity()
    }
}

impl KeptPages {
    pub fn new(bytes: u64) -> Self {
        Self(ByteCache::new(bytes, 1))
    }

    pub fn keep(&self, session_id: &[u8], html: &str, now: Instant) {
        if session_id.len() >= SHORTEST_SESSION_ID {
            let page = KeptPage { html: html.into(), rendered: now };
            self.0.insert(session_id.into(), &Arc::new(page));
        }
    }

    pub fn last(&self, session_id: &[u8], now: Instant) -> Option<String> {
        let page = self.0.get(&session_id.into())?;
        (now < page.rendered + KEPT_FOR).then(|| page.html.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_page_lasts_ten_minutes_and_none_stands_in_for_a_later_one() {
        let (pages, id, now) = (KeptPages::new(10_000), b"0123456789abcdef", Instant::now());
        pages.keep(id, "first", now);
        assert_eq!(pages.last(id, now + KEPT_FOR / 2).as_deref(), Some("first"));
        assert_eq!(pages.last(id, now + KEPT_FOR), None);
        pages.keep(id, &"too large".repeat(10_000), now);
        assert_eq!(pages.last(id, now), None);
    }
}
