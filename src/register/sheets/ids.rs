//! Gives an id to each row that has none, so that the next import of the sheet finds the same one.

use std::collections::{HashMap, HashSet, VecDeque};

use serde_json::Value;

use super::convert::SheetDraft;
use crate::disclosure::id_from_title;
use crate::formats::sheet::folded;
use crate::model::Result;
use crate::register::store::{SheetRow, Tables, hash_of};

/// What is stored of a draft to compare it with the next import. Its id must not have been made yet.
pub fn record_of(draft: &SheetDraft) -> SheetRow {
    let datachain = &draft.datachain;
    let identity =
        || hash_of(&folded(&format!("{}\0{}", datachain.first_title(), datachain.first_answer())));
    let content = hash_of(&datachain.to_json());
    // The order of a sheet's columns says nothing.
    let mut notes: Value = draft.notes.parse().unwrap_or_default();
    notes.sort_all_objects();
    SheetRow {
        identity: datachain.id().is_empty().then(identity),
        fingerprint: hash_of(&format!("{content}{notes}")),
        content,
        is_edited: false,
    }
}

/// A row takes the id of an earlier row that said just the same, or else of one with the same title
/// and organization. Failing that, it gets a new one from its title.
pub fn make_ids(tables: Tables<'_>, drafts: &mut [SheetDraft], records: &[SheetRow]) -> Result<()> {
    let mut taken: HashSet<_> =
        drafts.iter().map(|draft| draft.datachain.id().to_owned()).collect();
    let mut earlier: HashMap<String, VecDeque<String>> = HashMap::new();
    for (id, identity, fingerprint) in tables.made_ids()? {
        earlier.entry(fingerprint).or_default().push_back(id.clone());
        earlier.entry(identity).or_default().push_back(id);
    }
    for is_exact in [true, false] {
        for (draft, record) in
            drafts.iter_mut().zip(records).filter(|(draft, _)| draft.datachain.id().is_empty())
        {
            let name = if is_exact { Some(&record.fingerprint) } else { record.identity.as_ref() };
            let Some(ids) = name.and_then(|name| earlier.get_mut(name)) else { continue };
            if let Some(id) =
                std::iter::from_fn(|| ids.pop_front()).find(|id| taken.insert(id.clone()))
            {
                draft.datachain.set_id(&id);
            }
        }
    }
    let mut numbers = HashMap::new();
    for draft in drafts.iter_mut().filter(|draft| draft.datachain.id().is_empty()) {
        let stem = id_from_title(draft.datachain.first_title());
        let number = numbers.entry(stem.clone()).or_insert(0);
        loop {
            *number += 1;
            let id = if *number == 1 { stem.clone() } else { format!("{stem}-{number}") };
            if !tables.is_in_use(&id)? && taken.insert(id.clone()) {
                draft.datachain.set_id(&id);
                break;
            }
        }
    }
    Ok(())
}
