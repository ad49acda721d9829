//! An open catalog, and the snapshot of it that one request reads.

use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::Hash;
use std::path::Path;
use std::sync::{Arc, PoisonError, RwLock};
use std::time::Duration;

use super::caches::Caches;
use super::shelf::{Generation, Shelf};
use crate::byte_cache::{ByteCache, Footprint};
use crate::datachain::Renames;
use crate::model::{Fault, Outcome};
use crate::store::{Opening, Snapshot, Store};

const LONGEST_LOOK: Duration = Duration::from_secs(2);

pub struct Catalog {
    pub(super) store: Store,
    shelf: RwLock<Arc<Shelf>>,
    pub caches: Caches,
}

/// One snapshot of the database, from the start of a request to its end.
pub struct Session<'a> {
    pub(super) snapshot: Snapshot<'a>,
    pub(super) caches: &'a Caches,
    pub(super) opening: &'a Opening,
    pub shelf: Arc<Shelf>,
    /// Renames by the keys of the old and the new release, as many files ask for the same.
    pub(super) renames: RefCell<HashMap<(i64, i64), Renames>>,
}

impl Session<'_> {
    /// The cached value, or what `make` reads, which is kept only if the file held still meanwhile.
    pub(super) fn keep<K: Clone + Eq + Hash, V: Footprint>(
        &self,
        cache: &ByteCache<K, V>,
        key: &K,
        make: impl FnOnce() -> Outcome<V>,
    ) -> Outcome<Arc<V>> {
        cache.get_or_make(key, || {
            let value = make()?;
            if cache.is_on() {
                self.opening.confirm()?;
            }
            Ok(value)
        })
    }
}

impl Catalog {
    /// For one command.
    pub fn open(path: &Path) -> anyhow::Result<Self> {
        Self::on(Store::open(path, 1)?, 0)
    }

    /// For `threads` readers at once, keeping up to `cache_bytes` of what they work out.
    pub fn open_shared(path: &Path, threads: u32, cache_bytes: u64) -> anyhow::Result<Self> {
        // One more connection, so that watching for changes never waits for a reader.
        Self::on(Store::open(path, threads + 1)?, cache_bytes)
    }

    fn on(store: Store, cache_bytes: u64) -> anyhow::Result<Self> {
        let catalog = Self { store, shelf: RwLock::default(), caches: Caches::new(cache_bytes) };
        catalog.refresh()?;
        Ok(catalog)
    }

    /// The releases as last seen, without touching the database.
    pub fn shelf(&self) -> Arc<Shelf> {
        self.shelf.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Picks up what other programs have written. While the file cannot be read, the shelf is bare.
    pub fn refresh(&self) -> Outcome<()> {
        let result =
            self.store.refresh().and_then(|()| self.read_within(Some(LONGEST_LOOK), |_| Ok(())));
        if result.as_ref().inspect_err(|fault| self.note(fault)).is_err() && self.health().is_err()
        {
            *self.shelf.write().unwrap_or_else(PoisonError::into_inner) = Arc::default();
        }
        result
    }

    /// Notes what a failed read shows of the file.
    pub(super) fn note(&self, fault: &Fault) {
        if fault.is_damage {
            self.store.note_damage(fault.to_string());
        }
    }

    pub fn health(&self) -> Outcome<()> {
        self.store.health()
    }

    /// `read` runs again if the file changes under it.
    pub fn read<T>(&self, read: impl Fn(&Session<'_>) -> anyhow::Result<T>) -> anyhow::Result<T> {
        self.read_within(None, read)
    }

    pub(super) fn read_within<T, E: From<Fault>>(
        &self,
        limit: Option<Duration>,
        read: impl Fn(&Session<'_>) -> Result<T, E>,
    ) -> Result<T, E> {
        self.store.read(limit, |snapshot, opening| {
            let shelf = self.shelf_in(snapshot, opening)?;
            read(&Session {
                renames: RefCell::default(),
                snapshot,
                caches: &self.caches,
                opening,
                shelf,
            })
        })
    }

    fn shelf_in(&self, snapshot: Snapshot<'_>, opening: &Opening) -> Outcome<Arc<Shelf>> {
        let generation =
            Some(Generation { opening: opening.number, write: snapshot.generation()? });
        let known = self.shelf();
        if known.generation == generation {
            return Ok(known);
        }
        let shelf = Arc::new(known.with_rows(generation, snapshot.releases()?));
        opening.confirm()?;
        let mut shared = self.shelf.write().unwrap_or_else(PoisonError::into_inner);
        // A slow reader's older snapshot must not undo a newer one.
        if shared.generation < generation {
            *shared = shelf.clone();
        }
        Ok(shelf)
    }
}
