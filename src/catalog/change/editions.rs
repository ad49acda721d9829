//! Stores editions, and keeps each built on the newest release of its base. An edition and its
//! build are written in one transaction, and what is due follows from what is stored. So a run
//! that is killed leaves nothing half done, and the next one finishes its work.

use std::collections::{BTreeMap, HashMap};

use anyhow::Result;

use super::applied::{Action, Applied};
use super::edition_build::{PendingBuild, edition_row};
use super::import::Importer;
use super::plan::newest;
use crate::catalog::edition::{Edition, is_build_of};
use crate::catalog::store::{self, EditionRow};
use crate::model::VersionId;
use crate::release::parts::Folder;
use crate::release::{Discovery, Report};

/// What to do with an edition whose base is not stored.
#[derive(Clone, Copy, PartialEq)]
pub enum WithoutBase {
    Fail,
    /// A mirror may yet bring it.
    Wait,
}

impl Importer {
    /// Applies all that was found, and then builds what is due.
    pub fn import(&self, found: &Discovery, report: &mut dyn FnMut(Applied)) -> Result<()> {
        self.import_releases(found, report)?;
        // One that was given and fails is not reported again for its stored files.
        let mut tried = Vec::new();
        self.import_editions(&found.editions, WithoutBase::Fail, &mut |applied| {
            tried.extend(applied.edition.as_ref().map(|edition| edition.name.clone()));
            report(applied);
        })?;
        self.build_due_editions(&tried, report)
    }

    /// Stores and builds the editions in these folders, each after the one that it extends.
    pub fn import_editions(
        &self,
        folders: &[Folder],
        without_base: WithoutBase,
        report: &mut dyn FnMut(Applied),
    ) -> Result<()> {
        let mut given: BTreeMap<String, (Edition, Report)> = BTreeMap::new();
        let mut twins = Vec::new();
        for folder in folders {
            let mut findings = Report::default();
            match Edition::read(folder, &mut findings) {
                None => report(Applied {
                    report: findings,
                    ..Applied::new(&folder.label, Action::Failed)
                }),
                Some(edition) => match given.get(&edition.name) {
                    Some((first, _)) if first.files != edition.files => {
                        let failure = format!(
                            "it is at {} and at {}, with other content. Import one of the two.",
                            first.label, edition.label
                        );
                        report(Applied::failed(&edition.name, failure));
                        twins.push(edition.name);
                    }
                    _ => drop(given.insert(edition.name.clone(), (edition, findings))),
                },
            }
        }
        given.retain(|name, _| !twins.contains(name));
        let mut bases: HashMap<_, _> =
            self.stored_editions()?.into_iter().map(|row| (row.name, row.extends)).collect();
        bases.extend(given.values().map(|(new, _)| (new.name.clone(), new.extends.clone())));
        let mut given: Vec<_> = given.into_values().collect();
        given.sort_by_key(|(edition, _)| depth(&edition.name, &bases));
        for (edition, mut findings) in given {
            let applied = match depth(&edition.name, &bases) {
                None => Applied::failed(
                    &edition.name,
                    "it would extend itself. Give it a name of its own.",
                ),
                Some(_) => self.import_edition(&edition, without_base)?,
            };
            findings.absorb(applied.report);
            report(Applied { report: findings, ..applied });
        }
        Ok(())
    }

    fn import_edition(&self, edition: &Edition, without_base: WithoutBase) -> Result<Applied> {
        if let Some(other) = self.release_in_the_way(&edition.name)? {
            let failure = format!(
                "{other} is stored, and is no build of this edition. Give the edition another name."
            );
            return Ok(Applied::failed(&edition.name, failure));
        }
        // The loop repeats only if another writer changes the base or the edition during the build.
        loop {
            let Some(pending) = self.build_on_newest_base(edition)? else {
                return self.without_a_base(edition, without_base);
            };
            if let Some(applied) = self.outdone_by_a_later_build(edition, &pending)? {
                return Ok(applied);
            }
            if let Some(applied) = self.store_build(edition, pending)? {
                return Ok(applied);
            }
        }
    }

    fn without_a_base(&self, edition: &Edition, without_base: WithoutBase) -> Result<Applied> {
        if without_base == WithoutBase::Wait {
            store::write(&self.path, |transaction| transaction.put_edition(edition, None))?;
            return Ok(Applied::new(&edition.name, Action::Waiting));
        }
        let failure = format!(
            "it extends `{}`, and there is no release of that type. Import one first, or give its path too.",
            edition.extends
        );
        Ok(Applied::failed(&edition.name, failure))
    }

    /// Once the base of the newest build has been removed, that build cannot be made again. Storing
    /// `pending` would then change an earlier build, which disclosures may pin, and leave the old
    /// words in `NAME@latest`. Returns what to report instead.
    fn outdone_by_a_later_build(
        &self,
        edition: &Edition,
        pending: &PendingBuild,
    ) -> Result<Option<Applied>> {
        let latest = self.read_or(None, |session| newest(session.snapshot, &edition.name))?;
        let Some(latest) = latest.filter(|it| it.id.date() > pending.base.date()) else {
            return Ok(None);
        };
        if pending.is_of_stored(edition) {
            return Ok(Some(Applied::new(latest.id, Action::Unchanged)));
        }
        let failure = format!(
            "its newest build, {0}, is on a release of `{1}` that is no longer stored, so the edit \
             cannot reach it. Import that release again, or `remove {0}` to go back to {2}.",
            latest.id, edition.extends, pending.base
        );
        Ok(Some(Applied::failed(&edition.name, failure)))
    }

    /// Builds each stored edition whose base has moved on, but for those named in `except`.
    pub fn build_due_editions(
        &self,
        except: &[String],
        report: &mut dyn FnMut(Applied),
    ) -> Result<()> {
        let mut stored = self.stored_editions()?;
        let bases = stored.iter().map(|it| (it.name.clone(), it.extends.clone())).collect();
        stored.sort_by_key(|row| depth(&row.name, &bases));
        for EditionRow { name, .. } in stored.iter().filter(|row| !except.contains(&row.name)) {
            // The loop repeats only if another writer changes the base or the edition meanwhile.
            while let Some(edition) = self.due_edition(name)? {
                let Some(pending) = self.build_on_newest_base(&edition)? else { break };
                if pending.is_of_stored(&edition)
                    && let Some(applied) = self.store_build(&edition, pending)?
                {
                    report(applied);
                    break;
                }
            }
        }
        Ok(())
    }

    /// For an edition that never got its base. Tells whether there was one.
    pub fn forget_unbuilt_edition(&self, name: &str) -> Result<bool> {
        let is_stored =
            self.stored_editions()?.iter().any(|row| row.name == name && row.base.is_none());
        Ok(is_stored && store::write(&self.path, |it| it.forget_edition_without_builds(name))?)
    }

    pub(super) fn stored_editions(&self) -> Result<Vec<EditionRow>> {
        self.read_or(Vec::new(), |session| Ok(session.snapshot.editions()?))
    }

    fn release_in_the_way(&self, name: &str) -> Result<Option<VersionId>> {
        self.read_or(None, |session| {
            for release in
                session.release_list.releases.iter().filter(|it| it.id().datachain_type() == name)
            {
                if !is_build_of(name, &session.snapshot.head(&release.row)?.head) {
                    return Ok(Some(release.id().clone()));
                }
            }
            Ok(None)
        })
    }

    /// The stored edition, if there is a base that it has not been built on.
    fn due_edition(&self, name: &str) -> Result<Option<Edition>> {
        self.read_or(None, |session| {
            let Some(row) = edition_row(session.snapshot, name)? else { return Ok(None) };
            let is_new_base = |id: &VersionId, digest: &String| {
                // Removing a base does not rebuild the build before, which disclosures may pin.
                let is_not_older = row.base.as_ref().is_none_or(|last| id.date() >= last.date());
                is_not_older && row.base_digest.as_ref() != Some(digest)
            };
            let (stored, unstored) =
                (newest(session.snapshot, &row.extends)?, self.unstored.borrow());
            let is_due = stored.is_some_and(|it| is_new_base(&it.id, &it.digest))
                || unstored.get(&row.extends).is_some_and(|it| is_new_base(&it.id, &it.digest));
            if !is_due {
                return Ok(None);
            }
            session.snapshot.verify_edition(&row).map_err(|error| {
                error.context(format!("the stored edition {name} is damaged; import it again"))
            })?;
            Ok(Some(session.snapshot.edition(&row)?))
        })
    }
}

/// How many editions lie under this one, or `None` if they go in a circle.
fn depth(name: &str, bases: &HashMap<String, String>) -> Option<usize> {
    let chain = std::iter::successors(bases.get(name), |base| bases.get(*base));
    Some(chain.take(bases.len() + 1).count()).filter(|depth| *depth <= bases.len())
}
