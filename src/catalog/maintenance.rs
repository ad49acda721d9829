//! The reads behind the operator's commands: `history`, `export`, `translate`, `backup` and
//! `verify`.

use std::collections::HashSet;

use anyhow::{Result, bail, ensure};
use serde::Serialize;

use super::edition::{Memory, is_build};
use super::session::Catalog;
use super::store::LedgerEntry;
use crate::model::VersionRef;
use crate::release::{self, Format};
use crate::sqlite::connection::is_register;
use crate::sqlite::side_files::lock_for_replacement;
use crate::util::output::Output;

#[derive(Serialize)]
pub struct Verified {
    /// `file`, a release's id, or `edition NAME`.
    pub subject: String,
    pub problem: Option<String>,
    /// Of a release that is sound.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub digest: Option<String>,
}

impl Catalog {
    pub fn history(&self) -> Result<Vec<LedgerEntry>> {
        self.read(|session| Ok(session.snapshot.ledger()?))
    }

    /// Returns the id of the release that was written.
    pub fn export(&self, version: &VersionRef, format: Format, output: Output) -> Result<String> {
        spare_register(&output)?;
        let id = self.read(|session| {
            let reader = session.open(version)?;
            let digest = &reader.release.row.digest;
            ensure!(
                release::digest_of(&reader.stored())? == *digest,
                "{} is damaged in the catalog, and was not exported. Restore a backup.",
                reader.version()
            );
            release::export(&reader.stored(), digest, format, &output)?;
            Ok(reader.version().to_owned())
        })?;
        output.publish().map(|()| id)
    }

    /// A release's id, and its texts with what any stored release has of them in `locale`.
    pub fn translation_memory(
        &self,
        version: &VersionRef,
        locale: &str,
    ) -> Result<(String, Memory)> {
        self.read(|session| {
            let reader = session.open(version)?;
            let mut memory = Memory::of(&reader.stored(), locale)?;
            // Those of the same type first, and the newest first.
            let mut others: Vec<_> = session.release_list.ids().collect();
            others.sort_by_key(|id| {
                (id.datachain_type() == reader.release.id().datachain_type(), id.date())
            });
            let mut editions = HashSet::new();
            for id in others.into_iter().rev() {
                let other = session.open(&VersionRef::Exact(id.clone()))?;
                // An edition's earlier builds still have what its reviewers have since taken out.
                if !is_build(other.head) || editions.insert(id.datachain_type()) {
                    memory.learn_from(&other.stored())?;
                }
            }
            Ok((reader.version().to_owned(), memory))
        })
    }

    /// A damaged catalog may be copied to a new file, but never over what may be the last good backup.
    pub fn back_up(&self, output: Output) -> Result<()> {
        spare_register(&output)?;
        if output.target().is_file()
            && let Some(damage) = self.first_damage()?
        {
            bail!(
                "the catalog is damaged, so {} was left as it is. Restore a backup. {damage}",
                output.target().display()
            );
        }
        self.store.copy_to(&output.draft())?;
        let target = output.target().to_owned();
        output.publish_under(|| lock_for_replacement(&target))
    }

    pub(super) fn first_damage(&self) -> Result<Option<String>> {
        let mut checks = self.verify()?.into_iter();
        Ok(checks.find_map(|check| Some(format!("{}: {}", check.subject, check.problem?))))
    }

    pub fn verify(&self) -> Result<Vec<Verified>> {
        let verified = |subject: &str, result: Result<()>| Verified {
            subject: subject.into(),
            problem: result.err().map(|error| error.to_string()),
            digest: None,
        };
        self.read(|session| {
            let file = verified("file", session.database.verify_file());
            let releases = session.release_list.releases.iter();
            let releases = releases.map(|release| {
                let result = session.snapshot.verify_release(&release.row);
                let digest = result.is_ok().then(|| release.row.digest.clone());
                Verified { digest, ..verified(release.id().as_str(), result) }
            });
            let editions = session.snapshot.editions()?;
            let editions = editions.iter().map(|it| {
                verified(&format!("edition {}", it.name), session.snapshot.verify_edition(it))
            });
            Ok([file].into_iter().chain(releases).chain(editions).collect())
        })
    }
}

/// A register may be a city's only copy, so not even `--force` replaces it with the catalog.
pub(super) fn spare_register(output: &Output) -> Result<()> {
    let target = output.target();
    ensure!(
        !is_register(target),
        "{} is a register, and was left untouched. Name another path.",
        target.display()
    );
    Ok(())
}
