//! Drafts. No query for the public reads this table.

use rusqlite::params;

use super::tables::Tables;
use crate::model::Result;
use crate::sqlite::sql::Sql;

pub struct DraftRow {
    pub id: String,
    pub etag: String,
    pub saved_at: String,
    /// The name of a key, or `None` for a command.
    pub saved_by: Option<String>,
    /// JSON.
    pub datachain: String,
}

impl Tables<'_> {
    pub fn draft(&self, id: &str) -> Result<Option<DraftRow>> {
        self.0.optional(
            "SELECT etag, saved_at, saved_by, datachain FROM drafts WHERE id = ?",
            [id],
            |row| {
                Ok(DraftRow {
                    id: id.into(),
                    etag: row.get(0)?,
                    saved_at: row.get(1)?,
                    saved_by: row.get(2)?,
                    datachain: row.get(3)?,
                })
            },
        )
    }

    pub fn draft_ids(&self) -> Result<Vec<String>> {
        self.0.all("SELECT id FROM drafts ORDER BY id", [], |row| row.get(0))
    }

    pub fn put_draft(&self, draft: &DraftRow, schema_version: &str, words: &str) -> Result<()> {
        let DraftRow { id, etag, saved_at, saved_by, datachain } = draft;
        let values = params![id, etag, saved_at, saved_by, schema_version, words, datachain];
        self.0.run("REPLACE INTO drafts VALUES (?, ?, ?, ?, ?, ?, ?)", values).map(drop)
    }

    /// Tells whether there was one.
    pub fn delete_draft(&self, id: &str) -> Result<bool> {
        Ok(self.0.run("DELETE FROM drafts WHERE id = ?", [id])? > 0)
    }
}
