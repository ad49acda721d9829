//! Brings disclosure files into the register, as drafts or as revisions.

use super::drafts::Draft;
use super::index::Index;
use super::open::Register;
use super::publishing::{Authors, add_revision};
use super::store::Tables;
use crate::catalog::CheckedDraft;
use crate::disclosure::Document;
use crate::model::Result;

pub struct Importing<'a> {
    pub datachain: &'a Document,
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
                let id = file.datachain.id();
                let ready = file.checked.ready().filter(|_| publish);
                match (compare(tables, file)?, &ready) {
                    (Some(Imported::EditedBy(_)), _) if force => tables.mark_as_edited(id)?,
                    (None, _) => tables.mark_as_edited(id)?,
                    (Some(Imported::SameAsDraft), Some(_)) => {}
                    (Some(nothing_to_do), _) => return Ok(nothing_to_do),
                }
                let Some(ready) = ready else {
                    return Draft::write(tables, id, file.datachain.clone(), None)
                        .map(|_| Imported::Drafted);
                };
                let index = match &mut index {
                    Some(index) => index,
                    none => none.insert(Index::open(tables)?),
                };
                Draft::delete(tables, id)?;
                add_revision(tables, index, ready.into_content(), &Authors::default())?;
                Ok(Imported::Published)
            };
            files.iter().map(&mut import).collect()
        })
    }
}

/// `None` if the file is new, or differs only from what earlier imports have stored.
fn compare(tables: Tables<'_>, file: &Importing<'_>) -> Result<Option<Imported>> {
    let id = file.datachain.id();
    let draft = Draft::read(tables, id)?;
    if draft.as_ref().is_some_and(|draft| draft.datachain == *file.datachain) {
        return Ok(Some(Imported::SameAsDraft));
    }
    let mut editor = None;
    if let Some(published) = tables.published(id)? {
        let latest = serde_json::from_str(&tables.datachain(&published, published.revision)?)?;
        if file
            .checked
            .content()
            .is_some_and(|content| content.datachain.equals_but_for_dates(&latest))
        {
            return Ok(Some(Imported::SameAsPublished));
        }
        editor = tables.revision_rows(&published)?.pop().and_then(|row| row.written_by);
    }
    Ok(draft.map_or(editor, |draft| draft.saved_by).map(Imported::EditedBy))
}
