//! Turns a draft into the next revision, retires a system, and confirms that a disclosure is still true.

use schemars::JsonSchema;
use serde::Serialize;

use super::drafts::{Current, Draft, Precondition, require_intact_draft, revision_etag, stale};
use super::index::Index;
use super::keys::Holder;
use super::open::Register;
use super::store::{Published, RevisionRow, Tables};
use crate::catalog::Ready;
use crate::disclosure::{Document, SelfContained, page_name};
use crate::model::{Fault, Result, excerpt, now};

/// A disclosure's latest revision, as it has just been published.
#[derive(Serialize, JsonSchema)]
pub struct Publication {
    pub id: String,
    /// Its address is `/register/NAME`.
    pub name: String,
    /// The first is 1.
    pub revision: u32,
    pub datachain: Document,
}

/// The names of the keys behind a revision. A command has none.
#[derive(Default)]
pub(super) struct Authors<'a> {
    writer: Option<&'a str>,
    publisher: Option<&'a str>,
}

impl Publication {
    pub(super) fn of(published: &Published, datachain: Document) -> Self {
        let id = published.id.clone();
        Self { name: page_name(&id), id, revision: published.revision, datachain }
    }
}

impl Register {
    /// `ready` was made from the draft that has this ETag. If the draft has changed since, nothing
    /// is published. A draft that says the same as the latest revision is deleted, and adds none.
    pub fn publish(&self, ready: Ready, etag: String, by: &Holder) -> Result<Publication> {
        let content = ready.into_content();
        self.write_as(Some(by), |tables| {
            let draft = Precondition::Matches(vec![etag]).existing(tables, content.id())?;
            require_intact_draft(tables, content.id())?;
            Draft::delete(tables, content.id())?;
            // A damaged revision is the same as nothing, so publishing again mends its page.
            if let Some(published) = tables.published(content.id())?
                && let Ok(latest) = tables.latest(&published)
                && latest.says_the_same_as(&content)?
            {
                return Ok(Publication::of(&published, latest.datachain));
            }
            let authors = Authors { writer: draft.saved_by.as_deref(), publisher: Some(&by.name) };
            add_revision(tables, &mut Index::open(tables)?, content, &authors)
        })
    }

    /// Publishes the latest revision again as retired. It needs no release, and leaves a draft alone.
    pub fn retire(
        &self,
        id: &str,
        precondition: &Precondition,
        by: &Holder,
    ) -> Result<Publication> {
        self.write_as(Some(by), |tables| {
            let published = published_as_read(tables, id, precondition)?;
            let mut content = tables.latest(&published)?;
            if content.datachain.is_retired() {
                return Ok(Publication::of(&published, content.datachain));
            }
            content.datachain.retire();
            tables.mark_as_edited(id)?;
            let authors = Authors { writer: Some(&by.name), publisher: Some(&by.name) };
            add_revision(tables, &mut Index::open(tables)?, content, &authors)
        })
    }

    /// Publishes the latest revision again, with the present time as its `reviewed_at`. A draft stays.
    pub fn confirm(
        &self,
        id: &str,
        precondition: &Precondition,
        by: &Holder,
    ) -> Result<Publication> {
        self.write_as(Some(by), |tables| {
            let published = published_as_read(tables, id, precondition)?;
            let (mut content, time) = (tables.latest(&published)?, now());
            content.datachain.set_reviewed_at(Some(&time));
            // Its words are still their writer's, so an import may go on updating what no person has edited.
            let row = RevisionRow {
                revision: published.revision + 1,
                published_at: time,
                written_by: tables.revision_rows(&published)?.pop().and_then(|row| row.written_by),
                published_by: Some(by.name.clone()),
            };
            store_revision(tables, &mut Index::open(tables)?, published.key, &row, content)
        })
    }
}

/// The sender may name the ETag of the latest revision, or of the draft that builds on it.
fn published_as_read(
    tables: Tables<'_>,
    id: &str,
    precondition: &Precondition,
) -> Result<Published> {
    let published = require_published(tables, id)?;
    if let Precondition::Matches(etags) = precondition
        && !etags.contains(&revision_etag(&published))
        && !tables.draft(id)?.is_some_and(|draft| etags.contains(&draft.etag))
    {
        return Err(stale(id));
    }
    Ok(published)
}

/// The error is the same for an id that is only a draft's as for one that is unknown.
pub(super) fn require_published(tables: Tables<'_>, id: &str) -> Result<Published> {
    tables.published(id)?.ok_or_else(|| {
        Fault::not_found(format!("No disclosure `{}` is published.", excerpt(id)))
            .hint("Search the list for the right id.")
    })
}

pub(super) fn add_revision(
    tables: Tables<'_>,
    index: &mut Index<'_>,
    mut content: SelfContained,
    authors: &Authors<'_>,
) -> Result<Publication> {
    let (id, time) = (content.id().to_owned(), now());
    let (name, earlier) = (page_name(&id), tables.published(&id)?);
    // A file that a command brings in was published elsewhere before the register had it, so its
    // first revision keeps its dates.
    if earlier.is_some() || authors.publisher.is_some() {
        let created_at = match &earlier {
            Some(earlier) => {
                // Every revision has the same, so any that is not damaged will do.
                let sound =
                    (1..earlier.revision).find_map(|number| tables.datachain(earlier, number).ok());
                let json = sound.map_or_else(|| tables.datachain(earlier, earlier.revision), Ok)?;
                serde_json::from_str::<Document>(&json)?.created_at().unwrap_or(&time).to_owned()
            }
            None => time.clone(),
        };
        content.datachain.set_created_at(&created_at);
        content.datachain.set_updated_at(&time);
        // Only `confirm` says that it was checked, whatever the draft has.
        let latest = earlier.as_ref().and_then(|it| Current::of_revision(tables, it).ok());
        content
            .datachain
            .set_reviewed_at(latest.as_ref().and_then(|it| it.datachain.reviewed_at()));
    }
    let (key, revision) = match earlier {
        Some(earlier) => (earlier.key, earlier.revision + 1),
        None => (tables.add_disclosure(&id, &name)?, 1),
    };
    let (written_by, published_by) =
        (authors.writer.map(Into::into), authors.publisher.map(Into::into));
    let row = RevisionRow { revision, published_at: time, written_by, published_by };
    store_revision(tables, index, key, &row, content)
}

fn store_revision(
    tables: Tables<'_>,
    index: &mut Index<'_>,
    key: i64,
    row: &RevisionRow,
    content: SelfContained,
) -> Result<Publication> {
    tables.add_revision(key, row, &content)?;
    index.put(key, row.revision, &content)?;
    let id = content.id().to_owned();
    Ok(Publication {
        name: page_name(&id),
        id,
        revision: row.revision,
        datachain: content.datachain,
    })
}
