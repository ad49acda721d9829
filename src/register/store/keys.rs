//! The keys of a register's staff, which are stored only as hashes.

use rusqlite::Row;

use super::tables::Tables;
use crate::model::Result;
use crate::sqlite::sql::Sql;

pub struct KeyRow {
    pub name: String,
    pub role: String,
    pub hash: String,
    pub created_at: String,
}

const KEYS: &str = "SELECT name, role, hash, created_at FROM keys";

fn key_row(row: &Row<'_>) -> rusqlite::Result<KeyRow> {
    Ok(KeyRow { name: row.get(0)?, role: row.get(1)?, hash: row.get(2)?, created_at: row.get(3)? })
}

impl Tables<'_> {
    pub fn keys(&self) -> Result<Vec<KeyRow>> {
        self.0.all(&format!("{KEYS} WHERE hash IS NOT NULL ORDER BY name"), [], key_row)
    }

    pub fn key_with_hash(&self, hash: &str) -> Result<Option<KeyRow>> {
        self.0.optional(&format!("{KEYS} WHERE hash = ?"), [hash], key_row)
    }

    pub fn has_had_keys(&self) -> Result<bool> {
        Ok(self.0.count("SELECT count(*) FROM keys", [])? > 0)
    }

    pub fn add_key(&self, key: &KeyRow) -> Result<()> {
        self.0
            .run(
                "INSERT INTO keys VALUES (?, ?, ?, ?)",
                [&key.name, &key.role, &key.hash, &key.created_at],
            )
            .map(drop)
    }

    /// Tells whether there was one.
    pub fn remove_key(&self, name: &str) -> Result<bool> {
        Ok(self.0.run("UPDATE keys SET hash = NULL WHERE name = ? AND hash IS NOT NULL", [name])?
            > 0)
    }
}
