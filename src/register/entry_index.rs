//! Keeps the staff's list up to date with the drafts and the latest revisions.

use std::collections::BTreeSet;

use super::store::{EntryFields, Tables};
use crate::disclosure::{Document, Summary, SystemStatus, organization_in};
use crate::model::{Result, Text, Timestamp, best_translation};
use crate::paging::Alphabet;
use crate::search::folded_words;

/// The list has an order in this language even before the register has any.
pub const FALLBACK_LANGUAGE: &str = "en";

pub fn rebuild(tables: Tables<'_>) -> Result<()> {
    tables.clear_entries()?;
    tables.all_ids()?.iter().try_for_each(|id| refresh(tables, id))
}

/// What is damaged is left out, so that it can still be found, and stops no other change.
pub fn refresh(tables: Tables<'_>, id: &str) -> Result<()> {
    let draft = tables.draft(id)?;
    let draft =
        draft.map(|row| (serde_json::from_str(&row.datachain).unwrap_or_default(), row.saved_at));
    put(tables, id, draft.as_ref().map(|(draft, saved_at)| (draft, &**saved_at)))
}

/// `draft` is the one that is stored, with the time at which it was saved.
pub fn put(tables: Tables<'_>, id: &str, draft: Option<(&Document, &str)>) -> Result<()> {
    let published = tables.published(id)?;
    if draft.is_none() && published.is_none() {
        return tables.delete_entry(id).map(drop);
    }
    let summary = published.as_ref().and_then(|published| tables.summary(published.key).ok());
    let latest = published.as_ref().and_then(|it| tables.datachain(it, it.revision).ok());
    let latest: Document =
        latest.and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_default();
    let current = draft.map_or(&latest, |(draft, _)| draft);
    let (title, in_force) =
        (current.title(), summary.as_ref().filter(|it| it.status != SystemStatus::Retired));
    let mut texts: BTreeSet<_> = current.texts().into_iter().chain(latest.texts()).collect();
    texts.insert(id);
    let fields = EntryFields {
        has_draft: draft.is_some(),
        is_published: published.is_some(),
        status: current.status().into(),
        // A retired system's page is a record, so it is not behind anything.
        schema_version: (draft.is_some() || in_force.is_some())
            .then(|| current.schema_version().into()),
        changed_at: match draft {
            Some((_, saved_at)) => Timestamp(saved_at.into()).milliseconds(),
            None => summary.as_ref().map_or(0, |it| it.last_change().milliseconds()),
        },
        checked_at: in_force.map(Summary::checked_at),
        title_words: words([id].into_iter().chain(title.iter().map(|entry| &*entry.value))),
        all_words: words(texts),
    };
    let key = tables.put_entry(id, &fields)?;
    let mut organizations: Vec<Text> = summary.map_or(Vec::new(), |summary| summary.organizations);
    organizations.extend(draft.into_iter().flat_map(|(draft, _)| draft.organizations()));
    let languages = tables.languages()?.into_iter().map(|(_, tag)| tag);
    for language in languages.chain([FALLBACK_LANGUAGE.into()]).collect::<BTreeSet<_>>() {
        let shown = best_translation(&title, &[&language, FALLBACK_LANGUAGE]);
        let sort_key = Alphabet::with_numbers_by_value(&language)
            .sort_key(shown.map_or(id, |it| it.value.trim()));
        let names = organizations.iter().map(|name| organization_in(name, &language));
        let names: Vec<_> = names.filter(|name| !name.is_empty()).collect();
        tables.put_entry_names(key, &language, &sort_key, &names)?;
    }
    Ok(())
}

fn words<'a>(texts: impl IntoIterator<Item = &'a str>) -> String {
    texts.into_iter().flat_map(folded_words).collect::<Vec<_>>().join(" ")
}
