//! Writes the derived tables of the staff's list.

use rusqlite::params;

use super::tables::Tables;
use crate::model::Result;
use crate::sqlite::sql::Sql;

/// A row of the table `entries`, and the words that it is found by.
pub struct EntryFields {
    pub has_draft: bool,
    pub is_published: bool,
    pub status: String,
    pub schema_version: Option<String>,
    pub changed_at: i64,
    pub checked_at: Option<i64>,
    pub title_words: String,
    pub all_words: String,
}

impl Tables<'_> {
    /// Gives its key, which stays as long as the entry does. It has no names until they are put again.
    pub fn put_entry(&self, id: &str, fields: &EntryFields) -> Result<i64> {
        let old = self.delete_entry(id)?;
        let values = params![
            old,
            id,
            fields.has_draft,
            fields.is_published,
            fields.status,
            fields.schema_version,
            fields.changed_at,
            fields.checked_at,
            fields.title_words
        ];
        self.0.run("INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", values)?;
        let key = self.0.last_insert_rowid();
        self.0.run(
            "INSERT INTO entry_search (rowid, words) VALUES (?, ?)",
            params![key, fields.all_words],
        )?;
        Ok(key)
    }

    pub fn put_entry_names(
        &self,
        key: i64,
        language: &str,
        sort_key: &[u8],
        organizations: &[&str],
    ) -> Result<()> {
        self.0
            .run("REPLACE INTO entry_titles VALUES (?, ?, ?)", params![key, language, sort_key])?;
        for name in organizations {
            self.0.run(
                "REPLACE INTO entry_organizations VALUES (?, ?, ?)",
                params![key, language, name],
            )?;
        }
        Ok(())
    }

    /// Gives the key that it had.
    pub fn delete_entry(&self, id: &str) -> Result<Option<i64>> {
        let key =
            self.0.optional("SELECT key FROM entries WHERE id = ?", [id], |row| row.get(0))?;
        if key.is_some() {
            self.0.run("DELETE FROM entries WHERE key = ?", [key])?;
            self.0.run("DELETE FROM entry_search WHERE rowid = ?", [key])?;
        }
        Ok(key)
    }

    pub fn clear_entries(&self) -> Result<()> {
        let sql =
            "DELETE FROM entries; INSERT INTO entry_search (entry_search) VALUES ('delete-all')";
        Ok(self.0.execute_batch(sql)?)
    }

    /// As after the migration that added the table.
    pub fn lacks_entries(&self) -> Result<bool> {
        let sql = "SELECT NOT EXISTS (SELECT 1 FROM entries)
                   AND (EXISTS (SELECT 1 FROM drafts) OR EXISTS (SELECT 1 FROM disclosures))";
        self.0.one(sql, [], |row| row.get(0))
    }
}
