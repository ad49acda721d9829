//! An operator's reads: the ledger, exports, backups and verification.

use anyhow::Result;
use serde::Serialize;

use super::session::Catalog;
use crate::model::VersionRef;
use crate::release::{self, Format, Output};
use crate::store::{LedgerEntry, clear_side_files};

#[derive(Serialize)]
pub struct Verified {
    /// `file`, or a release's id.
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
            Ok([file].into_iter().chain(releases).collect())
        })
    }
}
