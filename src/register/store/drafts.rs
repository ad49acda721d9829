//! Drafts. No query for the public reads this table.

use rusqlite::params;

use super::tables::Tables;
use crate::model::Result;
use crate::sqlite::sql::Sql;

pub struct DraftRow {
    pub etag: String,
    pub saved_at: String,
    /// The name of a key, or `None` for a command.
    pub saved_by: Option<String>,
    /// JSON.
    pub datachain: String,
}

impl Tables<'_> {
    pub fn draft(&self, id: &str) -> Result<Option<DraftRow>> {
        let sql = "SELECT etag, saved_at, saved_by, datachain FROM drafts WHERE id = ?";
        self.0.optional(sql, [id], |row| {
            let (etag, saved_at, saved_by, datachain) = row.try_into()?;
            Ok(DraftRow { etag, saved_at, saved_by, datachain })
        })
    }

    pub fn draft_ids(&self) -> Result<Vec<String>> {
        self.0.all("SELECT id FROM drafts ORDER BY id", [], |row| row.get(0))
    }

    pub fn put_draft(&self, id: &str, draft: &DraftRow) -> Result<()> {
        let DraftRow { etag, saved_at, saved_by, datachain } = draft;
        let values = params![id, etag, saved_at, saved_by, datachain];
        self.0.run("REPLACE INTO drafts VALUES (?, ?, ?, ?, ?)", values).map(drop)
    }

    pub fn delete_draft(&self, id: &str) -> Result<()> {
        self.0.run("DELETE FROM drafts WHERE id = ?", [id]).map(drop)
    }
}
