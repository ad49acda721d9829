//! An operator's reads: the ledger, exports, texts to translate, backups and verification.

use anyhow::Result;
use serde::Serialize;

use super::session::Catalog;
use crate::edition::Memory;
use crate::model::{VersionId, VersionRef};
use crate::release::{self, Format, Output};
use crate::store::{LedgerEntry, clear_side_files};

#[derive(Serialize)]
pub struct Verified {
    /// `file`, a release's id, or `edition NAME`.
    pub subject: String,
    pub problem: Option<String>,
}

impl Catalog {
    pub fn history(&self) -> Result<Vec<LedgerEntry>> {
        self.read(|session| Ok(session.snapshot.ledger()?))
    }

    /// Returns the id of the release that was written.
    pub fn export(&self, version: &VersionRef, format: Format, output: Output) -> Result<String> {
        let id = self.read(|session| {
            let reader = session.open(version)?;
            release::export(&reader.stored(), format, &output)?;
            Ok(reader.version().to_owned())
        })?;
        output.publish().map(|()| id)
    }

    /// The releases that were built here from an edition.
    pub fn edition_builds(&self) -> Result<Vec<VersionId>> {
        self.read(|session| {
            let builds = session.snapshot.edition_builds()?;
            let releases =
                session.shelf.releases.iter().filter(|it| builds.contains_key(&it.row.key));
            Ok(releases.map(|release| release.id().clone()).collect())
        })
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
            let mut others: Vec<_> =
                session.shelf.releases.iter().map(|release| release.id()).collect();
            others.sort_by_key(|id| {
                (id.datachain_type() == reader.release.id().datachain_type(), id.date())
            });
            for id in others.into_iter().rev() {
                memory.learn_from(&session.open(&VersionRef::Exact(id.clone()))?.stored())?;
            }
            Ok((reader.version().to_owned(), memory))
        })
    }

    pub fn back_up(&self, output: Output) -> Result<()> {
        self.store.copy_to(&output.draft())?;
        let target = output.target().to_owned();
        output.publish_after(|| clear_side_files(&target))
    }

    pub fn verify(&self) -> Result<Vec<Verified>> {
        let verified = |subject: &str, result: Result<()>| Verified {
            subject: subject.into(),
            problem: result.err().map(|error| error.to_string()),
        };
        self.read(|session| {
            let file = verified("file", session.snapshot.verify_file());
            let releases = session.shelf.releases.iter();
            let releases = releases
                .map(|r| verified(r.id().as_str(), session.snapshot.verify_release(&r.row)));
            let editions = session.snapshot.editions()?;
            let editions = editions.iter().map(|it| {
                verified(&format!("edition {}", it.name), session.snapshot.verify_edition(it))
            });
            Ok([file].into_iter().chain(releases).chain(editions).collect())
        })
    }
}
