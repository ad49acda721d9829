//! Gives an id to each row that has none, so that the next import of the sheet finds the same one.

use std::collections::{HashMap, HashSet, VecDeque};

use icu_normalizer::{ComposingNormalizerBorrowed, DecomposingNormalizerBorrowed};
use icu_properties::CodePointMapData;
use icu_properties::props::{GeneralCategory, GeneralCategoryGroup};
use serde_json::Value;

use super::convert::SheetDraft;
use crate::formats::sheet::folded;
use crate::model::Result;
use crate::register::store::{SheetRow, Tables, hash_of};

const LONGEST_ID: usize = 60;

/// What is stored of a draft to compare it with the next import. Its id must not have been made yet.
pub fn record_of(draft: &SheetDraft) -> SheetRow {
    let datachain = &draft.datachain;
    let organization = datachain["elements"][0]["variables"][0]["value"][0]["value"].as_str();
    let identity =
        || hash_of(&folded(&format!("{}\0{}", title(datachain), organization.unwrap_or_default())));
    let content = hash_of(&datachain.to_string());
    // The order of a sheet's columns says nothing.
    let mut notes: Value = draft.notes.parse().unwrap_or_default();
    notes.sort_all_objects();
    SheetRow {
        identity: (datachain["id"] == "").then(identity),
        fingerprint: hash_of(&format!("{content}{notes}")),
        content,
        is_edited: false,
    }
}

/// A row takes the id of an earlier row that said just the same, or else of one with the same title
/// and organization. Failing that, it gets a new one from its title.
pub fn make_ids(tables: Tables<'_>, drafts: &mut [SheetDraft], records: &[SheetRow]) -> Result<()> {
    let mut taken: HashSet<_> =
        drafts.iter().filter_map(|it| it.datachain["id"].as_str().map(String::from)).collect();
    let mut earlier: HashMap<String, VecDeque<String>> = HashMap::new();
    for (id, identity, fingerprint) in tables.made_ids()? {
        earlier.entry(fingerprint).or_default().push_back(id.clone());
        earlier.entry(identity).or_default().push_back(id);
    }
    for is_exact in [true, false] {
        for (draft, record) in
            drafts.iter_mut().zip(records).filter(|it| it.0.datachain["id"] == "")
        {
            let name = if is_exact { Some(&record.fingerprint) } else { record.identity.as_ref() };
            let Some(ids) = name.and_then(|it| earlier.get_mut(it)) else { continue };
            if let Some(id) =
                std::iter::from_fn(|| ids.pop_front()).find(|id| taken.insert(id.clone()))
            {
                draft.datachain["id"] = id.into();
            }
        }
    }
    let mut numbers = HashMap::new();
    for draft in drafts.iter_mut().filter(|it| it.datachain["id"] == "") {
        let stem = slug(title(&draft.datachain));
        let number = numbers.entry(stem.clone()).or_insert(0);
        draft.datachain["id"] = loop {
            *number += 1;
            let id = if *number == 1 { stem.clone() } else { format!("{stem}-{number}") };
            if !tables.is_in_use(&id)? && taken.insert(id.clone()) {
                break id.into();
            }
        };
    }
    Ok(())
}

pub fn title(datachain: &Value) -> &str {
    datachain["title"][0]["value"].as_str().unwrap_or_default()
}

/// `cameras-du-port` for "Caméras du port". Other scripts keep their letters and their vowel signs.
fn slug(title: &str) -> String {
    let mut plain = DecomposingNormalizerBorrowed::new_nfkd().normalize(title).to_lowercase();
    plain.retain(|c| !('\u{300}'..='\u{36f}').contains(&c));
    let is_of_word = |c: char| {
        c.is_alphanumeric()
            || GeneralCategoryGroup::Mark
                .contains(CodePointMapData::<GeneralCategory>::new().get(c))
    };
    let plain = ComposingNormalizerBorrowed::new_nfc().normalize(&plain);
    let words: Vec<_> = plain.split(|c| !is_of_word(c)).filter(|it| !it.is_empty()).collect();
    let slug: String = words.join("-").chars().take(LONGEST_ID).collect();
    if slug.is_empty() { "disclosure".into() } else { slug.trim_end_matches('-').into() }
}
