//! Checks a register's draft against the release that it names, and gathers what its revision must
//! keep of that release.

use std::collections::BTreeSet;

use serde_json::value::RawValue;
use serde_json::{Value, json};

use super::publishing::whole_page;
use crate::catalog::reader::Reader;
use crate::catalog::session::Session;
use crate::disclosure::{self, Datachain, Disclosure, SelfContained, Verdict};
use crate::model::{Result, VersionId, listing, now};

pub struct CheckedDraft {
    pub verdict: Verdict,
    /// For a draft that is valid, whether or not it is ready.
    pub content: Option<SelfContained>,
}

impl Session<'_> {
    /// `has_contact` says that the register has a contact, which stands in for the draft's own.
    pub fn draft_verdict(&self, draft: &Value, has_contact: bool) -> Result<Verdict> {
        Ok(self.load_draft(draft, has_contact)?.0)
    }

    pub fn check_draft(&self, draft: &Value, has_contact: bool) -> Result<CheckedDraft> {
        let (verdict, disclosure) = self.load_draft(draft, has_contact)?;
        let Some(disclosure) = disclosure else {
            return Ok(CheckedDraft { verdict, content: None });
        };
        // What is published must be able to be shown.
        whole_page(disclosure::render(&disclosure, None))?;
        let (head, elements) = match self.release_of(draft)? {
            Some(reader) => {
                let head = json!({"datachain_type": reader.head.datachain_type_json, "categories": reader.head.categories_json});
                let elements =
                    reader.elements::<Box<RawValue>>(disclosure.datachain().placed_ids())?;
                (head, elements.iter().map(|it| it.get().to_owned()).collect())
            }
            None => {
                let snapshot = &draft["schema_snapshot"];
                let head = json!({"datachain_type": snapshot["datachain_type"], "categories": snapshot["categories"]});
                (
                    head,
                    snapshot["elements"]
                        .as_array()
                        .into_iter()
                        .flatten()
                        .map(Value::to_string)
                        .collect(),
                )
            }
        };
        Ok(CheckedDraft {
            verdict,
            content: Some(SelfContained::new(&disclosure, head.to_string(), elements)?),
        })
    }

    fn release_of(&self, draft: &Value) -> Result<Option<Reader<'_>>> {
        let id = draft["schema_version"].as_str().and_then(VersionId::parse);
        id.and_then(|id| self.release_list.get(&id)).map(|it| Reader::new(self, it)).transpose()
    }

    /// A stored release counts for more than a snapshot, which anyone can edit.
    fn load_draft(
        &self,
        draft: &Value,
        has_contact: bool,
    ) -> Result<(Verdict, Option<Disclosure<'_>>)> {
        let mut fields = draft.as_object().cloned().unwrap_or_default();
        // Publishing sets the dates, so a draft needs none.
        fields.entry("created_at").or_insert_with(|| now().into());
        let snapshot = fields.shift_remove("schema_snapshot");
        let mut document = Value::Object(fields);
        let loaded = match (self.release_of(draft)?, snapshot) {
            (Some(reader), _) => {
                if draft["suggested_elements"].as_array().is_some_and(|it| !it.is_empty()) {
                    let placements = draft["elements"].as_array().into_iter().flatten();
                    let ids: BTreeSet<_> =
                        placements.filter_map(|it| it["element_id"].as_str()).collect();
                    document["schema_snapshot"] = disclosure::resolve(
                        json!({}),
                        reader.head,
                        reader.elements(ids)?,
                    )["schema_snapshot"]
                        .take();
                }
                reader.disclosure(document)?
            }
            (None, Some(snapshot)) => {
                document["schema_snapshot"] = snapshot;
                self.resolved_disclosure(document, None)?
            }
            (None, None) => Err(match disclosure::parse::<Datachain>(document) {
                Ok(parsed) => self.without_release(&parsed.typed),
                Err(verdict) => verdict,
            }),
        };
        let (mut verdict, disclosure) =
            loaded.map_or_else(|verdict| (verdict, None), |(it, verdict)| (verdict, Some(it)));
        verdict.adapt_to_register(has_contact);
        Ok((verdict, disclosure))
    }

    fn without_release(&self, datachain: &Datachain) -> Verdict {
        let stored = listing(self.release_list.releases.iter().map(|it| it.id().as_str()));
        Verdict::unchecked(
            "UNKNOWN_RELEASE",
            "instance.schema_version",
            format!("The catalog has no release `{}`.", datachain.schema_version),
            &format!("Have it imported, or upgrade the disclosure to one of: {stored}."),
        )
    }
}
