//! Checks a register's draft against the release that it names, and gathers what its revision must
//! keep of that release.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::value::RawValue;
use serde_json::{Value, json};

use super::publishing::whole_page;
use crate::catalog::session::Session;
use crate::disclosure::{self, Datachain, Disclosure, Document, SelfContained, Terms, Verdict};
use crate::model::{Result, VersionId, listing, now};

pub struct CheckedDraft {
    verdict: Verdict,
    content: Option<SelfContained>,
}

/// A draft that is valid, and whose checklist is empty. Only the check can make one, and publishing
/// takes nothing else.
pub struct Ready(SelfContained);

impl Ready {
    pub fn into_content(self) -> SelfContained {
        self.0
    }
}

impl CheckedDraft {
    /// For a draft that is invalid, or could not be checked.
    pub fn refused(verdict: Verdict) -> Self {
        Self { verdict, content: None }
    }

    pub fn verdict(&self) -> &Verdict {
        &self.verdict
    }

    pub fn into_verdict(self) -> Verdict {
        self.verdict
    }

    /// Of a draft that is valid, whether or not it is ready.
    pub fn content(&self) -> Option<&SelfContained> {
        self.content.as_ref()
    }

    pub fn ready(&self) -> Option<Ready> {
        self.content().filter(|_| self.verdict.is_ready()).cloned().map(Ready)
    }
}

impl Session<'_> {
    /// `has_contact` says that the register has a contact, which stands in for the draft's own.
    pub fn draft_verdict(&self, draft: &Document, has_contact: bool) -> Result<Verdict> {
        Ok(self.load_draft(draft, has_contact)?.0)
    }

    pub fn check_draft(&self, draft: &Document, has_contact: bool) -> Result<CheckedDraft> {
        let (verdict, disclosure) = self.load_draft(draft, has_contact)?;
        let Some(disclosure) = disclosure else { return Ok(CheckedDraft::refused(verdict)) };
        // What is published must be able to be shown.
        whole_page(disclosure::render(&disclosure, None))?;
        let (head, elements) = match self.pinned(draft.schema_version())? {
            Some(reader) => {
                let head = json!({"datachain_type": reader.head.datachain_type_json, "categories": reader.head.categories_json});
                let elements =
                    reader.elements::<Box<RawValue>>(disclosure.datachain().placed_ids())?;
                (head, elements.iter().map(|element| element.get().to_owned()).collect())
            }
            None => {
                let snapshot = draft.snapshot();
                let head = json!({"datachain_type": snapshot["datachain_type"], "categories": snapshot["categories"]});
                let elements = snapshot["elements"].as_array().into_iter().flatten();
                (head, elements.map(Value::to_string).collect())
            }
        };
        let content = Some(SelfContained::new(&disclosure, head.to_string(), elements)?);
        Ok(CheckedDraft { verdict, content })
    }

    /// The definitions of what these disclosures place, as far as their releases are stored.
    pub fn terms_of(&self, documents: &[Document]) -> Result<Terms> {
        let mut ids_by_version = BTreeMap::<_, BTreeSet<_>>::new();
        for document in documents {
            ids_by_version
                .entry(document.schema_version())
                .or_default()
                .extend(document.placed_ids());
        }
        let mut terms = Terms::default();
        for (version, ids) in ids_by_version {
            if let Some(reader) = self.pinned(version)? {
                terms.add(&reader.head.categories, reader.elements(ids)?);
            }
        }
        Ok(terms)
    }

    /// A stored release counts for more than a snapshot, which anyone can edit.
    fn load_draft(
        &self,
        draft: &Document,
        has_contact: bool,
    ) -> Result<(Verdict, Option<Disclosure<'_>>)> {
        let mut document = draft.clone();
        // Publishing sets the dates, so a draft needs none.
        document.default_created_at(&now());
        let loaded = match (self.pinned(draft.schema_version())?, document.take_snapshot()) {
            (Some(reader), _) => {
                if !draft.suggested_elements().is_empty() {
                    document.set_snapshot(reader.snapshot_of(draft.placed_ids())?);
                }
                reader.disclosure(document.into())?
            }
            (None, Some(snapshot)) => {
                document.set_snapshot(snapshot);
                self.resolved_disclosure(document.into(), None)?
            }
            (None, None) => Err(match disclosure::parse::<Datachain>(document.into()) {
                Ok(parsed) => self.without_release(&parsed.typed),
                Err(verdict) => verdict,
            }),
        };
        let (mut verdict, disclosure) = loaded
            .map_or_else(|verdict| (verdict, None), |(valid, verdict)| (verdict, Some(valid)));
        verdict.adapt_to_register(has_contact);
        Ok((verdict, disclosure))
    }

    fn without_release(&self, datachain: &Datachain) -> Verdict {
        let stored = listing(self.release_list.ids().map(VersionId::as_str));
        Verdict::unchecked(
            "UNKNOWN_RELEASE",
            "instance.schema_version",
            format!("The catalog has no release `{}`.", datachain.schema_version),
            &format!("Have it imported, or upgrade the disclosure to one of: {stored}."),
        )
    }
}
