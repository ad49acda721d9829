//! One transaction on the register, and the helpers that its SQL shares.

use rusqlite::{Connection, OptionalExtension, Params, Row};
use sha2::{Digest, Sha256};

use crate::model::Result;
use crate::util::hex::hex;

#[derive(Clone, Copy)]
pub struct Tables<'a>(pub(super) &'a Connection);

impl Tables<'_> {
    /// Gives the number of rows that were changed.
    pub(super) fn run(&self, sql: &str, values: impl Params) -> Result<usize> {
        Ok(self.0.prepare_cached(sql)?.execute(values)?)
    }

    pub(super) fn one<T>(
        &self,
        sql: &str,
        values: impl Params,
        read: impl FnOnce(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<T> {
        Ok(self.0.prepare_cached(sql)?.query_row(values, read)?)
    }

    pub(super) fn optional<T>(
        &self,
        sql: &str,
        values: impl Params,
        read: impl FnOnce(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Option<T>> {
        Ok(self.0.prepare_cached(sql)?.query_row(values, read).optional()?)
    }

    pub(super) fn all<T>(
        &self,
        sql: &str,
        values: impl Params,
        read: impl FnMut(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        Ok(self.0.prepare_cached(sql)?.query_map(values, read)?.collect::<Result<_, _>>()?)
    }

    pub(super) fn count(&self, sql: &str, values: impl Params) -> Result<u64> {
        self.one(sql, values, |row| row.get(0).map(i64::unsigned_abs))
    }

    /// What SQLite finds wrong with the file's pages, its indexes and its references.
    pub fn damage(&self) -> Result<Vec<String>> {
        let mut found: Vec<String> =
            self.all("PRAGMA integrity_check(10)", [], |row| row.get(0))?;
        found.retain(|line| line != "ok");
        let orphan = |row: &Row<'_>| {
            Ok(format!("a row of {} refers to one that is gone", row.get::<_, String>(0)?))
        };
        found.extend(self.optional("PRAGMA foreign_key_check", [], orphan)?);
        Ok(found)
    }
}

/// The first half of a SHA-256, in hexadecimal.
pub fn hash_of(text: &str) -> String {
    hex(&Sha256::digest(text)[..16])
}
