//! Reads, saves and deletes drafts. A change names the version that it builds on, so that nobody
//! overwrites a colleague.

use serde_json::Value;

use super::entry_index;
use super::keys::{Holder, is_usable_in_address, random_text};
use super::open::Register;
use super::store::{DraftRow, Published, Tables, hash_of};
use crate::disclosure::Document;
use crate::model::{Code, Fault, Result, excerpt, now};

const LONGEST_ID: usize = 200;

pub struct Draft {
    pub datachain: Document,
    /// Without the quotes that it has in a header.
    pub etag: String,
    pub saved_at: String,
    /// The name of a key, or `None` for a command.
    pub saved_by: Option<String>,
    pub notes: Option<Notes>,
}

/// The cells of a sheet's row that did not go into the datachain, by their headers. They are private.
pub type Notes = serde_json::Map<String, Value>;

pub(super) fn notes_of(tables: Tables<'_>, id: &str) -> Result<Option<Notes>> {
    let mut notes = Notes::new();
    for json in tables.notes(id)? {
        notes.append(&mut serde_json::from_str(&json)?);
    }
    Ok(Some(notes).filter(|notes| !notes.is_empty()))
}

impl Draft {
    pub(super) fn read(tables: Tables<'_>, id: &str) -> Result<Option<Self>> {
        let Some(DraftRow { etag, saved_at, saved_by, datachain }) = tables.draft(id)? else {
            return Ok(None);
        };
        let datachain = serde_json::from_str(&datachain)?;
        Ok(Some(Self { datachain, etag, saved_at, saved_by, notes: notes_of(tables, id)? }))
    }

    pub(super) fn write(
        tables: Tables<'_>,
        id: &str,
        datachain: Document,
        by: Option<&str>,
    ) -> Result<Self> {
        let json = datachain.to_json();
        let row = DraftRow {
            etag: format!("{}.{}", random_text::<12>()?, checksum(id, &json)),
            saved_at: now(),
            saved_by: by.map(Into::into),
            datachain: json,
        };
        tables.put_draft(id, &row)?;
        entry_index::put(tables, id, Some((&datachain, &row.saved_at)))?;
        let DraftRow { etag, saved_at, saved_by, .. } = row;
        Ok(Self { datachain, etag, saved_at, saved_by, notes: notes_of(tables, id)? })
    }

    pub(super) fn delete(tables: Tables<'_>, id: &str) -> Result<()> {
        tables.delete_draft(id)?;
        entry_index::put(tables, id, None)
    }
}

fn checksum(id: &str, json: &str) -> String {
    hash_of(&format!("{id}\n{json}"))
}

/// A draft's ETag is random text, a dot and the draft's checksum. One that an earlier version of the
/// program saved has no checksum, so of that only the syntax can be checked.
pub(super) fn require_intact_draft(tables: Tables<'_>, id: &str) -> Result<()> {
    let is_intact = |row: DraftRow| {
        row.etag.split_once('.').is_none_or(|(_, sum)| sum == checksum(id, &row.datachain))
    };
    if tables.draft(id)?.is_some_and(is_intact) && Draft::read(tables, id).is_ok() {
        return Ok(());
    }
    Err(Fault::new(Code::Conflict, format!("The draft `{}` is damaged.", excerpt(id)))
        .hint("Read all of it, correct it and save it again, or restore a backup."))
}

/// What the sender of a change believes to be stored.
#[derive(Clone)]
pub enum Precondition {
    /// She has not said.
    None,
    /// What is stored has one of these ETags.
    Matches(Vec<String>),
    /// The id is neither a draft's nor published.
    Unused,
}

impl Precondition {
    /// Gives the draft, if there is one. Where there is none, a change may build on the latest revision.
    fn check(&self, tables: Tables<'_>, id: &str) -> Result<Option<Draft>> {
        let draft = Draft::read(tables, id)?;
        let stored = match &draft {
            Some(draft) => Some(draft.etag.clone()),
            None => tables.published(id)?.as_ref().map(revision_etag),
        };
        match self {
            Self::None if draft.is_some() => Err(Fault::new(
                Code::PreconditionRequired,
                format!("`{}` has a draft, and the request does not say which version of it you have seen.", excerpt(id)),
            )
            .hint("Read the draft, and send its ETag in If-Match. `*` does not count.")),
            Self::Unused if stored.is_some() => Err(Fault::new(
                Code::PreconditionFailed,
                format!("The id `{}` is taken.", excerpt(id)),
            )
            .hint("Choose another.")),
            Self::Matches(etags) if stored.is_none_or(|etag| !etags.contains(&etag)) => Err(stale(id)),
            _ => Ok(draft),
        }
    }

    /// The draft, which must exist and be as the sender believes.
    pub(super) fn existing(&self, tables: Tables<'_>, id: &str) -> Result<Draft> {
        tables.draft(id)?.ok_or_else(|| no_draft(id))?;
        self.check(tables, id)?.ok_or_else(|| no_draft(id))
    }
}

pub(super) fn stale(id: &str) -> Fault {
    let message =
        format!("`{}` has been changed, published or deleted since you read it.", excerpt(id));
    Fault::new(Code::PreconditionFailed, message)
        .hint("Read it again, and make your change to that.")
}

/// What an editor would go on from: the draft, or else the latest revision.
pub struct Current {
    pub is_draft: bool,
    pub datachain: Document,
    pub etag: String,
    /// The name of the key that saved the draft.
    pub saved_by: Option<String>,
}

impl From<Draft> for Current {
    fn from(Draft { datachain, etag, saved_by, .. }: Draft) -> Self {
        Self { is_draft: true, datachain, etag, saved_by }
    }
}

impl Current {
    pub(super) fn read(tables: Tables<'_>, id: &str) -> Result<Option<Self>> {
        if let Some(DraftRow { etag, saved_by, datachain, .. }) = tables.draft(id)? {
            return Ok(Some(Self {
                is_draft: true,
                datachain: serde_json::from_str(&datachain)?,
                etag,
                saved_by,
            }));
        }
        tables.published(id)?.map(|published| Self::of_revision(tables, &published)).transpose()
    }

    pub(super) fn of_revision(tables: Tables<'_>, published: &Published) -> Result<Self> {
        let datachain = serde_json::from_str(&tables.datachain(published, published.revision)?)?;
        Ok(Self { is_draft: false, datachain, etag: revision_etag(published), saved_by: None })
    }
}

/// A merge can make a draft larger than either version, and the browser must be able to save it again.
pub(super) fn require_small(datachain: &Document) -> Result<()> {
    if datachain.to_json().len() <= 1 << 20 {
        return Ok(());
    }
    let message =
        format!("The draft `{}` would be over the limit of 1 MiB.", excerpt(datachain.id()));
    Err(Fault::new(Code::PayloadTooLarge, message)
        .hint("Shorten its texts, or remove some of its places."))
}

pub(super) fn revision_etag(published: &Published) -> String {
    format!("revision-{}-{}", published.key, published.revision)
}

fn no_draft(id: &str) -> Fault {
    Fault::not_found(format!("There is no draft `{}`.", excerpt(id)))
        .hint("It may have been published or deleted.")
}

pub fn require_id(id: &str) -> Result<()> {
    if is_usable_in_address(id, LONGEST_ID) {
        Ok(())
    } else {
        Err(Fault::bad_request(format!(
            "An id must be one line of text, of up to {LONGEST_ID} characters."
        ))
        .hint("Give it an `id` such as `library-door-counter`.")
        .at("id"))
    }
}

/// A document as the draft with this id. It need not be valid, but it must not name another id.
pub(super) fn draft_of(id: &str, json: Value) -> Result<Document> {
    require_id(id)?;
    let mut document = Document::try_from(json)?;
    if !document.take_id(id) {
        let message = format!("The datachain's `id` is not `{}`, as in the address.", excerpt(id));
        return Err(Fault::bad_request(message)
            .hint("To give it another id, save it under that one.")
            .at("id"));
    }
    Ok(document)
}

impl Register {
    pub fn draft(&self, id: &str) -> Result<Draft> {
        self.file.read(|tables| Draft::read(tables, id))?.ok_or_else(|| no_draft(id))
    }

    /// The draft, if it is the one that the sender has read.
    pub fn draft_as_read(&self, id: &str, precondition: &Precondition) -> Result<Draft> {
        self.file.read(|tables| precondition.existing(tables, id))
    }

    pub fn save_draft(
        &self,
        id: &str,
        document: Value,
        precondition: &Precondition,
        by: &Holder,
    ) -> Result<Draft> {
        let datachain = draft_of(id, document)?;
        self.write_as(Some(by), |tables| {
            precondition.check(tables, id)?;
            tables.mark_as_edited(id)?;
            Draft::write(tables, id, datachain, Some(&by.name))
        })
    }

    pub fn delete_draft(&self, id: &str, precondition: &Precondition, by: &Holder) -> Result<()> {
        self.write_as(Some(by), |tables| {
            precondition.existing(tables, id)?;
            Draft::delete(tables, id)?;
            tables.dismiss_rows_if_unused(id)
        })
    }
}
