//! What imports of sheets have stored beside their drafts. No query for the public reads these tables.
//! The migrations explain their columns.

use rusqlite::{Row, params};

use super::tables::{Tables, hash_of};
use crate::model::Result;
use crate::sqlite::sql::Sql;

#[derive(PartialEq)]
pub struct SourceRow {
    pub source: String,
    pub id: String,
    pub said: String,
    pub notes: String,
    pub hash: String,
    pub dispute: Option<String>,
    pub presence: Presence,
    /// The other row's id, and the JSON of the two rows.
    pub rename: Option<(String, String)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Presence {
    InSheet,
    Gone,
    GoneAndKept,
}

/// Format 1 kept only hashes of a row.
pub struct HashedRow {
    pub identity: Option<String>,
    pub content: String,
    pub is_edited: bool,
    pub notes: String,
}

fn source_row(row: &Row<'_>) -> rusqlite::Result<SourceRow> {
    let (source, id, said, notes, hash, dispute, gone, renamed_from, rename) = row.try_into()?;
    let presence = match gone {
        0_i64 => Presence::InSheet,
        1 => Presence::Gone,
        _ => Presence::GoneAndKept,
    };
    let rename = Option::zip(renamed_from, rename);
    Ok(SourceRow { source, id, said, notes, hash, dispute, presence, rename })
}

impl Tables<'_> {
    /// Each one's name and memory, the last imported first.
    pub fn sources(&self) -> Result<Vec<(String, String)>> {
        if !self.has_sources()? {
            return Ok(Vec::new());
        }
        self.0.all("SELECT name, memory FROM sources ORDER BY rowid DESC", [], |row| row.try_into())
    }

    /// A file of format 1 that is only read is not migrated.
    fn has_sources(&self) -> Result<bool> {
        self.0.one("SELECT user_version >= 2 FROM pragma_user_version", [], |row| row.get(0))
    }

    pub fn put_source(&self, name: &str, memory: &str) -> Result<()> {
        let sql = "INSERT INTO sources VALUES (?1, ?2)
                   ON CONFLICT DO UPDATE SET memory = ?2, rowid = (SELECT max(rowid) + 1 FROM sources)";
        self.0.run(sql, [name, memory]).map(drop)
    }

    pub fn source_row(&self, source: &str, id: &str) -> Result<Option<SourceRow>> {
        self.0.optional(
            "SELECT * FROM source_rows WHERE source = ? AND id = ?",
            [source, id],
            source_row,
        )
    }

    pub fn has_source_row(&self, id: &str) -> Result<bool> {
        self.0.one("SELECT EXISTS (SELECT 1 FROM source_rows WHERE id = ?)", [id], |row| row.get(0))
    }

    /// Of one disclosure, or of all.
    pub fn rows_with_questions(&self, id: Option<&str>) -> Result<Vec<SourceRow>> {
        let sql = format!(
            "SELECT * FROM source_rows WHERE {} AND (dispute IS NOT NULL OR gone = 1 OR rename IS NOT NULL) ORDER BY source, id",
            if id.is_some() { "id = ?" } else { "? IS NULL" }
        );
        self.0.all(&sql, [id], source_row)
    }

    pub fn put_source_row(&self, row: &SourceRow) -> Result<()> {
        let SourceRow { source, id, said, notes, hash, dispute, presence, rename } = row;
        let (renamed_from, rename) = rename.clone().unzip();
        let values =
            params![source, id, said, notes, hash, dispute, *presence as i64, renamed_from, rename];
        self.0.run("REPLACE INTO source_rows VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", values)?;
        self.0.run("DELETE FROM sheet_rows WHERE id = ?", [id]).map(drop)
    }

    pub fn delete_source_row(&self, source: &str, id: &str) -> Result<()> {
        self.0.run("DELETE FROM source_rows WHERE source = ? AND id = ?", [source, id]).map(drop)
    }

    pub fn hashed_row(&self, id: &str) -> Result<Option<HashedRow>> {
        let sql = "SELECT identity, content, is_edited, notes FROM sheet_rows WHERE id = ?";
        self.0.optional(sql, [id], |row| {
            let (identity, content, is_edited, notes) = row.try_into()?;
            Ok(HashedRow { identity, content, is_edited, notes })
        })
    }

    /// From now on, the disclosure no longer shows what its row of format 1 said.
    pub fn mark_as_edited(&self, id: &str) -> Result<()> {
        self.0
            .run("UPDATE sheet_rows SET is_edited = 1 WHERE id = ? AND NOT is_edited", [id])
            .map(drop)
    }

    /// The JSON of the notes from each source.
    pub fn notes(&self, id: &str) -> Result<Vec<String>> {
        let mut notes = Vec::from_iter(self.hashed_row(id)?.map(|row| row.notes));
        if self.has_sources()? {
            let sql = "SELECT notes FROM source_rows WHERE id = ? ORDER BY source";
            notes.extend(self.0.all(sql, [id], |row| row.get::<_, String>(0))?);
        }
        Ok(notes)
    }

    pub fn is_in_use(&self, id: &str) -> Result<bool> {
        let sql = "SELECT EXISTS (SELECT 1 FROM drafts WHERE id = ?1) OR EXISTS (SELECT 1 FROM disclosures WHERE id = ?1)";
        self.0.one(sql, [id], |row| row.get(0))
    }

    /// Those of the drafts and of the published disclosures.
    pub fn all_ids(&self) -> Result<Vec<String>> {
        self.0.all("SELECT id FROM drafts UNION SELECT id FROM disclosures", [], |row| row.get(0))
    }

    pub fn salted_hash(&self, text: &str) -> Result<String> {
        let salt: String = self.0.one("SELECT salt FROM state", [], |row| row.get(0))?;
        Ok(hash_of(&format!("{salt}{text}")))
    }

    pub fn is_dismissed(&self, hash: &str) -> Result<bool> {
        self.0.one("SELECT EXISTS (SELECT 1 FROM dismissed_rows WHERE hash = ?)", [hash], |row| {
            row.get(0)
        })
    }

    /// Once an id has neither a draft nor a revision, only a salted hash is left of its rows.
    pub fn dismiss_rows_if_unused(&self, id: &str) -> Result<()> {
        if self.is_in_use(id)? {
            return Ok(());
        }
        if let Some(row) = self.hashed_row(id)? {
            self.0.run(
                "INSERT OR IGNORE INTO dismissed_rows VALUES (?)",
                [self.salted_hash(&row.content)?],
            )?;
        }
        for sql in [
            "INSERT OR IGNORE INTO dismissed_rows SELECT hash FROM source_rows WHERE id = ?",
            "DELETE FROM source_rows WHERE id = ?",
            "DELETE FROM sheet_rows WHERE id = ?",
            "UPDATE source_rows SET renamed_from = NULL, rename = NULL WHERE renamed_from = ?",
        ] {
            self.0.run(sql, [id])?;
        }
        Ok(())
    }
}
