//! The results of recent searches, kept so that paging does not rank them again.

use super::shelf::Stamp;
use crate::byte_cache::{ByteCache, Footprint};
use crate::query::Filter;
use crate::search::Hit;

const ENTRY_OVERHEAD: usize = 100;
/// One ranking can be megabytes, and must fit in its shard.
pub const SHARDS: usize = 1;

pub type Rankings = ByteCache<Search, Vec<Hit>>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Search {
    pub release: Stamp,
    pub locale: usize,
    pub text: String,
    pub filters: Vec<Filter>,
}

impl Footprint for Vec<Hit> {
    fn bytes(&self) -> usize {
        ENTRY_OVERHEAD + self.capacity() * size_of::<Hit>()
    }
}
