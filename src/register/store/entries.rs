//! The SQL of the staff's list: which entries match, how many, and a keyset page of them.

use rusqlite::params_from_iter;
use rusqlite::types::{Value, ValueRef};
use serde_json::json;

use super::tables::Tables;
use crate::model::Result;
use crate::paging::{Key, invalid_cursor};
use crate::sqlite::sql::Sql;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum EntryState {
    Draft,
    Published,
    Behind,
    Due,
}

pub struct EntryFilter<'a> {
    pub state: Option<EntryState>,
    /// Folded. Each must begin a word of the entry, or be a part of its id or its title.
    pub words: &'a [String],
    pub organization: Option<&'a str>,
    pub status: Option<&'a str>,
    /// The versions that have a newer release to move to.
    pub behind: &'a [String],
    /// What was last checked before this time, in milliseconds, is due.
    pub due_before: i64,
}

#[derive(Clone, Copy)]
pub enum EntryOrder<'a> {
    Id,
    /// In the language with this tag.
    Title(&'a str),
    LastChange,
}

pub struct EntryRow {
    pub id: String,
    pub schema_version: Option<String>,
    pub checked_at: Option<i64>,
    /// Its place in the order.
    pub keys: Vec<Key>,
}

/// The conditions on a row of `entries`, and the values of their parameters.
struct Conditions(Vec<String>, Vec<Value>);

impl Conditions {
    fn of(filter: &EntryFilter<'_>) -> Self {
        let mut all = Self(Vec::new(), Vec::new());
        match filter.state {
            None => {}
            Some(EntryState::Draft) => all.add("has_draft", []),
            Some(EntryState::Published) => all.add("is_published", []),
            Some(EntryState::Behind) => all.add(
                "schema_version IN (SELECT value FROM json_each(?))",
                [json!(filter.behind).to_string().into()],
            ),
            Some(EntryState::Due) => all.add("checked_at < ?", [filter.due_before.into()]),
        }
        if let Some(status) = filter.status {
            all.add("status = ?", [status.to_owned().into()]);
        }
        if let Some(name) = filter.organization {
            all.add(
                "key IN (SELECT entry FROM entry_organizations WHERE name = ?)",
                [name.to_owned().into()],
            );
        }
        for word in filter.words {
            // Inside quotes, nothing is FTS5 syntax. The index has no phrases, so it is asked only for single terms.
            let is_term = word.chars().all(|c| c.is_ascii_alphanumeric() || !c.is_ascii());
            let prefix = if is_term { format!("\"{word}\"*") } else { "\"\"".into() };
            all.add(
                "(key IN (SELECT rowid FROM entry_search WHERE entry_search MATCH ?) OR instr(words, ?))",
                [prefix.into(), word.clone().into()],
            );
        }
        all
    }

    fn add(&mut self, condition: &str, values: impl IntoIterator<Item = Value>) {
        self.0.push(condition.into());
        self.1.extend(values);
    }

    fn clause(&self) -> String {
        if self.0.is_empty() { String::new() } else { format!("WHERE {}", self.0.join(" AND ")) }
    }
}

impl Tables<'_> {
    pub fn count_entries(&self, filter: &EntryFilter<'_>) -> Result<u64> {
        let conditions = Conditions::of(filter);
        let sql = format!("SELECT count(*) FROM entries {}", conditions.clause());
        self.0.count(&sql, params_from_iter(&conditions.1))
    }

    /// Each organization's name in a language, with the number of matches that have it.
    pub fn count_organizations(
        &self,
        filter: &EntryFilter<'_>,
        language: &str,
    ) -> Result<Vec<(String, u32)>> {
        let mut conditions = Conditions::of(filter);
        let entries = if conditions.0.is_empty() { "" } else { "JOIN entries ON key = entry" };
        conditions.add("language = ?", [language.to_owned().into()]);
        let sql = format!(
            "SELECT name, count(*) FROM entry_organizations {entries} {} GROUP BY name",
            conditions.clause()
        );
        self.0.all(&sql, params_from_iter(&conditions.1), |row| row.try_into())
    }

    /// The first `limit` matches past the row whose keys are `after`.
    pub fn seek_entries(
        &self,
        filter: &EntryFilter<'_>,
        order: EntryOrder<'_>,
        descending: bool,
        after: &[Key],
        limit: usize,
    ) -> Result<Vec<EntryRow>> {
        let mut conditions = Conditions::of(filter);
        let (from, keys) = match order {
            EntryOrder::Id => ("entries", ["id", "id"]),
            EntryOrder::LastChange => ("entries", ["changed_at", "id"]),
            EntryOrder::Title(language) => {
                conditions.add("language = ?", [language.to_owned().into()]);
                ("entry_titles JOIN entries ON key = entry", ["sort_key", "entry"])
            }
        };
        let (past, direction) = if descending { ("<", "DESC") } else { (">", "ASC") };
        let [first, second] = keys;
        match after {
            [] => {}
            [one, other] => {
                conditions
                    .add(&format!("({first}, {second}) {past} (?, ?)"), [one, other].map(value_of));
            }
            _ => return Err(invalid_cursor()),
        }
        let sql = format!(
            "SELECT id, schema_version, checked_at, {first}, {second} FROM {from} {}
             ORDER BY {first} {direction}, {second} {direction} LIMIT {limit}",
            conditions.clause()
        );
        self.0.all(&sql, params_from_iter(&conditions.1), |row| {
            let key = |at| {
                Ok::<_, rusqlite::Error>(match row.get_ref(at)? {
                    ValueRef::Blob(bytes) => Key::Bytes(bytes.into()),
                    ValueRef::Integer(number) => Key::Number(number),
                    _ => Key::Text(row.get(at)?),
                })
            };
            let keys = vec![key(3)?, key(4)?];
            Ok(EntryRow {
                id: row.get(0)?,
                schema_version: row.get(1)?,
                checked_at: row.get(2)?,
                keys,
            })
        })
    }

    /// Each version that an entry could be moved on from.
    pub fn versions_in_use(&self) -> Result<Vec<String>> {
        let sql = "SELECT DISTINCT schema_version FROM entries WHERE schema_version IS NOT NULL";
        self.0.all(sql, [], |row| row.get(0))
    }
}

fn value_of(key: &Key) -> Value {
    match key.clone() {
        Key::Number(number) => number.into(),
        Key::Text(text) => text.into(),
        Key::Bytes(bytes) => bytes.into(),
    }
}
