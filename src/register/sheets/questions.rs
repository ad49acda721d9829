//! What imports have left for a person to settle. A question is worked out from the disclosure as it is
//! now, so it goes away by itself once someone has made the two agree.

use std::cell::Cell;
use std::collections::HashSet;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::dispute::{Dispute, Outcome, Verdict};
use crate::disclosure::{Conflict, Document, Field, Terms, changed_fields, merge};
use crate::model::{Code, Fault, Result, Text, absent_not_null};
use crate::register::drafts::{Current, Draft, require_small};
use crate::register::keys::Holder;
use crate::register::open::Register;
use crate::register::store::{Presence, SourceRow, Tables, hash_of};

/// The rest come once these are settled.
const MOST_LISTED: usize = 500;
const GONE: &str = "gone";
const RENAMED: &str = "renamed";

#[derive(Clone, Copy, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(rename = "SheetQuestionKind")]
enum Kind {
    Conflict,
    Gone,
    Renamed,
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "SheetQuestion", transform = absent_not_null)]
pub struct Question {
    kind: Kind,
    source: String,
    id: String,
    /// Names the question in the request that settles it.
    key: String,
    title: Text,
    is_published: bool,
    /// `ours` is the register's value, and `theirs` the row's.
    #[serde(skip_serializing_if = "Option::is_none")]
    conflict: Option<Conflict>,
    /// For a rename, the id of the system whose row has gone.
    #[serde(skip_serializing_if = "Option::is_none")]
    old_id: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    old_title: Option<Text>,
    #[serde(skip)]
    field: Option<Field>,
}

#[derive(Default, Serialize, JsonSchema)]
pub struct Questions {
    /// The first 500.
    questions: Vec<Question>,
    pub total: usize,
    /// Those whose definitions put the conflicts in words.
    #[serde(skip)]
    pub documents: Vec<Document>,
}

impl Questions {
    pub fn describe(&mut self, terms: &Terms, locale: Option<&str>) {
        for question in &mut self.questions {
            question.conflict = terms.conflicts(question.field.as_slice(), locale).pop();
        }
    }
}

#[derive(Deserialize, JsonSchema)]
pub struct Settlement {
    source: String,
    id: String,
    key: String,
    /// True takes the row's value, or confirms a rename. False keeps things as they are, and is the only
    /// answer for a row that has gone.
    accept: bool,
}

/// It changes with either value, so that nobody settles a question that she has not seen.
fn key_of(field: &Field) -> String {
    hash_of(&format!("{}\0{}\0{}", field.key(), field.ours, field.theirs))
}

fn no_longer_open() -> Fault {
    Fault::new(Code::Conflict, "This question has been settled or has changed since you read it.")
        .hint("Read the questions again.")
}

fn current(tables: Tables<'_>, id: &str) -> Result<Document> {
    Ok(Current::read(tables, id)?.ok_or_else(no_longer_open)?.datachain)
}

impl Register {
    /// Of one disclosure, or of all. The conflicts are not described yet, as that needs the catalog.
    pub fn questions(&self, id: Option<&str>) -> Result<Questions> {
        self.file.read(|tables| {
            let (mut rows, mut all) = (tables.rows_with_questions(id)?, Questions::default());
            // A new draft that has been published has an address of its own.
            for row in &mut rows {
                if row.rename.is_some() && tables.published(&row.id)?.is_some() {
                    row.rename = None;
                }
            }
            let maybe_renamed: HashSet<_> =
                rows.iter().filter_map(|row| Some(row.rename.as_ref()?.0.clone())).collect();
            for row in rows {
                let (document, is_published) =
                    (current(tables, &row.id)?, tables.published(&row.id)?.is_some());
                let question = |kind, key: &str| Question {
                    kind,
                    source: row.source.clone(),
                    id: row.id.clone(),
                    key: key.into(),
                    title: document.title(),
                    is_published,
                    conflict: None,
                    old_id: None,
                    old_title: None,
                    field: None,
                };
                let mut own = Vec::new();
                if let Some((old_id, _)) = &row.rename
                    && is_gone(tables, &row.source, old_id)?
                {
                    let old_title = Some(current(tables, old_id)?.title());
                    own.push(Question {
                        old_id: Some(old_id.clone()),
                        old_title,
                        ..question(Kind::Renamed, RENAMED)
                    });
                }
                if row.presence == Presence::Gone
                    && !document.is_retired()
                    && !maybe_renamed.contains(&row.id)
                {
                    own.push(question(Kind::Gone, GONE));
                }
                let dispute: Option<Dispute> =
                    row.dispute.as_deref().map(serde_json::from_str).transpose()?;
                for field in dispute
                    .clone()
                    .map_or(Vec::new(), |dispute| dispute.settle(&document, |_| Verdict::Ask).open)
                {
                    own.push(Question {
                        field: Some(field.clone()),
                        ..question(Kind::Conflict, &key_of(&field))
                    });
                }
                all.total += own.len();
                let room = MOST_LISTED - all.questions.len();
                if let Some(dispute) = dispute.filter(|_| room > 0) {
                    all.documents.extend([document.clone(), dispute.row]);
                }
                all.questions.extend(own.into_iter().take(room));
            }
            Ok(all)
        })
    }

    pub fn settle(
        &self,
        Settlement { source, id, key, accept }: Settlement,
        by: &Holder,
    ) -> Result<()> {
        self.write_as(Some(by), |tables| {
            let mut row = tables.source_row(&source, &id)?.ok_or_else(no_longer_open)?;
            match &*key {
                GONE if accept => {
                    return Err(Fault::bad_request("A row that has gone has no value to accept.")
                        .hint("Retire the system, or delete its draft."));
                }
                GONE if row.presence == Presence::Gone => row.presence = Presence::GoneAndKept,
                RENAMED if accept => return confirm_rename(tables, row, by),
                RENAMED => drop(row.rename.take().ok_or_else(no_longer_open)?),
                _ => {
                    let dispute: Dispute =
                        serde_json::from_str(row.dispute.as_deref().ok_or_else(no_longer_open)?)?;
                    let is_found = Cell::new(false);
                    let outcome = dispute.settle(&current(tables, &id)?, |field| {
                        if key_of(field) != key {
                            return Verdict::Ask;
                        }
                        is_found.set(true);
                        if accept { Verdict::Take } else { Verdict::Decline }
                    });
                    if !is_found.get() {
                        return Err(no_longer_open());
                    }
                    return save(tables, row, outcome, by);
                }
            }
            tables.put_source_row(&row)
        })
    }
}

fn is_gone(tables: Tables<'_>, source: &str, id: &str) -> Result<bool> {
    Ok(tables.source_row(source, id)?.is_some_and(|row| row.presence != Presence::InSheet))
}

fn save(
    tables: Tables<'_>,
    row: SourceRow,
    Outcome { merged, rest, .. }: Outcome,
    by: &Holder,
) -> Result<()> {
    if !changed_fields(&current(tables, &row.id)?, &merged).is_empty() {
        require_small(&merged)?;
        Draft::write(tables, &row.id, merged, Some(&by.name))?;
    }
    tables.put_source_row(&SourceRow {
        dispute: rest.as_ref().map(serde_json::to_string).transpose()?,
        ..row
    })
}

/// The row moves to the old address, with all that the staff have added to the new draft, which then goes.
fn confirm_rename(tables: Tables<'_>, mut row: SourceRow, by: &Holder) -> Result<()> {
    let (old_id, change) = row.rename.take().ok_or_else(no_longer_open)?;
    if tables.published(&row.id)?.is_some() || !is_gone(tables, &row.source, &old_id)? {
        return Err(no_longer_open());
    }
    let change: Dispute = serde_json::from_str(&change)?;
    let as_imported = change.row.clone();
    let mut outcome = change.merge_into(&current(tables, &old_id)?, false);
    let mut has_conflict = false;
    outcome.merged =
        merge(&as_imported, &outcome.merged, &current(tables, &row.id)?, &mut |field| {
            has_conflict |= field.is_conflict();
            field.usual_side()
        });
    if has_conflict {
        return Err(Fault::new(
            Code::Conflict,
            "The two disclosures have different answers to one question.",
        )
        .hint("Make them agree, and then try again."));
    }
    Draft::delete(tables, &row.id)?;
    tables.delete_source_row(&row.source, &row.id)?;
    tables.dismiss_rows_if_unused(&row.id)?;
    save(tables, SourceRow { id: old_id, ..row }, outcome, by)
}
