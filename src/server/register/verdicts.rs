//! Checks a draft against the catalog. None of this fails when the catalog is gone, because a save that
//! has happened must still be reported.

use super::workers::RegisterWorkers;
use crate::catalog::{CheckedDraft, Defaults};
use crate::disclosure::{Document, Terms, Verdict};
use crate::model::{Fault, Result};

impl RegisterWorkers {
    pub async fn verdict(&self, draft: Document) -> Verdict {
        let checking = async {
            let has_contact = self.read(|register| register.has_contact()).await?;
            self.read_catalog(move |session| session.draft_verdict(&draft, has_contact)).await
        };
        checking.await.unwrap_or_else(|fault| unchecked(&fault))
    }

    /// Without the catalog, nothing is known to be behind.
    pub async fn defaults(&self) -> Defaults {
        self.read_catalog(|session| session.defaults()).await.unwrap_or_default()
    }

    /// Without the catalog, elements go by their ids.
    pub async fn terms(&self, documents: Vec<Document>) -> Terms {
        self.read_catalog(move |session| session.terms_of(&documents)).await.unwrap_or_default()
    }

    /// For publishing, which does need the catalog.
    pub async fn check(&self, draft: Document) -> Result<CheckedDraft> {
        let has_contact = self.read(|register| register.has_contact()).await?;
        self.read_catalog(move |session| session.check_draft(&draft, has_contact)).await
    }
}

pub fn unchecked(fault: &Fault) -> Verdict {
    let message = format!("It could not be checked. {}", fault.message);
    Verdict::unchecked(
        "NOT_CHECKED",
        "instance",
        message,
        fault.fix_hint.as_deref().unwrap_or_default(),
    )
}
