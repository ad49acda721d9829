//! The results of recent searches, kept so that paging does not rank them again.

use super::shelf::Stamp;
use crate::byte_cache::{ByteCache, Footprint};
use crate::query::Filter;
use crate::search::Hit;

const ENTRY_OVERHEAD: usize = 100;
/// One ranking can be megabytes, and must fit in its shard.
pub const SHARDS: usize = 1;

pub type Rankings = ByteCache<Search, Ranking>;

pub struct Ranking {
    /// The best first.
    pub hits: Vec<Hit>,
    pub also_read_as: Vec<&'static str>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Search {
    pub release: Stamp,
    pub locale: usize,
    pub text: String,
    pub filters: Vec<Filter>,
}

impl Footprint for Ranking {
    fn bytes(&self) -> usize {
        ENTRY_OVERHEAD + self.hits.capacity() * size_of::<Hit>()
    }
}
