//! Short forms for running a statement, which each connection then keeps prepared.

use rusqlite::{Connection, OptionalExtension, Params, Row};

use crate::model::Result;

pub trait Sql {
    /// Gives the number of rows that were changed.
    fn run(&self, sql: &str, values: impl Params) -> Result<usize>;

    fn optional<T>(
        &self,
        sql: &str,
        values: impl Params,
        read: impl FnOnce(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Option<T>>;

    fn all<T>(
        &self,
        sql: &str,
        values: impl Params,
        read: impl FnMut(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>>;

    fn one<T>(
        &self,
        sql: &str,
        values: impl Params,
        read: impl FnOnce(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<T> {
        Ok(self.optional(sql, values, read)?.ok_or(rusqlite::Error::QueryReturnedNoRows)?)
    }

    fn each(
        &self,
        sql: &str,
        values: impl Params,
        visit: impl FnMut(&Row<'_>) -> rusqlite::Result<()>,
    ) -> Result<()> {
        self.all(sql, values, visit).map(drop)
    }

    fn count(&self, sql: &str, values: impl Params) -> Result<u64> {
        self.one(sql, values, |row| row.get(0).map(i64::unsigned_abs))
    }
}

impl Sql for Connection {
    fn run(&self, sql: &str, values: impl Params) -> Result<usize> {
        Ok(self.prepare_cached(sql)?.execute(values)?)
    }

    fn optional<T>(
        &self,
        sql: &str,
        values: impl Params,
        read: impl FnOnce(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Option<T>> {
        Ok(self.prepare_cached(sql)?.query_row(values, read).optional()?)
    }

    fn all<T>(
        &self,
        sql: &str,
        values: impl Params,
        read: impl FnMut(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        Ok(self.prepare_cached(sql)?.query_map(values, read)?.collect::<Result<_, _>>()?)
    }
}
