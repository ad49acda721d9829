//! Decides what becomes of a release that arrives, by comparing it with what is stored.

use anyhow::Result;

use super::applied::{Action, Applied};
use crate::catalog::store::{ReleaseRow, Snapshot, Stored};
use crate::model::{VersionId, VersionRef};
use crate::release::{
    CheckedRelease, Content, ReplacementSummary, digest_without_new_keys, own_hash, status_digest,
};

/// What to do when stored content arrives again with another hash from its publisher.
#[derive(Clone, Copy, PartialEq)]
pub enum Hashes {
    /// Files may be older than what is stored.
    KeepFirst,
    /// An origin's hash also covers files of its own, and so moves by itself.
    FollowPublisher,
}

/// The default is that of an import by hand, which may replace any beta.
#[derive(Clone, Copy, Default)]
pub struct Rules {
    /// For `mirror` and `serve`, which run with nobody watching.
    pub respects_holds: bool,
    pub fail_on_breaking: bool,
}

impl Rules {
    pub(super) fn leaves_alone(self, snapshot: Snapshot<'_>, id: &VersionId) -> Result<bool> {
        Ok(self.respects_holds && snapshot.holds()?.contains(id))
    }

    pub(super) fn plan(
        self,
        snapshot: Snapshot<'_>,
        release: &CheckedRelease,
        hashes: Hashes,
    ) -> Result<Applied> {
        if self.leaves_alone(snapshot, &release.id)? {
            return Ok(Applied::new(&release.id, Action::Held));
        }
        let mut planned = match stored_row(snapshot, &release.id)? {
            Some(row) => self.plan_over(snapshot, &row, release, hashes)?,
            None => outcome(release, Action::Added),
        };
        if matches!(planned.action, Action::Added | Action::Replaced) {
            planned.was_replaced_at = snapshot.replaced_at(&release.id, &release.digest)?;
            if snapshot.holds()?.contains(&release.id) {
                planned
                    .remarks
                    .push("this id is held. A hold does not stop `import`, and it stays.".into());
            }
        }
        Ok(planned)
    }

    /// For a release whose id is stored as `row`.
    fn plan_over(
        self,
        snapshot: Snapshot<'_>,
        row: &ReleaseRow,
        release: &CheckedRelease,
        hashes: Hashes,
    ) -> Result<Applied> {
        let has_new_status = (release.head().translation_status.as_ref())
            .is_some_and(|status| status_digest(status) != row.translation_status_digest);
        let same_content = if has_new_status { Action::StatusUpdated } else { Action::Unchanged };
        if row.digest == release.digest {
            let may_change =
                hashes == Hashes::FollowPublisher || row.content_hash == own_hash(&row.digest);
            let gains_hash = may_change
                && release.has_publisher_hash()
                && row.content_hash != release.content_hash();
            return Ok(outcome(release, if gains_hash { Action::Rehashed } else { same_content }));
        }
        let is_beta = release.id.is_beta();
        if !is_beta && row.may_lack_unknown_keys && digest_without_new_keys(release)? == row.digest
        {
            log::warn!(
                "{} is stable, and stays as an earlier version of the program stored it, without the \
                 keys that it did not know. To get them, `remove` the release and import it again.",
                release.id
            );
            return Ok(Applied {
                digest: Some(row.digest.clone()),
                ..outcome(release, same_content)
            });
        }
        let head = &snapshot.head(row)?.head;
        let diff = Stored { snapshot, row, head }.diff(release)?;
        let is_allowed = is_beta && (diff.breaking.is_empty() || !self.fail_on_breaking);
        Ok(Applied {
            replacement_summary: is_beta
                .then(|| ReplacementSummary::of(&diff, head, release.head())),
            diff: Some(diff),
            ..outcome(release, if is_allowed { Action::Replaced } else { Action::Refused })
        })
    }
}

pub(super) fn stored_row(snapshot: Snapshot<'_>, id: &VersionId) -> Result<Option<ReleaseRow>> {
    Ok(snapshot.releases()?.into_iter().find(|row| row.id == *id))
}

pub(super) fn outcome(release: &CheckedRelease, action: Action) -> Applied {
    Applied {
        elements: Some(release.element_count()),
        digest: Some(release.digest.clone()),
        ..Applied::new(&release.id, action)
    }
}

/// The release that `TYPE@latest` names.
pub(super) fn newest(snapshot: Snapshot<'_>, of_type: &str) -> Result<Option<ReleaseRow>> {
    let rows = snapshot.releases()?;
    let id = VersionRef::Latest(of_type.into()).choose(rows.iter().map(|row| &row.id)).cloned();
    Ok(rows.into_iter().find(|row| Some(&row.id) == id.as_ref()))
}
