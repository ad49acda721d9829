//! The editors' list of everything: what is a draft, what is published, and what is behind the newest
//! release.

use schemars::JsonSchema;
use serde::Serialize;

use super::drafts::{Draft, Notes};
use super::open::Register;
use super::store::{EntryFilter, EntryKind, EntryRow, Tables};
use crate::catalog::Defaults;
use crate::disclosure::{Document, Finding, SystemStatus, Verdict, page_name};
use crate::model::{Result, Text, absent_not_null, null_not_absent};
use crate::paging::{
    Binding, Key, Params, SeekFrom, Window, invalid_cursor, parse_search, refusal,
};
use crate::search::folded_words;

const MOST_FINDINGS: usize = 20;

pub struct EntryRequest {
    kind: EntryKind,
    words: Vec<String>,
    cursor: Option<String>,
    limit: u32,
}

impl EntryRequest {
    pub fn parse(params: &Params, only_drafts: bool) -> Result<Self> {
        let kind = match params.get("state") {
            _ if only_drafts => EntryKind::Draft,
            None => EntryKind::Any,
            Some("draft") => EntryKind::Draft,
            Some("published") => EntryKind::Published,
            Some("behind") => EntryKind::Behind,
            Some(other) => return Err(refusal("state", other, "draft, published or behind")),
        };
        Ok(Self {
            kind,
            words: folded_words(&parse_search("query", params.get("query").unwrap_or_default())?),
            cursor: params.get("cursor").map(Into::into),
            limit: params.integer("limit", 1..=200)?.unwrap_or(50) as u32,
        })
    }
}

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
#[schemars(transform = null_not_absent)]
pub struct EntryMeta {
    /// All matches, on every page.
    total: u64,
    returned: usize,
    next_cursor: Option<String>,
}

pub struct EntryList {
    /// In the order of their ids.
    pub entries: Vec<Entry>,
    pub meta: EntryMeta,
}

impl Register {
    /// The drafts are not checked yet, as that needs the catalog.
    pub fn entries(&self, request: &EntryRequest, defaults: &Defaults) -> Result<EntryList> {
        let state = match request.kind {
            EntryKind::Any => "any",
            EntryKind::Draft => "draft",
            EntryKind::Published => "published",
            EntryKind::Behind => "behind",
        };
        let binding = Binding::of(["entries", state, &request.words.join(" ")]);
        let boundary =
            request.cursor.as_deref().map(|cursor| binding.decode(cursor)).transpose()?;
        let after = match boundary.as_ref().map(|boundary| &boundary.keys[..]) {
            None => "",
            Some([Key::Text(id)]) => id,
            Some(_) => return Err(invalid_cursor()),
        };
        self.file.read(|tables| {
            let mut behind = tables.versions_in_use()?;
            behind.retain(|version| defaults.upgrade_of(version).is_some());
            let filter = EntryFilter { kind: request.kind, words: &request.words, behind: &behind };
            let rows = tables.entries(&filter, after, request.limit + 1)?;
            // This list has no way back, so every page counts as a first one.
            let window = Window::loaded(rows, request.limit as usize, SeekFrom::Start, |row| {
                let entry = entry(tables, &row, defaults)?;
                let size =
                    serde_json::to_vec(&(&entry.title, &entry.datachain, &entry.notes))?.len();
                Ok((entry, size))
            })?;
            let next_cursor = window
                .cursors(&binding, |entry| Ok(vec![Key::Text(entry.id.clone())]))?
                .next_cursor;
            let entries = window.rows;
            let total = tables.count_entries(&filter)?;
            let meta = EntryMeta { total, returned: entries.len(), next_cursor };
            Ok(EntryList { entries, meta })
        })
    }
}

fn entry(tables: Tables<'_>, row: &EntryRow, defaults: &Defaults) -> Result<Entry> {
    let id = &row.id;
    let mut entry = Entry { id: id.clone(), name: page_name(id), ..Entry::default() };
    if let Some(published) = tables.published(id)? {
        let summary = tables.summary(published.key)?;
        (entry.revision, entry.status) = (published.revision, Some(summary.status));
        entry.changed_at = summary.last_change().0.clone();
        (entry.title, entry.schema_version) = (summary.title, summary.schema_version);
    }
    if let Some(Draft { datachain, saved_at, saved_by, etag, notes }) = Draft::read(tables, id)? {
        entry.title = datachain.title();
        entry.schema_version = datachain.schema_version().into();
        (entry.has_draft, entry.changed_at, entry.saved_by) = (true, saved_at, saved_by);
        (entry.datachain, entry.etag, entry.notes) =
            (Some(datachain), Some(format!("\"{etag}\"")), notes);
    }
    entry.upgrade_to =
        defaults.upgrade_of(&entry.schema_version).filter(|_| row.is_behind).map(Into::into);
    Ok(entry)
}
