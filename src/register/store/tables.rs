//! One transaction on the register.

use rusqlite::{Connection, Row};
use sha2::{Digest, Sha256};

use crate::model::Result;
use crate::sqlite::sql::Sql;
use crate::util::hex::hex;

#[derive(Clone, Copy)]
pub struct Tables<'a>(pub(super) &'a Connection);

impl Tables<'_> {
    /// What SQLite finds wrong with the file's pages, its indexes and its references.
    pub fn damage(&self) -> Result<Vec<String>> {
        let mut found: Vec<String> =
            self.0.all("PRAGMA integrity_check(10)", [], |row| row.get(0))?;
        found.retain(|line| line != "ok");
        let orphan = |row: &Row<'_>| {
            Ok(format!("a row of {} refers to one that is gone", row.get::<_, String>(0)?))
        };
        found.extend(self.0.optional("PRAGMA foreign_key_check", [], orphan)?);
        Ok(found)
    }
}

/// The first half of a SHA-256, in hexadecimal.
pub fn hash_of(text: &str) -> String {
    hex(&Sha256::digest(text)[..16])
}
