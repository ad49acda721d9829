//! Saves an editor's change to a draft that a colleague has changed too.

use schemars::JsonSchema;
use serde::Deserialize;

use super::drafts::{Current, Draft, draft_of, require_small};
use super::keys::Holder;
use super::open::Register;
use crate::disclosure::{Document, Field, Side, changed_fields, merge};
use crate::model::{Fault, Result, excerpt};

#[derive(Deserialize, JsonSchema)]
pub struct Edit {
    /// The version that the change was made to.
    base: Document,
    /// That version with the change.
    datachain: Document,
    /// The conflicts to settle with the sender's value, by their `field`.
    #[serde(default)]
    keep_ours: Vec<String>,
    /// Those to settle with the stored value.
    #[serde(default)]
    take_theirs: Vec<String>,
}

pub struct Merged {
    /// What is stored now. In a conflict, it has the colleague's value.
    pub stored: Current,
    /// The same, but with the sender's value in each conflict.
    pub ours: Document,
    pub conflicts: Vec<Field>,
    /// If there is a conflict, the bases for further changes to `ours`, and to the version that was
    /// sent. They keep the old value of each conflict, so that it comes up again until it is settled.
    pub bases: Option<[Document; 2]>,
}

impl Register {
    /// Sending the same edit twice changes nothing more, so a request that got no reply can be repeated.
    pub fn merge_draft(&self, id: &str, edit: Edit, by: &Holder) -> Result<Merged> {
        let Edit { base, datachain, keep_ours, take_theirs } = edit;
        let sent = draft_of(id, datachain.into())?;
        self.write_as(Some(by), |tables| {
            let mut stored = Current::read(tables, id)?.ok_or_else(|| {
                Fault::not_found(format!("The draft `{}` has been deleted.", excerpt(id)))
                    .hint("To keep your version, save it again with PUT.")
            })?;
            // `None` for a conflict that is still open.
            let settled = |field: &Field| match field.is_conflict() {
                true if take_theirs.contains(&field.key()) => Some(Side::Theirs),
                true if !keep_ours.contains(&field.key()) => None,
                _ => Some(field.usual_side()),
            };
            let version = |choose: &mut dyn FnMut(&Field) -> Side| {
                merge(&base, &sent, &stored.datachain, choose)
            };
            let mut conflicts = Vec::new();
            let ours = version(&mut |field| {
                conflicts.extend(settled(field).is_none().then(|| field.clone()));
                settled(field).unwrap_or(Side::Ours)
            });
            let bases = (!conflicts.is_empty()).then(|| {
                [
                    version(&mut |field| settled(field).unwrap_or(Side::Base)),
                    version(&mut |field| settled(field).map_or(Side::Base, |_| Side::Ours)),
                ]
            });
            let merged = version(&mut |field| settled(field).unwrap_or(Side::Theirs));
            if !changed_fields(&stored.datachain, &merged).is_empty() {
                require_small(&merged)?;
                tables.mark_as_edited(id)?;
                stored = Draft::write(tables, id, merged, Some(&by.name))?.into();
            }
            Ok(Merged { stored, ours, conflicts, bases })
        })
    }
}
