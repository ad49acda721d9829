//! The staff's list of everything: what is a draft, what is published, what is behind the newest
//! release, and what is due to be checked.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Serialize;

use super::drafts::{Draft, Notes};
use super::entry_index::FALLBACK_LANGUAGE;
use super::entry_request::EntryRequest;
use super::list_request::Sort;
use super::open::Register;
use super::store::{EntryFilter, EntryOrder, EntryRow, EntryState, Tables};
use crate::catalog::Defaults;
use crate::disclosure::{Document, Finding, SystemStatus, Verdict, page_name};
use crate::model::{Result, Text, absent_not_null, closest_locale};
use crate::paging::{Binding, Boundary, Cursors, Direction, SeekFrom, Window};

const MOST_FINDINGS: usize = 20;

/// An id that has a draft, is published, or both. Its title and version are the draft's, if it has one.
#[derive(Default, Serialize, JsonSchema)]
#[schemars(rename = "RegisterEntry", transform = absent_not_null)]
pub struct Entry {
    id: String,
    title: Text,
    schema_version: String,
    has_draft: bool,
    /// The first twenty findings that keep the draft from being published.
    lacks: Vec<Finding>,
    /// When the draft was saved, or else when the latest revision is dated.
    changed_at: String,
    /// The name of the key that saved the draft.
    #[serde(skip_serializing_if = "Option::is_none")]
    saved_by: Option<String>,
    /// Of the latest revision.
    #[serde(skip_serializing_if = "Option::is_none")]
    status: Option<SystemStatus>,
    /// When a publisher last confirmed it.
    #[serde(skip_serializing_if = "Option::is_none")]
    reviewed_at: Option<String>,
    /// It is public, and has been neither changed nor confirmed within the settings' `review_months`.
    is_due: bool,
    /// The number of the latest revision, or 0 if it was never published.
    revision: u32,
    /// Its address is, or will be, `/register/NAME`.
    name: String,
    /// A newer release that it can move to.
    #[serde(skip_serializing_if = "Option::is_none")]
    upgrade_to: Option<String>,
    /// With `whole=true`, the draft itself.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub datachain: Option<Document>,
    /// Of the draft.
    #[serde(skip_serializing_if = "Option::is_none")]
    etag: Option<String>,
    /// With `whole=true`, the draft's private notes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub notes: Option<Notes>,
}

impl Entry {
    pub fn set_verdict(&mut self, verdict: Verdict) {
        self.lacks =
            verdict.errors.into_iter().chain(verdict.checklist).take(MOST_FINDINGS).collect();
    }
}

#[derive(Serialize, JsonSchema)]
pub struct EntryMeta {
    /// All matches, on every page.
    total: u64,
    returned: usize,
    #[serde(flatten)]
    cursors: Cursors,
    #[serde(flatten)]
    counts: Counts,
}

#[derive(Serialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
struct Counts {
    /// By `organization`, then by name: how many would match if that were the filter.
    #[serde(skip_serializing_if = "Option::is_none")]
    facets: Option<BTreeMap<&'static str, BTreeMap<String, u32>>>,
}

pub struct EntryList {
    pub entries: Vec<Entry>,
    pub meta: EntryMeta,
}

impl Register {
    /// The drafts are not checked yet, as that needs the catalog.
    pub fn entries(&self, request: &EntryRequest, defaults: &Defaults) -> Result<EntryList> {
        self.file.read(|tables| {
            let overview = self.overview(tables)?;
            let languages = overview.languages.iter().map(|tag| &**tag);
            let closest = request.locale.as_deref().and_then(|tag| closest_locale(tag, languages));
            let language = closest.map_or(FALLBACK_LANGUAGE, |at| &overview.languages[at]);
            let (order, sort_key, descending) = match request.sort {
                None => (EntryOrder::Id, "id", false),
                Some((Sort::Title, descending)) => {
                    (EntryOrder::Title(language), language, descending)
                }
                Some((Sort::UpdatedAt, descending)) => {
                    (EntryOrder::LastChange, "updated_at", descending)
                }
            };
            let mut behind = if request.state == Some(EntryState::Behind) {
                tables.versions_in_use()?
            } else {
                Vec::new()
            };
            behind.retain(|version| defaults.upgrade_of(version).is_some());
            let filter = EntryFilter {
                state: request.state,
                words: &request.words,
                organization: request.organization.as_deref(),
                status: request.status.as_deref(),
                behind: &behind,
                due_before: overview.settings.due_before(),
            };
            let asked =
                format!("{:?}", (filter.state, filter.words, filter.organization, filter.status));
            let binding = Binding::of(["entries", &asked]).sorted(sort_key, descending);
            let first = Boundary { direction: Direction::Forward, keys: Vec::new() };
            let Boundary { direction, keys } =
                request.cursor.as_deref().map_or(Ok(first), |cursor| binding.decode(cursor))?;
            let goes_down = descending != (direction == Direction::Backward);
            let rows = tables.seek_entries(&filter, order, goes_down, &keys, request.limit + 1)?;
            let from = if keys.is_empty() { SeekFrom::Start } else { SeekFrom::Inside(direction) };
            let window = Window::loaded(rows, request.limit, from, |row| {
                let mut entry = entry(tables, &row, defaults)?;
                entry.is_due = row.checked_at.is_some_and(|time| time < filter.due_before);
                let size =
                    serde_json::to_vec(&(&entry.title, &entry.datachain, &entry.notes))?.len();
                Ok(((entry, row.keys), size))
            })?;
            let cursors = window.cursors(&binding, |(_, keys)| Ok(keys.clone()))?;
            let entries: Vec<_> = window.rows.into_iter().map(|(entry, _)| entry).collect();
            let (total, mut facets) = (tables.count_entries(&filter)?, None);
            if request.counts_organizations {
                let counts = tables
                    .count_organizations(&EntryFilter { organization: None, ..filter }, language)?;
                facets = Some([("organization", counts.into_iter().collect())].into());
            }
            let meta =
                EntryMeta { total, returned: entries.len(), cursors, counts: Counts { facets } };
            Ok(EntryList { entries, meta })
        })
    }
}

fn entry(tables: Tables<'_>, row: &EntryRow, defaults: &Defaults) -> Result<Entry> {
    let id = &row.id;
    let mut entry = Entry { id: id.clone(), name: page_name(id), ..Entry::default() };
    if let Some(published) = tables.published(id)? {
        entry.revision = published.revision;
        // One whose latest revision is damaged may have no summary, and goes by its id.
        if let Ok(summary) = tables.summary(published.key) {
            (entry.status, entry.changed_at) =
                (Some(summary.status), summary.last_change().0.clone());
            entry.reviewed_at = summary.reviewed_at.map(|time| time.0);
            (entry.title, entry.schema_version) = (summary.title, summary.schema_version);
        }
    }
    if let Some(Draft { datachain, saved_at, saved_by, etag, notes }) = Draft::read(tables, id)? {
        entry.title = datachain.title();
        entry.schema_version = datachain.schema_version().into();
        (entry.has_draft, entry.changed_at, entry.saved_by) = (true, saved_at, saved_by);
        (entry.datachain, entry.etag, entry.notes) =
            (Some(datachain), Some(format!("\"{etag}\"")), notes);
    }
    let newer = row.schema_version.as_deref().and_then(|version| defaults.upgrade_of(version));
    entry.upgrade_to = newer.map(Into::into);
    Ok(entry)
}
