//! Stores editions, and keeps each built on the newest release of its base. An edition and its
//! build are written in one transaction, and what is due follows from what is stored. So a run
//! that is killed leaves nothing half done, and the next one finishes its work.

use std::collections::{BTreeMap, HashMap};

use anyhow::Result;

use super::applied::{Action, Applied, BuiltFrom};
use super::migrate::{Hashes, Migrator, carry_out, outcome, plan, stored_row};
use super::session::Session;
use crate::edition::{Base, Build, Edition, build, is_build_of};
use crate::model::{VersionId, VersionRef};
use crate::release::parts::Folder;
use crate::release::{CheckedRelease, Discovery, Report};
use crate::store::{EditionRow, ReleaseRow, Snapshot, Writer};

/// What to do with an edition whose base is not stored.
#[derive(Clone, Copy, PartialEq)]
pub enum WithoutBase {
    Fail,
    /// A mirror may yet bring it.
    Wait,
}

/// A build, and the state of the database that it was made from.
struct Made {
    build: Build,
    base: VersionId,
    base_digest: String,
    stored: Option<EditionRow>,
}

impl Migrator {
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
            self.stored_editions()?.into_iter().map(|it| (it.name, it.extends)).collect();
        bases.extend(given.values().map(|(it, _)| (it.name.clone(), it.extends.clone())));
        let mut given: Vec<_> = given.into_values().collect();
        given.sort_by_key(|(edition, _)| depth(&edition.name, &bases));
        for (edition, mut findings) in given {
            let applied = match depth(&edition.name, &bases) {
                None => Applied::failed(
                    &edition.name,
                    "it would extend itself. Give it a name of its own.".into(),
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
        loop {
            let Some(made) = self.make(edition)? else {
                if without_base == WithoutBase::Wait {
                    Writer::open(&self.path)?
                        .write(|transaction| transaction.put_edition(edition, None))?;
                    return Ok(Applied::new(&edition.name, Action::Waiting));
                }
                let failure = format!(
                    "it extends `{}`, and there is no release of that type. Import one first, or give its path too.",
                    edition.extends
                );
                return Ok(Applied::failed(&edition.name, failure));
            };
            if let Some(applied) = self.store_build(edition, made)? {
                return Ok(applied);
            }
        }
    }

    /// Builds each stored edition whose base has moved on.
    pub fn build_due_editions(
        &self,
        except: &[String],
        report: &mut dyn FnMut(Applied),
    ) -> Result<()> {
        let mut stored = self.stored_editions()?;
        let bases = stored.iter().map(|it| (it.name.clone(), it.extends.clone())).collect();
        stored.sort_by_key(|row| depth(&row.name, &bases));
        for EditionRow { name, .. } in stored.iter().filter(|row| !except.contains(&row.name)) {
            while let Some(edition) = self.due_edition(name)? {
                let Some(made) = self.make(&edition)? else { break };
                let is_unchanged =
                    made.stored.as_ref().is_some_and(|row| row.digest == edition.digest());
                if is_unchanged && let Some(applied) = self.store_build(&edition, made)? {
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
        Ok(is_stored
            && Writer::open(&self.path)?.write(|it| it.forget_edition_without_builds(name))?)
    }

    fn read_or<T>(&self, nothing: T, read: impl Fn(&Session<'_>) -> Result<T>) -> Result<T> {
        self.catalog()?.map_or(Ok(nothing), |catalog| catalog.read(read))
    }

    fn stored_editions(&self) -> Result<Vec<EditionRow>> {
        self.read_or(Vec::new(), |session| Ok(session.snapshot.editions()?))
    }

    fn release_in_the_way(&self, name: &str) -> Result<Option<VersionId>> {
        self.read_or(None, |session| {
            for release in
                session.shelf.releases.iter().filter(|it| it.id().datachain_type() == name)
            {
                if !is_build_of(name, &session.snapshot.head(&release.row)?.head) {
                    return Ok(Some(release.id().clone()));
                }
            }
            Ok(None)
        })
    }

    fn due_edition(&self, name: &str) -> Result<Option<Edition>> {
        self.read_or(None, |session| {
            let Some(row) = edition_row(session.snapshot, name)? else { return Ok(None) };
            let stored = newest(session.snapshot, &row.extends)?.map(|it| (it.id, it.digest));
            let unstored = self
                .unstored
                .borrow()
                .get(&row.extends)
                .map(|it| (it.id.clone(), it.digest.clone()));
            // Removing a base does not rebuild the build before, which disclosures may pin.
            let is_due = stored.into_iter().chain(unstored).any(|(id, digest)| {
                row.base_digest.as_ref() != Some(&digest)
                    && row.base.as_ref().is_none_or(|last| id.date() >= last.date())
            });
            if !is_due {
                return Ok(None);
            }
            session.snapshot.verify_edition(&row).map_err(|error| {
                error.context(format!("the stored edition {name} is damaged; import it again"))
            })?;
            Ok(Some(session.snapshot.edition(&row)?))
        })
    }

    /// `None` if there is no base.
    fn make(&self, edition: &Edition) -> Result<Option<Made>> {
        let unstored = self.unstored.borrow();
        let unstored = unstored.get(&edition.extends).map(|it| Base {
            id: &it.id,
            digest: &it.digest,
            content: it,
        });
        let on = |base: Base<'_>, stored| -> Result<Made> {
            Ok(Made {
                build: build(edition, base)?,
                base: base.id.clone(),
                base_digest: base.digest.into(),
                stored,
            })
        };
        let Some(catalog) = self.catalog()? else {
            return unstored.map(|base| on(base, None)).transpose();
        };
        catalog.read(|session| {
            let stored = edition_row(session.snapshot, &edition.name)?;
            let row = newest(session.snapshot, &edition.extends)?;
            let Some(row) =
                row.filter(|row| unstored.is_none_or(|other| row.id.is_newer_than(other.id)))
            else {
                return unstored.map(|base| on(base, stored)).transpose();
            };
            let content = session.open(&VersionRef::Exact(row.id.clone()))?.stored();
            on(Base { id: &row.id, digest: &row.digest, content: &content }, stored).map(Some)
        })
    }

    /// `None` if another writer has changed the base or the edition since the build was made.
    fn store_build(&self, edition: &Edition, made: Made) -> Result<Option<Applied>> {
        let Made { build: Build { id, release, report, translations }, base, base_digest, stored } =
            made;
        let wanted = EditionRow {
            name: edition.name.clone(),
            extends: edition.extends.clone(),
            digest: edition.digest(),
            base: Some(base.clone()),
            base_digest: Some(base_digest.clone()),
        };
        let planned = |release: &CheckedRelease| {
            self.read_or(outcome(release, Action::Added), |it| {
                plan(it.snapshot, release, Hashes::KeepFirst)
            })
        };
        let applied = match release {
            None => Some(Applied::new(id, Action::Failed)),
            Some(release) => match planned(&release)? {
                planned if self.is_dry_run() => {
                    self.keep_unstored(release);
                    Some(planned)
                }
                planned if !planned.action.writes() && stored.as_ref() == Some(&wanted) => {
                    Some(planned)
                }
                _ => Writer::open(&self.path)?.write(|transaction| {
                    let snapshot = transaction.snapshot();
                    let has_same_base = newest(snapshot, &edition.extends)?
                        .is_some_and(|it| it.digest == base_digest);
                    if !has_same_base || edition_row(snapshot, &edition.name)? != stored {
                        return Ok(None);
                    }
                    let applied = plan(snapshot, &release, Hashes::KeepFirst)?;
                    carry_out(transaction, applied.action, &release)?;
                    transaction.put_edition(edition, Some((&base, &base_digest)))?;
                    if let Some(row) = stored_row(snapshot, &release.id)? {
                        transaction.mark_as_build(&row, &edition.name)?;
                    }
                    Ok(Some(applied))
                })?,
            },
        };
        let edition = Some(BuiltFrom { name: wanted.name, base: base.to_string(), translations });
        Ok(applied.map(|applied| Applied { report, edition, ..applied }))
    }
}

fn edition_row(snapshot: Snapshot<'_>, name: &str) -> Result<Option<EditionRow>> {
    Ok(snapshot.editions()?.into_iter().find(|row| row.name == name))
}

fn newest(snapshot: Snapshot<'_>, of_type: &str) -> Result<Option<ReleaseRow>> {
    let rows = snapshot.releases()?;
    let id = VersionRef::Latest(of_type.into()).choose(rows.iter().map(|row| &row.id)).cloned();
    Ok(rows.into_iter().find(|row| Some(&row.id) == id.as_ref()))
}

/// How many editions lie under this one, or `None` if they go in a circle.
fn depth(name: &str, bases: &HashMap<String, String>) -> Option<usize> {
    let chain = std::iter::successors(bases.get(name), |base| bases.get(*base));
    Some(chain.take(bases.len() + 1).count()).filter(|depth| *depth <= bases.len())
}
