//! Builds one edition on the newest release of its base, and stores the result.
//!
//! Building takes a while, so it is done without the write lock. The write then checks that the base
//! and the stored edition are still those that the build saw. If not, the caller builds again.

use anyhow::Result;

use super::applied::{Action, Applied, BuiltFrom};
use super::import::{Importer, carry_out};
use super::plan::{Hashes, newest, outcome, stored_row};
use crate::catalog::edition::{Base, Build, Edition, build};
use crate::catalog::store::{self, EditionRow, ReleaseRow, Snapshot};
use crate::model::{VersionId, VersionRef};
use crate::release::CheckedRelease;

/// A build that is not stored yet, and what the database held when it was made.
pub(super) struct PendingBuild {
    build: Build,
    pub base: VersionId,
    base_digest: String,
    stored_edition: Option<EditionRow>,
}

impl PendingBuild {
    fn new(edition: &Edition, base: Base<'_>, stored_edition: Option<EditionRow>) -> Result<Self> {
        let (build, base_digest) = (build(edition, base)?, base.digest.into());
        Ok(Self { build, base: base.id.clone(), base_digest, stored_edition })
    }

    /// Whether the database had these very files of the edition.
    pub fn is_of_stored(&self, edition: &Edition) -> bool {
        self.stored_edition.as_ref().is_some_and(|row| row.digest == edition.digest())
    }
}

impl Importer {
    /// `None` if there is no release of the type that the edition extends.
    pub(super) fn build_on_newest_base(&self, edition: &Edition) -> Result<Option<PendingBuild>> {
        // In a dry run, the newest base may be one that would have been stored just now.
        let unstored = self.unstored.borrow();
        let unstored = unstored.get(&edition.extends);
        let on_unstored = |stored_edition| {
            let base = unstored.map(|it| Base { id: &it.id, digest: &it.digest, content: it });
            base.map(|base| PendingBuild::new(edition, base, stored_edition)).transpose()
        };
        let Some(catalog) = self.catalog()? else { return on_unstored(None) };
        catalog.read(|session| {
            let stored_edition = edition_row(session.snapshot, &edition.name)?;
            let is_newest =
                |row: &ReleaseRow| unstored.is_none_or(|it| row.id.is_newer_than(&it.id));
            let Some(row) = newest(session.snapshot, &edition.extends)?.filter(is_newest) else {
                return on_unstored(stored_edition);
            };
            let content = session.open(&VersionRef::Exact(row.id.clone()))?.stored();
            let base = Base { id: &row.id, digest: &row.digest, content: &content };
            PendingBuild::new(edition, base, stored_edition).map(Some)
        })
    }

    /// `None` if another writer has changed the base or the edition since the build was made.
    pub(super) fn store_build(
        &self,
        edition: &Edition,
        mut pending: PendingBuild,
    ) -> Result<Option<Applied>> {
        let applied = match pending.build.release.take() {
            None => Some(Applied::new(&pending.build.id, Action::Failed)),
            Some(release) => self.store_sound_build(edition, release, &pending)?,
        };
        let Build { report, translations, .. } = pending.build;
        let built_from =
            BuiltFrom { name: edition.name.clone(), base: pending.base.to_string(), translations };
        Ok(applied.map(|applied| Applied { report, edition: Some(built_from), ..applied }))
    }

    fn store_sound_build(
        &self,
        edition: &Edition,
        release: CheckedRelease,
        pending: &PendingBuild,
    ) -> Result<Option<Applied>> {
        let PendingBuild { base, base_digest, stored_edition, .. } = pending;
        let planned = self.read_or(outcome(&release, Action::Added), |session| {
            self.rules.plan(session.snapshot, &release, Hashes::KeepFirst)
        })?;
        // The edition is not marked as built on this base, so that the build stays due.
        let is_turned_down =
            |planned: &Applied| matches!(planned.action, Action::Held | Action::Refused);
        if is_turned_down(&planned) {
            return Ok(Some(planned));
        }
        if self.is_dry_run() {
            self.keep_unstored(release);
            return Ok(Some(planned));
        }
        // An edit of a comment changes the edition's files and not its build, and is stored too.
        let is_on_record = pending.is_of_stored(edition)
            && stored_edition
                .as_ref()
                .is_some_and(|row| row.base_digest.as_ref() == Some(base_digest));
        if is_on_record && !planned.action.writes() {
            return Ok(Some(planned));
        }
        store::write(&self.path, |transaction| {
            let snapshot = transaction.snapshot();
            let has_same_base =
                newest(snapshot, &edition.extends)?.is_some_and(|it| it.digest == *base_digest);
            if !has_same_base || edition_row(snapshot, &edition.name)? != *stored_edition {
                return Ok(None);
            }
            let applied = self.rules.plan(snapshot, &release, Hashes::KeepFirst)?;
            if is_turned_down(&applied) {
                return Ok(Some(applied));
            }
            carry_out(transaction, &applied, &release)?;
            transaction.put_edition(edition, Some((base, base_digest)))?;
            if let Some(row) = stored_row(snapshot, &release.id)? {
                transaction.mark_as_build(&row, &edition.name)?;
            }
            Ok(Some(applied))
        })
    }
}

pub(super) fn edition_row(snapshot: Snapshot<'_>, name: &str) -> Result<Option<EditionRow>> {
    Ok(snapshot.editions()?.into_iter().find(|row| row.name == name))
}
