//! `Catalog` is an open database. `Session` is the one snapshot of it that a request reads from
//! start to end.

use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::Hash;
use std::path::Path;
use std::sync::{Arc, PoisonError, RwLock};
use std::time::Duration;

use super::pool::budget::Budget;
use super::pool::caches::Caches;
use super::release_list::{Generation, ReleaseList};
use super::store::{OpenDatabase, Snapshot, Store};
use crate::disclosure::Renames;
use crate::model::{Fault, Result};
use crate::util::byte_cache::{ByteCache, Footprint};

const LONGEST_LOOK: Duration = Duration::from_secs(2);

pub struct Catalog {
    pub(super) store: Store,
    release_list: RwLock<Arc<ReleaseList>>,
    pub caches: Caches,
    is_served: bool,
}

/// One snapshot of the database, from the start of a request to its end.
pub struct Session<'a> {
    pub(super) snapshot: Snapshot<'a>,
    pub(super) caches: &'a Caches,
    pub(super) database: &'a OpenDatabase,
    /// Whether small releases are verified before their first use.
    pub(super) verifies_releases: bool,
    pub release_list: Arc<ReleaseList>,
    /// Renames by the keys of the old and the new release, as many files ask for the same.
    pub(super) renames: RefCell<HashMap<(i64, i64), Renames>>,
}

impl Session<'_> {
    /// Makes `/healthz` fail if the fault shows that the database is damaged.
    pub fn note_damage(&self, fault: &Fault) {
        self.database.note_damage(fault);
    }

    /// The cached value, or what `make` reads, which is kept only if the file held still meanwhile.
    pub(super) fn keep<K: Clone + Eq + Hash, V: Footprint>(
        &self,
        cache: &ByteCache<K, V>,
        key: &K,
        make: impl FnOnce() -> Result<V>,
    ) -> Result<Arc<V>> {
        cache.get_or_make(key, || {
            let value = make()?;
            if cache.is_on() {
                self.database.confirm_reads()?;
            }
            Ok(value)
        })
    }
}

impl Catalog {
    /// For one command.
    pub fn open(path: &Path) -> anyhow::Result<Self> {
        Self::on(Store::open(path, 1)?, &Budget::of(0), false)
    }

    /// For `threads` readers at once, with caches of what they work out.
    pub fn open_shared(path: &Path, threads: u32, budget: &Budget) -> anyhow::Result<Self> {
        // One more connection, so that watching for changes never waits for a reader.
        Self::on(Store::open(path, threads + 1)?, budget, true)
    }

    fn on(store: Store, budget: &Budget, is_served: bool) -> anyhow::Result<Self> {
        let catalog =
            Self { store, release_list: RwLock::default(), caches: Caches::new(budget), is_served };
        catalog.refresh()?;
        Ok(catalog)
    }

    /// The releases as last seen, without touching the database.
    pub fn release_list(&self) -> Arc<ReleaseList> {
        self.release_list.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Picks up what other programs have written. While the file cannot be read, the release list is empty.
    pub fn refresh(&self) -> Result<()> {
        let result =
            self.store.refresh().and_then(|()| self.read_within(Some(LONGEST_LOOK), |_| Ok(())));
        if result.is_err() && self.health().is_err() {
            *self.release_list.write().unwrap_or_else(PoisonError::into_inner) = Arc::default();
        }
        result
    }

    pub fn health(&self) -> Result<()> {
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
        self.store.read(limit, |snapshot, database| {
            let release_list = self
                .release_list_in(snapshot, database)
                .inspect_err(|fault| database.note_damage(fault))?;
            read(&Session {
                renames: RefCell::default(),
                snapshot,
                caches: &self.caches,
                database,
                verifies_releases: self.is_served,
                release_list,
            })
        })
    }

    fn release_list_in(
        &self,
        snapshot: Snapshot<'_>,
        database: &OpenDatabase,
    ) -> Result<Arc<ReleaseList>> {
        let generation = Some(Generation {
            opened: database.number,
            write: snapshot.generation()?,
            file: database.file.id,
            uses_locks: database.uses_locks,
        });
        let known = self.release_list();
        if known.generation == generation {
            return Ok(known);
        }
        let release_list = Arc::new(known.with_rows(generation, snapshot.releases()?));
        database.confirm_reads()?;
        let mut shared = self.release_list.write().unwrap_or_else(PoisonError::into_inner);
        // A slow reader's older snapshot must not undo a newer one.
        if shared.generation < generation {
            *shared = release_list.clone();
        }
        Ok(release_list)
    }
}
