//! `relevance(search)`, the FTS5 ranking function of the public search.
//!
//! It is BM25 for each column, added up by the columns' weights, without the correction for a row's
//! length. FTS5's own `bm25()` looks that length up for every match, which took two thirds of a search
//! for a common word. It also ranks a disclosure lower for answering more questions.
//!
//! rusqlite has no wrapper for such functions, so this file calls FTS5's C interface.
#![allow(unsafe_code)]

use std::ffi::{c_int, c_void};
use std::ptr::null_mut;

use rusqlite::Connection;
use rusqlite::ffi::{self, Fts5Context, Fts5ExtensionApi, SQLITE_MISUSE, SQLITE_OK};
use rusqlite::types::ToSqlOutput;

/// Of the title, the names, the topics and the rest.
const WEIGHTS: [f64; 4] = [8.0, 4.0, 2.0, 1.0];
const K1: f64 = 1.2;
/// The score is an integer, so that a cursor holds it exactly. A better match has a lower one.
const SCALE: f64 = -1e9;

/// The error is one of SQLite's result codes.
type Outcome<T> = Result<T, c_int>;

pub fn add_to(connection: &Connection) -> rusqlite::Result<()> {
    let mut api: *mut ffi::fts5_api = null_mut();
    let place = ToSqlOutput::Pointer(((&raw mut api).cast_const().cast(), c"fts5_api_ptr", None));
    connection.query_row("SELECT fts5(?)", [place], |_| Ok(()))?;
    // SAFETY: that query has written the address of the connection's FTS5 module, which lives as long
    // as the connection does. FTS5 copies the name.
    let code = unsafe {
        match api.as_ref().and_then(|api| api.xCreateFunction) {
            Some(create) => create(api, c"relevance".as_ptr(), null_mut(), Some(relevance), None),
            None => SQLITE_MISUSE,
        }
    };
    checked(code).map_err(|code| rusqlite::Error::SqliteFailure(ffi::Error::new(code), None))
}

unsafe extern "C" fn relevance(
    api: *const Fts5ExtensionApi,
    row: *mut Fts5Context,
    result: *mut ffi::sqlite3_context,
    _argument_count: c_int,
    _arguments: *mut *mut ffi::sqlite3_value,
) {
    // SAFETY: FTS5 passes pointers that are valid during this call, and `Match` does not outlive it.
    unsafe {
        match (Match { api: &*api, row }).score() {
            Ok(score) => ffi::sqlite3_result_int64(result, (score * SCALE) as i64),
            Err(code) => ffi::sqlite3_result_error_code(result, code),
        }
    }
}

/// The row that FTS5 is asking about. A *phrase* is one quoted term of the query.
struct Match<'a> {
    api: &'a Fts5ExtensionApi,
    row: *mut Fts5Context,
}

impl Match<'_> {
    fn score(&self) -> Outcome<f64> {
        let mut score = 0.0;
        for (phrase, rarity) in (0..).zip(self.rarities()?) {
            for (count, weight) in self.occurrences(phrase)?.into_iter().zip(WEIGHTS) {
                if count > 0 {
                    score += rarity * weight * f64::from(count) / (f64::from(count) + K1);
                }
            }
        }
        Ok(score)
    }

    /// How often the phrase stands in each column.
    fn occurrences(&self, phrase: c_int) -> Outcome<[u32; 4]> {
        let (first, next) = self.api.xPhraseFirst.zip(self.api.xPhraseNext).ok_or(SQLITE_MISUSE)?;
        let mut iterator = ffi::Fts5PhraseIter { a: null_mut(), b: null_mut() };
        let (mut counts, mut column, mut offset) = ([0; 4], 0, 0);
        // SAFETY: `first` sets the iterator up, and `next` is not called after the end, where the column is -1.
        unsafe {
            checked(first(self.row, phrase, &mut iterator, &mut column, &mut offset))?;
            while let Some(count) = counts.get_mut(column as usize) {
                *count += 1;
                next(self.row, &mut iterator, &mut column, &mut offset);
            }
        }
        Ok(counts)
    }

    /// Each phrase's inverse document frequency. FTS5 keeps them from a query's first row to its last.
    fn rarities(&self) -> Outcome<&[f64]> {
        unsafe extern "C" fn free(rarities: *mut c_void) {
            // SAFETY: it is the box from below, and FTS5 frees it once.
            drop(unsafe { Box::from_raw(rarities.cast::<Vec<f64>>()) });
        }
        let (get, set) = self.api.xGetAuxdata.zip(self.api.xSetAuxdata).ok_or(SQLITE_MISUSE)?;
        // SAFETY: only this function sets the data. If `set` fails, it frees the box itself.
        unsafe {
            let mut kept = get(self.row, 0).cast::<Vec<f64>>();
            if kept.is_null() {
                kept = Box::into_raw(Box::new(self.count_rarities()?));
                checked(set(self.row, kept.cast(), Some(free)))?;
            }
            Ok(&*kept)
        }
    }

    fn count_rarities(&self) -> Outcome<Vec<f64>> {
        unsafe extern "C" fn add_one(
            _: *const Fts5ExtensionApi,
            _: *mut Fts5Context,
            count: *mut c_void,
        ) -> c_int {
            // SAFETY: it is `having` from below.
            unsafe { *count.cast::<f64>() += 1.0 };
            SQLITE_OK
        }
        let &Fts5ExtensionApi {
            xRowCount: Some(count_rows),
            xPhraseCount: Some(count_phrases),
            xQueryPhrase: Some(visit_rows),
            ..
        } = self.api
        else {
            return Err(SQLITE_MISUSE);
        };
        let (mut rows, mut rarities) = (0, Vec::new());
        // SAFETY: each call is done with its pointers when it returns.
        unsafe {
            checked(count_rows(self.row, &mut rows))?;
            for phrase in 0..count_phrases(self.row) {
                let mut having = 0.0_f64;
                checked(visit_rows(self.row, phrase, (&raw mut having).cast(), Some(add_one)))?;
                rarities.push(libm::log(1.0 + (rows as f64 - having + 0.5) / (having + 0.5)));
            }
        }
        Ok(rarities)
    }
}

fn checked(code: c_int) -> Outcome<()> {
    if code == SQLITE_OK { Ok(()) } else { Err(code) }
}

#[cfg(test)]
mod tests {
    /// The rowids, from 1, of the rows that the query finds, the best first.
    fn ranked(rows: &[[&str; 4]], query: &str) -> Vec<i64> {
        let connection = rusqlite::Connection::open_in_memory().unwrap();
        super::add_to(&connection).unwrap();
        connection.execute("CREATE VIRTUAL TABLE search USING fts5 (a, b, c, d)", []).unwrap();
        for row in rows {
            connection.execute("INSERT INTO search VALUES (?, ?, ?, ?)", *row).unwrap();
        }
        let sql = "SELECT rowid FROM search WHERE search MATCH ? ORDER BY relevance(search), rowid";
        let mut statement = connection.prepare(sql).unwrap();
        statement.query_map([query], |row| row.get(0)).unwrap().map(Result::unwrap).collect()
    }

    #[test]
    fn a_title_counts_more_than_any_number_of_mentions() {
        let often = "gate ".repeat(500);
        let rows = [
            ["", "", "", "gate"],
            ["", "", "", &often],
            ["", "gate", "", ""],
            ["gate", "", "", &"other ".repeat(500)],
            ["door", "", "", ""],
        ];
        assert_eq!(ranked(&rows, "gate"), [4, 3, 2, 1]);
    }

    #[test]
    fn a_rare_word_counts_more_than_a_common_one() {
        let rows = [["gate", "", "", ""], ["gate", "", "", ""], ["drones", "", "", ""]];
        assert_eq!(ranked(&rows, "gate OR drone* OR absent"), [3, 1, 2]);
    }
}
