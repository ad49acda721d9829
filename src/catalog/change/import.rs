//! Stores and removes releases. Each is compared with what is stored, and applied in one transaction.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};

use super::applied::{Action, Applied};
use super::plan::{Hashes, Rules, newest, outcome, stored_row};
use crate::catalog::release_list::ReleaseList;
use crate::catalog::session::{Catalog, Session};
use crate::catalog::store::{self, Snapshot, Transaction, upgrade_in_place};
use crate::model::{TranslationStatus, VersionId, VersionRef};
use crate::release::{CheckedRelease, Content, Discovery, read_group, status_digest};
use crate::sqlite::file_state::is_missing;

/// Opens the database for writing only when there is something to write, so that faulty input
/// creates no file and an unchanged import works on a read-only one.
pub struct Importer {
    pub(super) path: PathBuf,
    dry_run: bool,
    pub(super) rules: Rules,
    has_upgraded: Cell<bool>,
    /// A dry run opens the database once, since an old one is copied each time that it is opened.
    opened_for_dry_run: RefCell<Option<Arc<Catalog>>>,
    /// In a dry run, the newest release of each type that would have been stored.
    pub(super) unstored: RefCell<HashMap<String, CheckedRelease>>,
}

impl Importer {
    pub fn new(path: &Path, dry_run: bool) -> Self {
        Self {
            path: path.into(),
            dry_run,
            rules: Rules::default(),
            has_upgraded: Cell::default(),
            opened_for_dry_run: RefCell::default(),
            unstored: RefCell::default(),
        }
    }

    pub fn with_rules(self, rules: Rules) -> Self {
        Self { rules, ..self }
    }

    /// Only checks what it is given.
    pub fn without_database() -> Self {
        Self::new(Path::new(""), true)
    }

    /// The database's full path, while there is no database there yet.
    pub fn missing_file(&self) -> Option<PathBuf> {
        is_missing(&self.path).then(|| std::path::absolute(&self.path).unwrap_or(self.path.clone()))
    }

    pub fn is_dry_run(&self) -> bool {
        self.dry_run
    }

    /// Creates the database if there is none, and tells whether it did.
    pub fn create(&self) -> Result<bool> {
        let is_new = is_missing(&self.path);
        if is_new {
            store::write(&self.path, |_| Ok(()))?;
        }
        Ok(is_new)
    }

    pub fn stored(&self) -> Result<Arc<ReleaseList>> {
        Ok(self.catalog()?.map(|catalog| catalog.release_list()).unwrap_or_default())
    }

    /// `None` while there is no database.
    pub(super) fn catalog(&self) -> Result<Option<Arc<Catalog>>> {
        (!is_missing(&self.path)).then(|| self.open()).transpose()
    }

    /// Gives `nothing` while there is no database.
    pub(super) fn read_or<T>(
        &self,
        nothing: T,
        read: impl Fn(&Session<'_>) -> Result<T>,
    ) -> Result<T> {
        self.catalog()?.map_or(Ok(nothing), |catalog| catalog.read(read))
    }

    fn open(&self) -> Result<Arc<Catalog>> {
        if !self.dry_run && !self.has_upgraded.replace(true) {
            upgrade_in_place(&self.path);
        }
        if let Some(catalog) = &*self.opened_for_dry_run.borrow() {
            return Ok(catalog.clone());
        }
        let catalog = Arc::new(Catalog::open(&self.path)?);
        self.opened_for_dry_run.replace(self.dry_run.then(|| catalog.clone()));
        Ok(catalog)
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
        let decide = |snapshot: Snapshot<'_>| match self.rules.plan(snapshot, &release, hashes)? {
            planned if planned.action.writes() && is_built_here(snapshot, &release.id)? => {
                let failure = "it is built here from an edition, with other content. To change it, import the edition's folder, or roll back its base.";
                Ok(Applied::failed(&release.id, failure))
            }
            planned => Ok(planned),
        };
        let planned =
            self.read_or(outcome(&release, Action::Added), |session| decide(session.snapshot))?;
        if !planned.action.writes() {
            return Ok(planned);
        }
        if self.dry_run {
            self.keep_unstored(release);
            return Ok(planned);
        }
        drop(planned);
        store::write(&self.path, |transaction| {
            // Another writer may have come first.
            let applied = decide(transaction.snapshot())?;
            carry_out(transaction, &applied, &release).map(|()| applied)
        })
    }

    /// Gives a stored release the translation status that its origin now has.
    pub fn update_translation_status(
        &self,
        id: &VersionId,
        status: &TranslationStatus,
        source: &str,
    ) -> Result<Applied> {
        let change = |snapshot: Snapshot<'_>| -> Result<_> {
            let Some(row) = stored_row(snapshot, id)? else { return Ok(None) };
            if self.rules.leaves_alone(snapshot, id)? {
                return Ok(None);
            }
            let status = status.clone().for_locales(snapshot.head(&row)?.head.locales());
            Ok((status_digest(&status) != row.translation_status_digest).then_some((row, status)))
        };
        if self.open()?.read(|session| change(session.snapshot))?.is_none() {
            return Ok(Applied::new(id, Action::Unchanged));
        }
        if !self.dry_run {
            store::write(&self.path, |transaction| {
                let Some((row, status)) = change(transaction.snapshot())? else { return Ok(()) };
                transaction.set_translation_status(row.key, &status)?;
                transaction.record(Action::StatusUpdated.name(), &row, source, None)
            })?;
        }
        Ok(Applied::new(id, Action::StatusUpdated))
    }

    /// Notes that the origin gave no translation status, so that a mirror asks only once a day.
    pub fn note_status_missed(&self, id: &VersionId) -> Result<()> {
        if self.dry_run { Ok(()) } else { store::write(&self.path, |it| it.note_status_missed(id)) }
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
        self.read_or(Vec::new(), |session| {
            let builds = session.snapshot.edition_builds()?;
            let rows = session.release_list.releases.iter().map(|release| &release.row);
            Ok(rows.filter(|row| builds.contains_key(&row.key)).map(|row| row.id.clone()).collect())
        })
    }

    /// `reason` goes in the ledger. An edition goes with its last build.
    pub fn remove(&self, id: &VersionId, reason: &str) -> Result<Applied> {
        self.open()?.release_list().find(&VersionRef::Exact(id.clone()))?;
        if self.dry_run {
            return Ok(Applied::new(id, Action::Removed));
        }
        store::write(&self.path, |transaction| {
            if self.rules.leaves_alone(transaction.snapshot(), id)? {
                return Ok(Applied::new(id, Action::Held));
            }
            let mut removed = Applied::new(id, Action::Removed);
            let Some(row) = stored_row(transaction.snapshot(), id)? else { return Ok(removed) };
            transaction.delete(&row)?;
            if transaction.forget_edition_without_builds(id.datachain_type())? {
                removed.remarks.push(
                    "that was the edition's last build, so the edition is forgotten. Import its folder to have it again.".into(),
                );
            }
            for edition in transaction.snapshot().editions()? {
                if edition.base.as_ref() == Some(id)
                    && let Some(build) = newest(transaction.snapshot(), &edition.name)?
                {
                    removed.remarks.push(format!(
                        "{} was built on it, and stays. To take that back too, `remove` it.",
                        build.id
                    ));
                }
            }
            transaction.record(Action::Removed.name(), &row, reason, None).map(|()| removed)
        })
    }

    pub fn holds(&self) -> Result<BTreeSet<VersionId>> {
        self.read_or(BTreeSet::new(), |session| Ok(session.snapshot.holds()?))
    }

    /// Sets or ends a hold. Tells whether that changed anything.
    pub fn set_hold(&self, id: &VersionId, is_held: bool, reason: &str) -> Result<bool> {
        // This refuses a missing database, which a write would create.
        self.open()?;
        store::write(&self.path, |transaction| transaction.set_hold(id, is_held, reason))
    }
}

pub(super) fn carry_out(
    transaction: &Transaction<'_>,
    planned: &Applied,
    release: &CheckedRelease,
) -> Result<()> {
    let action = planned.action;
    match (action, stored_row(transaction.snapshot(), &release.id)?) {
        (Action::Added, _) => transaction.insert(release)?,
        (Action::Replaced, Some(old)) => {
            transaction.delete(&old).and_then(|()| transaction.insert(release))?
        }
        (Action::Rehashed | Action::StatusUpdated, Some(old)) => {
            if action == Action::Rehashed {
                transaction.set_content_hash(&old, release.content_hash())?;
            }
            if let Some(status) = &release.head().translation_status {
                transaction.set_translation_status(old.key, status)?;
            }
        }
        _ => return Ok(()),
    }
    let row =
        stored_row(transaction.snapshot(), &release.id)?.context("the release was not stored")?;
    let breaking = planned.diff.as_ref().map(|diff| diff.breaking.len());
    transaction.record(action.name(), &row, &release.source, breaking)
}

fn is_built_here(snapshot: Snapshot<'_>, id: &VersionId) -> Result<bool> {
    let builds = snapshot.edition_builds()?;
    Ok(stored_row(snapshot, id)?.is_some_and(|row| builds.contains_key(&row.key)))
}
