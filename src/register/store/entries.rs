//! The SQL of the editors' list, which has one entry for each id that is a draft, is published, or both.

use rusqlite::params;
use serde_json::json;

use super::tables::Tables;
use crate::model::Result;
use crate::sqlite::sql::Sql;

#[derive(Clone, Copy, PartialEq)]
pub enum EntryKind {
    Any,
    Draft,
    Published,
    Behind,
}

pub struct EntryFilter<'a> {
    pub kind: EntryKind,
    /// Folded words, each of which must be part of the id or the title.
    pub words: &'a [String],
    /// The versions that have a newer release to move to.
    pub behind: &'a [String],
}

pub struct EntryRow {
    pub id: String,
    pub is_behind: bool,
}

/// A retired system's page is a record, so it is not behind anything.
const IS_BEHIND: &str =
    "ifnull(draft.schema_version, iif(listing.status = 'retired', '', listing.schema_version))
    IN (SELECT value FROM json_each(?1))";

impl EntryFilter<'_> {
    /// Its parameters are the versions that are behind, the words, and the id to start after.
    fn source(&self) -> String {
        let (ids, condition) = match self.kind {
            EntryKind::Draft => ("SELECT id FROM drafts WHERE id > ?3", "1"),
            EntryKind::Published => ("SELECT id FROM disclosures WHERE id > ?3", "1"),
            kind => (
                "SELECT id FROM drafts WHERE id > ?3 UNION SELECT id FROM disclosures WHERE id > ?3",
                if kind == EntryKind::Behind { IS_BEHIND } else { "1" },
            ),
        };
        format!(
            "FROM ({ids}) AS entry
             LEFT JOIN drafts AS draft ON draft.id = entry.id
             LEFT JOIN disclosures AS published ON published.id = entry.id
             LEFT JOIN listings AS listing ON listing.disclosure = published.key
             WHERE {condition} AND NOT EXISTS (
                 SELECT 1 FROM json_each(?2) WHERE instr(ifnull(draft.words, listing.words), value) = 0
             )"
        )
    }
}

impl Tables<'_> {
    pub fn count_entries(&self, filter: &EntryFilter<'_>) -> Result<u64> {
        let values =
            [json!(filter.behind).to_string(), json!(filter.words).to_string(), String::new()];
        self.0.count(&format!("SELECT count(*) {}", filter.source()), values)
    }

    /// In the order of their ids.
    pub fn entries(
        &self,
        filter: &EntryFilter<'_>,
        after: &str,
        limit: u32,
    ) -> Result<Vec<EntryRow>> {
        let sql =
            format!("SELECT entry.id, {IS_BEHIND} {} ORDER BY entry.id LIMIT ?4", filter.source());
        let values = params![
            json!(filter.behind).to_string(),
            json!(filter.words).to_string(),
            after,
            limit
        ];
        self.0.all(&sql, values, |row| Ok(EntryRow { id: row.get(0)?, is_behind: row.get(1)? }))
    }

    /// Each version that a draft or a latest revision names.
    pub fn versions_in_use(&self) -> Result<Vec<String>> {
        self.0.all(
            "SELECT schema_version FROM drafts UNION SELECT schema_version FROM listings",
            [],
            |row| row.get(0),
        )
    }
}
