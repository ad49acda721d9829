//! Brings disclosure files into the register, as drafts or as revisions.

use serde_json::Value;

use super::drafts::Draft;
use super::index::Index;
use super::open::Register;
use super::publishing::{Authors, FirstDates, add_revision};
use super::store::Tables;
use crate::catalog::CheckedDraft;
use crate::disclosure::undated;
use crate::model::Result;

pub struct Importing<'a> {
    pub id: &'a str,
    pub datachain: &'a Value,
    pub checked: &'a CheckedDraft,
}

#[derive(Clone, PartialEq)]
pub enum Imported {
    Drafted,
    Published,
    /// Its draft is the same as the file.
    SameAsDraft,
    SameAsPublished,
    /// Someone with a key has saved or published another version, which was left as it is.
    EditedBy(String),
}

impl Register {
    /// Stores all of them in one transaction. With `publish`, those that are ready become revisions.
    /// With `force`, they take the place of what the staff have written.
    pub fn import(
        &self,
        files: &[Importing<'_>],
        publish: bool,
        force: bool,
    ) -> Result<Vec<Imported>> {
        self.file.write(|tables| {
            let mut index = None;
            let mut import = |file: &Importing<'_>| {
                let ready = file
                    .checked
                    .content
                    .as_ref()
                    .filter(|_| publish && file.checked.verdict.is_ready());
                match (compare(tables, file)?, ready) {
                    (Some(Imported::EditedBy(_)), _) if force => {
                        tables.set_edited(file.id, true)?
                    }
                    (None, _) => tables.set_edited(file.id, true)?,
                    (Some(Imported::SameAsDraft), Some(_)) => {}
                    (Some(nothing_to_do), _) => return Ok(nothing_to_do),
                }
                let Some(content) = ready else {
                    return Draft::write(tables, file.id, file.datachain.clone(), None)
                        .map(|_| Imported::Drafted);
                };
                let index = match &mut index {
                    Some(index) => index,
                    none => none.insert(Index::open(tables)?),
                };
                tables.delete_draft(file.id)?;
                add_revision(
                    tables,
                    index,
                    content.clone(),
                    &Authors::default(),
                    FirstDates::AsWritten,
                )?;
                Ok(Imported::Published)
            };
            files.iter().map(&mut import).collect()
        })
    }
}

/// `None` if the file is new, or differs only from what earlier imports have stored.
fn compare(tables: Tables<'_>, file: &Importing<'_>) -> Result<Option<Imported>> {
    let draft = Draft::read(tables, file.id)?;
    if draft.as_ref().is_some_and(|it| it.datachain == *file.datachain) {
        return Ok(Some(Imported::SameAsDraft));
    }
    let mut editor = None;
    if let Some(published) = tables.published(file.id)? {
        let latest = tables.datachain(&published, published.revision)?.parse()?;
        if file
            .checked
            .content
            .as_ref()
            .is_some_and(|it| undated(it.datachain.clone()) == undated(latest))
        {
            return Ok(Some(Imported::SameAsPublished));
        }
        editor = tables.revision_rows(&published)?.pop().and_then(|it| it.written_by);
    }
    Ok(draft.map_or(editor, |it| it.saved_by).map(Imported::EditedBy))
}
