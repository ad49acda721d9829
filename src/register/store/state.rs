//! The register's one row of state: its settings, and the versions of what is derived from it.

use super::tables::Tables;
use crate::model::Result;
use crate::sqlite::sql::Sql;

impl Tables<'_> {
    /// As JSON.
    pub fn settings(&self) -> Result<String> {
        self.0.one("SELECT settings FROM state", [], |row| row.get(0))
    }

    pub fn set_settings(&self, json: &str) -> Result<()> {
        self.0.run("UPDATE state SET settings = ?", [json]).map(drop)
    }

    /// While this stays the same, so does every public reply.
    pub fn public_version(&self) -> Result<String> {
        self.0.one("SELECT public_version FROM state", [], |row| row.get(0))
    }

    /// It is random, since a counter would repeat itself after a backup has been restored.
    pub fn renew_public_version(&self) -> Result<()> {
        self.0.run("UPDATE state SET public_version = lower(hex(randomblob(16)))", []).map(drop)
    }

    pub fn index_version(&self) -> Result<i64> {
        self.0.one("SELECT index_version FROM state", [], |row| row.get(0))
    }

    /// The JSON of the latest published head that has page labels of its own.
    pub fn labelled_head(&self) -> Result<Option<String>> {
        self.0.optional(
            "SELECT content FROM state JOIN definitions ON hash = labelled_head",
            [],
            |row| row.get(0),
        )
    }

    pub fn set_labelled_head(&self, head: &str) -> Result<()> {
        self.0.run("UPDATE state SET labelled_head = ?", [super::tables::hash_of(head)]).map(drop)
    }
}
