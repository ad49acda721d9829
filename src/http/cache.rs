//! The cache of finished replies.

use super::compress::Encoding;
use super::release_request::Read;
use super::reply::Reply;
use crate::byte_cache::{ByteCache, Footprint};
use crate::catalog::Stamp;

/// The entry's own structures, its headers, and the allocator's share.
const ENTRY_OVERHEAD: usize = 800;
pub const SHARDS: usize = 4;

pub type ReplyCache = ByteCache<Key, Reply>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Key {
    /// The release, and for a diff the other one.
    pub stamps: (Stamp, Option<Stamp>),
    pub read: Read,
    pub encoding: Encoding,
}

impl Footprint for Reply {
    fn bytes(&self) -> usize {
        // An eighth more, for the gaps that bodies of mixed sizes leave in the heap.
        ENTRY_OVERHEAD + self.body.len() + self.body.len() / 8
    }
}
