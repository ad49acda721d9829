//! An open catalog, and the snapshot of it that one request reads.

use super::rankings::{self, Rankings};
use super::shelf::Shelf;
use crate::model::{Fault, Outcome};
use crate::store::{Purpose, Snapshot, Store};
use std::path::Path;
use std::sync::{Arc, PoisonError, RwLock};
use std::time::Duration;

pub struct Catalog {
    pub(super) store: Store,
    shelf: RwLock<Arc<Shelf>>,
    rankings: Rankings,
}

/// One snapshot of the database, from the start of a request to its end.
pub struct Session<'a> {
    pub(super) snapshot: Snapshot<'a>,
    pub(super) rankings: &'a Rankings,
    pub shelf: Arc<Shelf>,
}

impl Catalog {
    /// For one command.
    pub fn open(path: &Path) -> anyhow::Result<Self> {
        Self::on(Store::open(path, Purpose::Read, 1)?, 0)
    }

    /// For `threads` readers at once, keeping up to `ranking_bytes` of search results.
    pub fn open_shared(path: &Path, threads: u32, ranking_bytes: u64) -> anyhow::Result<Self> {
        // One more connection, so that watching for changes never waits for a reader.
        Self::on(Store::open(path, Purpose::Serve, threads + 1)?, ranking_bytes)
    }

    fn on(store: Store, ranking_bytes: u64) -> anyhow::Result<Self> {
        let catalog = Self {
            store,
            shelf: RwLock::default(),
            rankings: Rankings::new(ranking_bytes, rankings::SHARDS),
        };
        catalog.refresh()?;
        Ok(catalog)
    }

    /// The releases as last seen, without touching the database.
    pub fn shelf(&self) -> Arc<Shelf> {
        self.shelf.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Picks up what other programs have written.
    pub fn refresh(&self) -> anyhow::Result<()> {
        if self.store.reopen_if_changed()? {
            *self.shelf.write().unwrap_or_else(PoisonError::into_inner) = Arc::default();
        }
        self.read(|_| Ok(()))
    }

    pub fn read<T>(
        &self,
        read: impl FnOnce(&Session<'_>) -> anyhow::Result<T>,
    ) -> anyhow::Result<T> {
        self.read_within(None, read)
    }

    pub(super) fn read_within<T, E: From<Fault>>(
        &self,
        limit: Option<Duration>,
        read: impl FnOnce(&Session<'_>) -> Result<T, E>,
    ) -> Result<T, E> {
        self.store.read(limit, |snapshot| {
            read(&Session { snapshot, rankings: &self.rankings, shelf: self.shelf_in(snapshot)? })
        })
    }

    fn shelf_in(&self, snapshot: Snapshot<'_>) -> Outcome<Arc<Shelf>> {
        let (generation, known) = (Some(snapshot.generation()?), self.shelf());
        if known.generation == generation {
            return Ok(known);
        }
        let shelf = Arc::new(known.with_rows(generation, snapshot.releases()?));
        let mut shared = self.shelf.write().unwrap_or_else(PoisonError::into_inner);
        // A slow reader's older snapshot must not undo a newer one.
        if shared.generation < generation {
            *shared = shelf.clone();
        }
        Ok(shelf)
    }
}
