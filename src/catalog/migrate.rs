//! Content migrations: each release is checked, compared with what is stored, and applied in one
//! transaction.

use std::path::{Path, PathBuf};

use anyhow::Result;
use serde::Serialize;

use super::session::Catalog;
use super::shelf::Shelf;
use crate::model::{VersionId, VersionRef};
use crate::release::{
    CheckedRelease, Content, Diff, Discovery, Report, Turnover, own_hash, read_group,
};
use crate::store::{ReleaseRow, Snapshot, Stored, Writer, is_new};

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    Added,
    Replaced,
    /// The same content, now with its publisher's hash.
    Rehashed,
    Unchanged,
    Removed,
    /// A stable release is stored with other content.
    Refused,
    Failed,
}

impl Action {
    pub fn name(self) -> &'static str {
        match self {
            Self::Added => "added",
            Self::Replaced => "replaced",
            Self::Rehashed => "rehashed",
            Self::Unchanged => "unchanged",
            Self::Removed => "removed",
            Self::Refused => "refused",
            Self::Failed => "failed",
        }
    }

    pub fn writes(self) -> bool {
        matches!(self, Self::Added | Self::Replaced | Self::Rehashed | Self::Removed)
    }
}

/// What to do when stored content arrives again with another hash from its publisher.
#[derive(Clone, Copy, PartialEq)]
pub enum Hashes {
    /// Files may be older than what is stored.
    KeepFirst,
    /// An origin's hash also covers files of its own, and so moves by itself.
    FollowPublisher,
}

/// What became of one release.
#[derive(Serialize)]
pub struct Applied {
    pub version: String,
    pub action: Action,
    pub elements: Option<u64>,
    pub digest: Option<String>,
    #[serde(flatten)]
    pub report: Report,
    /// Why it failed, when no file is at fault.
    pub failure: Option<String>,
    /// How a refused release differs from the stored one.
    pub diff: Option<Diff>,
    /// What a replaced beta lost and gained.
    pub turnover: Option<Turnover>,
}

impl Applied {
    pub fn new(version: impl ToString, action: Action) -> Self {
        let (elements, digest, report, failure, diff, turnover) = Default::default();
        Self {
            version: version.to_string(),
            action,
            elements,
            digest,
            report,
            failure,
            diff,
            turnover,
        }
    }

    pub fn failed(version: impl ToString, failure: String) -> Self {
        Self { failure: Some(failure), ..Self::new(version, Action::Failed) }
    }

    pub fn succeeded(&self) -> bool {
        !matches!(self.action, Action::Refused | Action::Failed)
    }
}

/// Opens the database for writing only when there is something to write, so that faulty input
/// creates no file and an unchanged import works on a read-only one.
pub struct Migrator {
    path: PathBuf,
    dry_run: bool,
}

impl Migrator {
    pub fn new(path: &Path, dry_run: bool) -> Self {
        Self { path: path.into(), dry_run }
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

    fn catalog(&self) -> Result<Option<Catalog>> {
        (!is_new(&self.path)).then(|| Catalog::open(&self.path)).transpose()
    }

    /// Applies the releases in id order. A faulty one does not stop the others.
    pub fn import(&self, found: &Discovery, report: &mut dyn FnMut(Applied)) -> Result<()> {
        for (name, candidates) in &found.groups {
            let (findings, release) = read_group(candidates);
            let applied = release.map_or(Ok(Applied::new(name, Action::Failed)), |release| {
                self.apply(&release, Hashes::KeepFirst)
            })?;
            report(Applied { report: findings, ..applied });
        }
        Ok(())
    }

    pub fn apply(&self, release: &CheckedRelease, hashes: Hashes) -> Result<Applied> {
        let planned = match self.catalog()? {
            Some(catalog) => catalog.read(|session| plan(session.snapshot, release, hashes))?,
            None => outcome(release, Action::Added),
        };
        if self.dry_run || !planned.action.writes() {
            return Ok(planned);
        }
        Writer::open(&self.path)?.write(|transaction| {
            // Another writer may have come first.
            let applied = plan(transaction.snapshot(), release, hashes)?;
            match (applied.action, stored_row(transaction.snapshot(), &release.id)?) {
                (Action::Added, _) => transaction.insert(release)?,
                (Action::Replaced, Some(old)) => {
                    transaction.delete(&old).and_then(|()| transaction.insert(release))?
                }
                (Action::Rehashed, Some(old)) => {
                    transaction.set_content_hash(&old, release.content_hash())?
                }
                _ => return Ok(applied),
            }
            let (action, hash) = (applied.action.name(), release.content_hash());
            transaction.record(
                action,
                release.id.as_str(),
                &release.digest,
                hash,
                &release.source,
            )?;
            Ok(applied)
        })
    }

    /// `reason` goes in the ledger.
    pub fn remove(&self, id: &VersionId, reason: &str) -> Result<Applied> {
        Catalog::open(&self.path)?.shelf().find(&VersionRef::Exact(id.clone()))?;
        if !self.dry_run {
            Writer::open(&self.path)?.write(|transaction| {
                let Some(row) = stored_row(transaction.snapshot(), id)? else { return Ok(()) };
                transaction.delete(&row)?;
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

fn stored_row(snapshot: Snapshot<'_>, id: &VersionId) -> Result<Option<ReleaseRow>> {
    Ok(snapshot.releases()?.into_iter().find(|row| row.id == *id))
}

fn outcome(release: &CheckedRelease, action: Action) -> Applied {
    let (elements, digest) = (Some(release.element_count()), Some(release.digest.clone()));
    Applied { elements, digest, ..Applied::new(&release.id, action) }
}

fn plan(snapshot: Snapshot<'_>, release: &CheckedRelease, hashes: Hashes) -> Result<Applied> {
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
