//! Finished replies, bounded in bytes. A key names the content, so nothing is ever invalidated.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use quick_cache::sync::{Cache, DefaultLifecycle};
use quick_cache::{OptionsBuilder, Weighter};

use super::compress::Encoding;
use super::reply::Reply;
use super::routes::releases::Read;
use crate::catalog::Stamp;

/// The entry's own structures, its headers, and the allocator's share.
const ENTRY_OVERHEAD: usize = 1024;
const SHARDS: usize = 4;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Key {
    /// The release, and for a diff the other one.
    pub stamps: (Stamp, Option<Stamp>),
    pub read: Read,
    pub encoding: Encoding,
}

/// Measures a key by what hashing it visits, which is every string that it owns.
struct KeySize(usize);

impl Hasher for KeySize {
    fn write(&mut self, bytes: &[u8]) {
        self.0 += bytes.len() + 24;
    }

    fn finish(&self) -> u64 {
        self.0 as u64
    }
}

#[derive(Clone)]
struct ByBytes;

impl Weighter<Key, Arc<Reply>> for ByBytes {
    fn weight(&self, key: &Key, reply: &Arc<Reply>) -> u64 {
        // An eighth more, for the gaps that bodies of mixed sizes leave in the heap.
        let mut size = KeySize(ENTRY_OVERHEAD + reply.body.len() + reply.body.len() / 8);
        key.hash(&mut size);
        size.finish()
    }
}

pub struct ReplyCache(Option<Cache<Key, Arc<Reply>, ByBytes>>);

impl ReplyCache {
    pub fn new(bytes: u64) -> Self {
        let options = OptionsBuilder::new()
            .shards(SHARDS)
            .estimated_items_capacity(4096)
            .weight_capacity(bytes)
            .build();
        let cache = |options| {
            Cache::with_options(options, ByBytes, Default::default(), DefaultLifecycle::default())
        };
        Self(options.ok().filter(|_| bytes > 0).map(cache))
    }

    pub fn is_on(&self) -> bool {
        self.0.is_some()
    }

    pub fn get(&self, key: &Key) -> Option<Arc<Reply>> {
        self.0.as_ref()?.get(key)
    }

    pub fn insert(&self, key: Key, reply: &Arc<Reply>) {
        if let Some(cache) = &self.0 {
            cache.insert(key, reply.clone());
        }
    }

    pub fn bytes(&self) -> u64 {
        self.0.as_ref().map_or(0, Cache::weight)
    }
}
