//! An in-memory cache with a limit in bytes. Its keys include the content's digest, so an entry
//! never goes stale and nothing needs invalidating.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use quick_cache::sync::{Cache, DefaultLifecycle};
use quick_cache::{OptionsBuilder, Weighter};

/// The rest of a full cache is for new entries, so that they last until their first use. No one
/// entry may be larger than this share of its shard.
const MOST_FOR_OLD_ENTRIES: f64 = 0.75;

pub trait Footprint {
    /// The memory that this keeps from being freed.
    fn bytes(&self) -> usize;
}

pub struct ByteCache<K, V>(Option<Cache<K, Arc<V>, ByFootprint>>);

impl<K: Clone + Eq + Hash, V: Footprint> ByteCache<K, V> {
    /// No bytes turn it off. An entry must fit in one shard, and more shards mean less waiting.
    pub fn new(bytes: u64, shards: usize) -> Self {
        let options = OptionsBuilder::new()
            .shards(shards)
            .estimated_items_capacity(1024 * shards)
            .weight_capacity(bytes)
            .hot_allocation(MOST_FOR_OLD_ENTRIES)
            .build();
        let cache = |options| {
            Cache::with_options(
                options,
                ByFootprint,
                Default::default(),
                DefaultLifecycle::default(),
            )
        };
        Self(options.ok().filter(|_| bytes > 0).map(cache))
    }

    pub fn is_on(&self) -> bool {
        self.0.is_some()
    }

    pub fn get(&self, key: &K) -> Option<Arc<V>> {
        self.0.as_ref()?.get(key)
    }

    /// Threads that want one key together wait for the first to make it.
    pub fn get_or_make<E>(
        &self,
        key: &K,
        make: impl FnOnce() -> Result<V, E>,
    ) -> Result<Arc<V>, E> {
        let Some(cache) = &self.0 else { return make().map(Arc::new) };
        let value = cache.get_or_insert_with(key, || make().map(Arc::new))?;
        // That way in, a large entry gives way to old ones. This way, they give way to it.
        if !cache.contains_key(key) {
            cache.insert(key.clone(), value.clone());
        }
        Ok(value)
    }

    pub fn insert(&self, key: K, value: &Arc<V>) {
        if let Some(cache) = &self.0 {
            cache.insert(key, value.clone());
        }
    }

    pub fn bytes(&self) -> u64 {
        self.0.as_ref().map_or(0, Cache::weight)
    }
}

#[derive(Clone)]
struct ByFootprint;

impl<K: Hash, V: Footprint> Weighter<K, Arc<V>> for ByFootprint {
    fn weight(&self, key: &K, value: &Arc<V>) -> u64 {
        let mut size = KeySize(size_of::<K>() + value.bytes());
        key.hash(&mut size);
        size.finish()
    }
}

/// Measures a key by what hashing it visits, which is every string that it owns.
struct KeySize(usize);

impl Hasher for KeySize {
    fn write(&mut self, bytes: &[u8]) {
        const ALLOCATION: usize = 24;
        self.0 += bytes.len() + ALLOCATION;
    }

    fn finish(&self) -> u64 {
        self.0 as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Footprint for usize {
        fn bytes(&self) -> usize {
            *self
        }
    }

    #[test]
    fn keys_and_values_both_count() {
        let cache = ByteCache::new(10_000, 1);
        cache.insert("k".repeat(20_000), &Arc::new(1));
        cache.insert("large".into(), &Arc::new(20_000));
        assert_eq!(cache.bytes(), 0);
        cache.insert("small".into(), &Arc::new(1000));
        assert_eq!(cache.get(&"small".into()), Some(Arc::new(1000)));
    }

    #[test]
    fn a_large_new_entry_displaces_an_old_one() {
        let cache = ByteCache::new(10_000, 1);
        for key in 0..4 {
            cache.get_or_make(&key, || Ok::<_, ()>(6000)).unwrap();
            assert_eq!(cache.get_or_make(&key, || Err("made again")), Ok(Arc::new(6000)));
        }
    }
}
