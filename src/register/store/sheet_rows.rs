//! What imports of sheets have stored beside their drafts. No query for the public reads this table.

use rusqlite::params;

use super::tables::Tables;
use crate::model::Result;
use crate::sqlite::sql::Sql;

/// The migration explains the fields.
pub struct SheetRow {
    pub identity: Option<String>,
    pub content: String,
    pub fingerprint: String,
    pub is_edited: bool,
}

impl Tables<'_> {
    pub fn sheet_row(&self, id: &str) -> Result<Option<SheetRow>> {
        let sql = "SELECT identity, content, fingerprint, is_edited FROM sheet_rows WHERE id = ?";
        self.0.optional(sql, [id], |row| {
            let (identity, content, fingerprint, is_edited) = row.try_into()?;
            Ok(SheetRow { identity, content, fingerprint, is_edited })
        })
    }

    /// The id, the identity and the fingerprint of each row whose id was made for it, the oldest first.
    pub fn made_ids(&self) -> Result<Vec<(String, String, String)>> {
        self.0.all("SELECT id, identity, fingerprint FROM sheet_rows WHERE identity IS NOT NULL ORDER BY rowid", [], |row| row.try_into())
    }

    pub fn put_sheet_row(&self, id: &str, row: &SheetRow, notes: &str) -> Result<()> {
        let sql = "INSERT INTO sheet_rows VALUES (?1, ?2, ?3, ?4, ?5, ?6)
                   ON CONFLICT DO UPDATE SET identity = ?2, content = ?3, fingerprint = ?4, is_edited = ?5, notes = ?6";
        self.0
            .run(sql, params![id, row.identity, row.content, row.fingerprint, row.is_edited, notes])
            .map(drop)
    }

    pub fn set_edited(&self, id: &str, is_edited: bool) -> Result<()> {
        self.0
            .run(
                "UPDATE sheet_rows SET is_edited = ?2 WHERE id = ?1 AND is_edited <> ?2",
                params![id, is_edited],
            )
            .map(drop)
    }

    /// As JSON.
    pub fn notes(&self, id: &str) -> Result<Option<String>> {
        self.0.optional(
            "SELECT notes FROM sheet_rows WHERE id = ? AND notes <> '{}'",
            [id],
            |row| row.get(0),
        )
    }

    pub fn is_in_use(&self, id: &str) -> Result<bool> {
        let sql = "SELECT EXISTS (SELECT 1 FROM drafts WHERE id = ?1) OR EXISTS (SELECT 1 FROM disclosures WHERE id = ?1)";
        self.0.one(sql, [id], |row| row.get(0))
    }

    /// Notes last as long as there is a draft or a revision that they belong to.
    pub fn delete_notes_if_unused(&self, id: &str) -> Result<()> {
        if !self.is_in_use(id)? {
            self.0.run("DELETE FROM sheet_rows WHERE id = ?", [id])?;
        }
        Ok(())
    }
}
