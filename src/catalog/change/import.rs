//! Content migrations: each release is checked, compared with what is stored, and applied in one
//! transaction.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::Result;

use super::applied::{Action, Applied};
use super::session::Catalog;
use super::shelf::Shelf;
use crate::model::{VersionId, VersionRef};
use crate::release::{CheckedRelease, Content, Discovery, own_hash, read_group};
use crate::store::{ReleaseRow, Snapshot, Stored, Transaction, Writer, is_new};

/// What to do when stored content arrives again with another hash from its publisher.
#[derive(Clone, Copy, PartialEq)]
pub enum Hashes {
    /// Files may be older than what is stored.
    KeepFirst,
    /// An origin's hash also covers files of its own, and so moves by itself.
    FollowPublisher,
}

/// Opens the database for writing only when there is something to write, so that faulty input
/// creates no file and an unchanged import works on a read-only one.
pub struct Migrator {
    pub(super) path: PathBuf,
    dry_run: bool,
    /// In a dry run, the newest release of each type that would have been stored.
    pub(super) unstored: RefCell<HashMap<String, CheckedRelease>>,
}

impl Migrator {
    pub fn new(path: &Path, dry_run: bool) -> Self {
        Self { path: path.into(), dry_run, unstored: RefCell::default() }
    }

    /// Only checks what it is given.
    pub fn without_database() -> Self {
        Self::new(Path::new(""), true)
    }

    /// The database's full path, while there is no database there yet.
    pub fn missing_file(&self) -> Option<PathBuf> {
        is_new(&self.path).then(|| std::path::absolute(&self.path).unwrap_or(self.path.clone()))
    }

    pub fn is_dry_run(&self) -> bool {
        self.dry_run
    }

    /// Creates the database if there is none, and tells whether it did.
    pub fn create(&self) -> Result<bool> {
        let is_new = is_new(&self.path);
        if is_new {
            Writer::open(&self.path)?.close();
        }
        Ok(is_new)
    }

    pub fn stored(&self) -> Result<std::sync::Arc<Shelf>> {
        Ok(self.catalog()?.map(|catalog| catalog.shelf()).unwrap_or_default())
    }

    pub(super) fn catalog(&self) -> Result<Option<Catalog>> {
        (!is_new(&self.path)).then(|| Catalog::open(&self.path)).transpose()
    }

    /// Applies the releases in id order. A faulty one does not stop the others.
    pub fn import_releases(
        &self,
        found: &Discovery,
        report: &mut dyn FnMut(Applied),
    ) -> Result<()> {
        for (name, candidates) in &found.groups {
            let (findings, release) = read_group(candidates);
            let applied = match release {
                Some(release) => self.apply(release, Hashes::KeepFirst)?,
                None => Applied::new(name, Action::Failed),
            };
            report(Applied { report: findings, ..applied });
        }
        Ok(())
    }

    pub fn apply(&self, release: CheckedRelease, hashes: Hashes) -> Result<Applied> {
        let decide = |snapshot: Snapshot<'_>| match plan(snapshot, &release, hashes)? {
            planned if planned.action.writes() && is_built_here(snapshot, &release.id)? => {
                let failure = "it is built here from an edition, with other content. To replace it, `remove` it first.";
                Ok(Applied::failed(&release.id, failure.into()))
            }
            planned => Ok(planned),
        };
        let planned = match self.catalog()? {
            Some(catalog) => catalog.read(|session| decide(session.snapshot))?,
            None => outcome(&release, Action::Added),
        };
        if !planned.action.writes() {
            return Ok(planned);
        }
        if self.dry_run {
            self.keep_unstored(release);
            return Ok(planned);
        }
        Writer::open(&self.path)?.write(|transaction| {
            // Another writer may have come first.
            let applied = decide(transaction.snapshot())?;
            carry_out(transaction, applied.action, &release).map(|()| applied)
        })
    }

    /// So that a dry run can build editions on it.
    pub(super) fn keep_unstored(&self, release: CheckedRelease) {
        let (name, mut unstored) =
            (release.id.datachain_type().to_owned(), self.unstored.borrow_mut());
        if unstored.get(&name).is_none_or(|kept| !kept.id.is_newer_than(&release.id)) {
            unstored.insert(name, release);
        }
    }

    /// The stored releases that were built here from an edition.
    pub fn edition_builds(&self) -> Result<Vec<VersionId>> {
        self.catalog()?.map_or(Ok(Vec::new()), |catalog| catalog.edition_builds())
    }

    /// `reason` goes in the ledger. An edition goes with its last build.
    pub fn remove(&self, id: &VersionId, reason: &str) -> Result<Applied> {
        Catalog::open(&self.path)?.shelf().find(&VersionRef::Exact(id.clone()))?;
        if !self.dry_run {
            Writer::open(&self.path)?.write(|transaction| {
                let Some(row) = stored_row(transaction.snapshot(), id)? else { return Ok(()) };
                transaction.delete(&row)?;
                transaction.forget_edition_without_builds(id.datachain_type())?;
                transaction.record(
                    Action::Removed.name(),
                    id.as_str(),
                    &row.digest,
                    &row.content_hash,
                    reason,
                )
            })?;
        }
        Ok(Applied::new(id, Action::Removed))
    }
}

pub(super) fn carry_out(
    transaction: &Transaction<'_>,
    action: Action,
    release: &CheckedRelease,
) -> Result<()> {
    match (action, stored_row(transaction.snapshot(), &release.id)?) {
        (Action::Added, _) => transaction.insert(release)?,
        (Action::Replaced, Some(old)) => {
            transaction.delete(&old).and_then(|()| transaction.insert(release))?
        }
        (Action::Rehashed, Some(old)) => {
            transaction.set_content_hash(&old, release.content_hash())?
        }
        _ => return Ok(()),
    }
    transaction.record(
        action.name(),
        release.id.as_str(),
        &release.digest,
        release.content_hash(),
        &release.source,
    )
}

fn is_built_here(snapshot: Snapshot<'_>, id: &VersionId) -> Result<bool> {
    let builds = snapshot.edition_builds()?;
    Ok(stored_row(snapshot, id)?.is_some_and(|row| builds.contains_key(&row.key)))
}

pub(super) fn stored_row(snapshot: Snapshot<'_>, id: &VersionId) -> Result<Option<ReleaseRow>> {
    Ok(snapshot.releases()?.into_iter().find(|row| row.id == *id))
}

pub(super) fn outcome(release: &CheckedRelease, action: Action) -> Applied {
    let (elements, digest) = (Some(release.element_count()), Some(release.digest.clone()));
    Applied { elements, digest, ..Applied::new(&release.id, action) }
}

pub(super) fn plan(
    snapshot: Snapshot<'_>,
    release: &CheckedRelease,
    hashes: Hashes,
) -> Result<Applied> {
    let Some(row) = stored_row(snapshot, &release.id)? else {
        return Ok(outcome(release, Action::Added));
    };
    if row.digest == release.digest {
        let may_change =
            hashes == Hashes::FollowPublisher || row.content_hash == own_hash(&row.digest);
        let gains_hash = may_change
            && release.has_publisher_hash()
            && row.content_hash != release.content_hash();
        return Ok(outcome(release, if gains_hash { Action::Rehashed } else { Action::Unchanged }));
    }
    let stored = Stored { snapshot, row: &row, head: &snapshot.head(&row)?.head };
    Ok(match release.id.is_beta() {
        true => Applied {
            turnover: Some(stored.turnover(release)?),
            ..outcome(release, Action::Replaced)
        },
        false => Applied { diff: Some(stored.diff(release)?), ..outcome(release, Action::Refused) },
    })
}
