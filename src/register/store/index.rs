//! Writes and checks the derived tables, by which published disclosures are listed and searched.

use rusqlite::params;

use super::tables::{Tables, hash_of};
use crate::disclosure::Summary;
use crate::model::Result;
use crate::sqlite::sql::Sql;

/// All that is derived from a disclosure's latest revision, apart from its titles' sort keys.
#[derive(PartialEq)]
pub struct Listing {
    pub revision: u32,
    pub changed_at: i64,
    pub record: String,
    /// The JSON of each value that it can be filtered by, sorted.
    pub facet_values: Vec<String>,
    pub search_columns: [String; 4],
}

impl Tables<'_> {
    pub fn clear_index(&self, new_version: i64) -> Result<()> {
        self.0.execute_batch(
            "DELETE FROM listings; DELETE FROM records; DELETE FROM languages; DELETE FROM titles;
             DELETE FROM facts; DELETE FROM facet_values; DELETE FROM search;
             INSERT INTO search (search) VALUES ('rebuild')",
        )?;
        self.0
            .run("UPDATE state SET index_version = ?, labelled_head = NULL", [new_version])
            .map(drop)
    }

    /// Replaces any that the disclosure had.
    pub fn put_listing(&self, key: i64, listing: &Listing) -> Result<()> {
        let Listing { revision, changed_at, record, .. } = listing;
        self.0.run("REPLACE INTO listings VALUES (?, ?, ?)", params![key, revision, changed_at])?;
        self.0.run("REPLACE INTO records VALUES (?, ?)", params![key, record])?;
        let [title, names, topics, rest] = &listing.search_columns;
        let sql = "REPLACE INTO search (rowid, title, names, topics, rest) VALUES (?, ?, ?, ?, ?)";
        self.0.run(sql, params![key, title, names, topics, rest])?;

        let old: Vec<i64> =
            self.0.all("DELETE FROM facts WHERE disclosure = ? RETURNING value", [key], |row| {
                row.get(0)
            })?;
        for json in &listing.facet_values {
            let sql = "INSERT INTO facet_values (hash, count) VALUES (?, 1)
                       ON CONFLICT DO UPDATE SET count = count + 1 RETURNING key";
            let value: i64 = self.0.one(sql, [hash_of(json)], |row| row.get(0))?;
            self.0.run("INSERT OR IGNORE INTO facet_labels VALUES (?, ?)", params![value, json])?;
            self.0.run("INSERT INTO facts VALUES (?, ?)", [key, value])?;
        }
        for value in old {
            self.0.run("UPDATE facet_values SET count = count - 1 WHERE key = ?", [value])?;
            self.0.run("DELETE FROM facet_values WHERE key = ? AND count = 0", [value])?;
        }
        Ok(())
    }

    /// What `put_listing` stored.
    pub fn listing(&self, key: i64) -> Result<Option<Listing>> {
        let sql = "SELECT json FROM facts JOIN facet_labels USING (value) WHERE disclosure = ? ORDER BY json";
        let facet_values = self.0.all(sql, [key], |row| row.get(0))?;
        let sql = "SELECT revision, changed_at, json, title, names, topics, rest
                   FROM listings JOIN records USING (disclosure) JOIN search ON search.rowid = disclosure
                   WHERE disclosure = ?";
        self.0.optional(sql, [key], |row| {
            Ok(Listing {
                revision: row.get(0)?,
                changed_at: row.get(1)?,
                record: row.get(2)?,
                facet_values,
                search_columns: [row.get(3)?, row.get(4)?, row.get(5)?, row.get(6)?],
            })
        })
    }

    /// Whether the stored counts are true, and each disclosure has a title in each language.
    pub fn counts_agree(&self) -> Result<bool> {
        let sql = "SELECT NOT EXISTS (SELECT 1 FROM facet_values WHERE count <> (SELECT count(*) FROM facts WHERE value = key))
                   AND (SELECT count(*) FROM titles) = (SELECT count(*) FROM disclosures) * (SELECT count(*) FROM languages)
                   AND (SELECT count(*) FROM search) = (SELECT count(*) FROM disclosures)";
        self.0.one(sql, [], |row| row.get(0))
    }

    pub fn record(&self, key: i64) -> Result<String> {
        self.0.one("SELECT json FROM records WHERE disclosure = ?", [key], |row| row.get(0))
    }

    pub fn summary(&self, key: i64) -> Result<Summary> {
        Ok(serde_json::from_str(&self.record(key)?)?)
    }

    /// The key, the name and the last change in milliseconds of the disclosures that changed last, newest first.
    pub fn latest_changes(&self, limit: usize) -> Result<Vec<(i64, String, i64)>> {
        let sql = "SELECT key, name, changed_at FROM listings JOIN disclosures ON key = disclosure
                   ORDER BY changed_at DESC, name LIMIT ?";
        self.0.all(sql, [limit as i64], |row| row.try_into())
    }

    pub fn listed_keys(&self) -> Result<Vec<i64>> {
        self.0.all("SELECT disclosure FROM listings", [], |row| row.get(0))
    }

    /// Each one's key and tag, in the order in which they came.
    pub fn languages(&self) -> Result<Vec<(i64, String)>> {
        self.0.all("SELECT key, tag FROM languages ORDER BY key", [], |row| row.try_into())
    }

    pub fn add_language(&self, tag: &str) -> Result<i64> {
        self.0.one("INSERT INTO languages (tag) VALUES (?) RETURNING key", [tag], |row| row.get(0))
    }

    pub fn put_title(&self, language: i64, key: i64, sort_key: &[u8]) -> Result<()> {
        self.0
            .run("REPLACE INTO titles VALUES (?, ?, ?)", params![language, sort_key, key])
            .map(drop)
    }

    /// Each one's key, its JSON, and the number of disclosures that have it.
    pub fn facet_values(&self) -> Result<Vec<(i64, String, u32)>> {
        self.0.all("SELECT key, json, count FROM facet_values JOIN facet_labels ON value = key ORDER BY key", [], |row| row.try_into())
    }
}
