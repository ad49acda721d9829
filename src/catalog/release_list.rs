//! The list of stored releases at one moment, and the lookup of a version or an alias such as
//! `dtpr@latest` in it.

use std::sync::{Arc, Mutex, OnceLock};

use schemars::JsonSchema;
use serde::Serialize;
use sha2::{Digest, Sha256};

use super::store::{ReleaseRow, StoredHead};
use crate::model::{Fault, Result, Status, VersionId, VersionRef, listing};
use crate::sqlite::file_state::FileId;

/// Equal stamps promise equal replies, on any server. Caches and ETags are keyed by it.
pub type Stamp = [u8; 16];

/// A release never changes, so its head, once loaded, is kept for as long as it is stored.
pub struct Release {
    pub row: ReleaseRow,
    pub stamp: Stamp,
    /// Set once the release has been loaded, and verified if it is to be.
    pub(super) head: OnceLock<StoredHead>,
    /// Holds the damage that verifying found. Its lock lets one thread load while others wait.
    pub(super) loading: Mutex<Option<Fault>>,
}

impl Release {
    fn new(row: ReleaseRow) -> Self {
        let program = env!("CARGO_PKG_VERSION");
        let status = row.translation_status_digest.as_deref().unwrap_or_default();
        let hash = Sha256::digest(format!(
            "{} {} {} {program}{status}",
            row.digest, row.content_hash, row.analyzer_version
        ));
        Self {
            row,
            stamp: std::array::from_fn(|at| hash[at]),
            head: OnceLock::new(),
            loading: Mutex::default(),
        }
    }

    pub fn id(&self) -> &VersionId {
        &self.row.id
    }
}

/// A stored release.
#[derive(Serialize, JsonSchema)]
pub struct VersionEntry {
    pub id: String,
    pub status: Status,
    pub created_at: String,
    pub content_hash: String,
    /// The aliases that lead to this release now.
    pub aliases: Vec<String>,
}

/// Greater is later, even if an older file has taken the database's place.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Generation {
    /// The number of the `OpenDatabase`.
    pub opened: u64,
    /// Every write by this program raises it.
    pub write: i64,
    pub file: FileId,
    pub uses_locks: bool,
}

impl Generation {
    /// Whether this program's own writes explain the step from `earlier`. They leave the other
    /// releases as they were, so those need not be verified again.
    fn follows_from(&self, earlier: &Self) -> bool {
        self.file == earlier.file
            && (self.write != earlier.write || self.uses_locks || earlier.uses_locks)
    }
}

#[derive(Default)]
pub struct ReleaseList {
    pub(super) generation: Option<Generation>,
    /// In id order.
    pub releases: Vec<Arc<Release>>,
}

impl ReleaseList {
    pub(super) fn with_rows(&self, generation: Option<Generation>, rows: Vec<ReleaseRow>) -> Self {
        let keeps_releases =
            generation.zip(self.generation).is_some_and(|(now, it)| now.follows_from(&it));
        let release = |row: ReleaseRow| match self.get(&row.id) {
            Some(known) if keeps_releases && known.row == row => known.clone(),
            _ => Arc::new(Release::new(row)),
        };
        Self { generation, releases: rows.into_iter().map(release).collect() }
    }

    pub fn get(&self, id: &VersionId) -> Option<&Arc<Release>> {
        let at = self.releases.binary_search_by(|release| release.id().cmp(id)).ok()?;
        self.releases.get(at)
    }

    /// The release that has exactly this id. An alias names none.
    pub(super) fn named(&self, id: &str) -> Option<&Release> {
        self.get(&VersionId::parse(id)?).map(Arc::as_ref)
    }

    pub(super) fn ids(&self) -> impl Iterator<Item = &VersionId> {
        self.releases.iter().map(|release| release.id())
    }

    fn resolve(&self, version: &VersionRef) -> Option<&Arc<Release>> {
        match version {
            VersionRef::Exact(id) => self.get(id),
            alias => self.get(alias.choose(self.ids())?),
        }
    }

    pub fn find(&self, version: &VersionRef) -> Result<&Arc<Release>> {
        self.resolve(version).ok_or_else(|| {
            let stored = listing(self.ids().map(VersionId::as_str));
            Fault::not_found(format!("There is no release `{version}`."))
                .hint(format!("Stored releases: {stored}."))
        })
    }

    pub fn entries(&self) -> Vec<VersionEntry> {
        let entry = |release: &Arc<Release>| {
            let (id, name) = (release.id(), release.id().datachain_type());
            let aliases = [VersionRef::Latest(name.into()), VersionRef::Stable(name.into())];
            let aliases =
                aliases.iter().filter(|alias| self.resolve(alias).is_some_and(|to| to.id() == id));
            VersionEntry {
                id: id.to_string(),
                status: if id.is_beta() { Status::Beta } else { Status::Stable },
                created_at: release.row.created_at.clone(),
                content_hash: release.row.content_hash.clone(),
                aliases: aliases.map(ToString::to_string).collect(),
            }
        };
        self.releases.iter().map(entry).collect()
    }
}
