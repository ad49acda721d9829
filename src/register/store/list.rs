//! The SQL of the public list: which disclosures match, how many, and a keyset page of them.

use rusqlite::params_from_iter;
use rusqlite::types::{Value, ValueRef};

use super::tables::Tables;
use crate::model::Result;
use crate::paging::{Key, invalid_cursor};
use crate::sqlite::sql::Sql;

/// The disclosures that the search finds, that have the place, and that pass every filter.
#[derive(Default)]
pub struct Matching {
    /// An FTS5 query.
    pub search: Option<String>,
    /// Another, which does not count toward the score.
    pub place: Option<String>,
    /// Each is the keys of facet values, of which a disclosure must have one. The filter that the
    /// fewest pass comes first.
    pub filters: Vec<Vec<i64>>,
}

impl Matching {
    pub fn uses_search(&self) -> bool {
        self.search.is_some() || self.place.is_some()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    /// In the language with this key.
    Title(i64),
    LastChange,
    Relevance,
}

pub struct Ordered {
    pub disclosure: i64,
    pub sort_key: Key,
}

/// A query in the making. Its rows are named `found`, and have the column `disclosure`.
struct Query {
    from: String,
    conditions: Vec<String>,
    values: Vec<Value>,
}

impl Query {
    /// Starts from the search's matches, or else from those of the first filter.
    fn of_matches(matching: &Matching, with_score: bool) -> Self {
        let mut query = Self::of_table("listings");
        let mut filters = &matching.filters[..];
        if let Some(search) = matching.search.as_ref().or(matching.place.as_ref()) {
            let score = if with_score { "relevance(search)" } else { "0" };
            query.from = format!(
                "(SELECT rowid AS disclosure, {score} AS score FROM search WHERE search MATCH ?) AS found"
            );
            query.values.push(search.clone().into());
            if let Some(place) = matching.place.as_ref().filter(|_| matching.search.is_some()) {
                // The plus keeps SQLite from running the search anew for each of these.
                query.conditions.push(
                    "+found.disclosure IN (SELECT rowid FROM search WHERE search MATCH ?)".into(),
                );
                query.values.push(place.clone().into());
            }
        } else if let Some((first, others)) = filters.split_first() {
            query.from = format!(
                "(SELECT DISTINCT disclosure FROM facts WHERE value IN ({})) AS found",
                numbers(first)
            );
            filters = others;
        }
        query.passing(filters)
    }

    fn of_table(name: &str) -> Self {
        Self { from: format!("{name} AS found"), conditions: vec!["1".into()], values: Vec::new() }
    }

    fn passing(mut self, filters: &[Vec<i64>]) -> Self {
        self.conditions.extend(filters.iter().map(|values| {
            format!("EXISTS (SELECT 1 FROM facts WHERE disclosure = found.disclosure AND value IN ({}))", numbers(values))
        }));
        self
    }

    fn select(&self, columns: &str) -> String {
        format!("SELECT {columns} FROM {} WHERE {}", self.from, self.conditions.join(" AND "))
    }
}

fn numbers(keys: &[i64]) -> String {
    keys.iter().map(i64::to_string).collect::<Vec<_>>().join(",")
}

impl Tables<'_> {
    pub fn count_matches(&self, matching: &Matching) -> Result<u64> {
        let query = Query::of_matches(matching, false);
        self.0.count(&query.select("count(*)"), params_from_iter(&query.values))
    }

    pub fn matching_keys(&self, matching: &Matching) -> Result<Vec<i64>> {
        let query = Query::of_matches(matching, false);
        self.0.all(&query.select("found.disclosure"), params_from_iter(&query.values), |row| {
            row.get(0)
        })
    }

    /// Whether an FTS5 query finds anything.
    pub fn finds(&self, search: &str) -> Result<bool> {
        let sql = "SELECT EXISTS (SELECT 1 FROM search WHERE search MATCH ?)";
        self.0.one(sql, [search], |row| row.get(0))
    }

    /// In byte order.
    pub fn search_terms(&self) -> Result<Vec<String>> {
        self.0.all("SELECT term FROM search_terms ORDER BY term", [], |row| row.get(0))
    }

    /// For each facet value that any match has, its key and the number of those matches.
    pub fn count_facts(&self, matching: &Matching) -> Result<Vec<(i64, u32)>> {
        let mut query = Query::of_matches(matching, false);
        query.from += " CROSS JOIN facts AS fact ON fact.disclosure = found.disclosure";
        let sql = query.select("fact.value, count(*)") + " GROUP BY fact.value";
        self.0.all(&sql, params_from_iter(&query.values), |row| row.try_into())
    }

    /// The first `limit` matches past a row, whose sort key and disclosure are `after`. In the order of
    /// relevance it reads all the matches, and so also gives their number.
    ///
    /// If `are_few`, the matches are collected and sorted. Otherwise the order's index is walked until
    /// enough rows have passed the filters. A search's matches are always collected.
    pub fn seek(
        &self,
        matching: &Matching,
        are_few: bool,
        order: Order,
        descending: bool,
        after: &[Key],
        limit: usize,
    ) -> Result<(Vec<Ordered>, Option<u64>)> {
        let (table, column) = match order {
            Order::Title(_) => ("titles", "sort_key"),
            Order::LastChange => ("listings", "changed_at"),
            Order::Relevance => return self.seek_by_relevance(matching, descending, after, limit),
        };
        let (mut query, rows) = match order {
            _ if matching.uses_search() || (are_few && !matching.filters.is_empty()) => {
                let mut query = Query::of_matches(matching, false);
                query.from += &format!(
                    " CROSS JOIN {table} AS sorted ON sorted.disclosure = found.disclosure"
                );
                (query, "sorted")
            }
            _ => (Query::of_table(table).passing(&matching.filters), "found"),
        };
        if let Order::Title(language) = order {
            query.conditions.push(format!("{rows}.language = {language}"));
        }
        let (past, direction) = if descending { ("<", "DESC") } else { (">", "ASC") };
        let keys = format!("{rows}.{column}, {rows}.disclosure");
        if !after.is_empty() {
            let (sort_key, disclosure): (Value, _) = match after {
                [Key::Bytes(key), Key::Number(disclosure)] => (key.clone().into(), *disclosure),
                [Key::Number(key), Key::Number(disclosure)] => ((*key).into(), *disclosure),
                _ => return Err(invalid_cursor()),
            };
            query.conditions.push(format!("({keys}) {past} (?, ?)"));
            query.values.extend([sort_key, disclosure.into()]);
        }
        let sql =
            format!("{} ORDER BY 1 {direction}, 2 {direction} LIMIT {limit}", query.select(&keys));
        let rows = self.0.all(&sql, params_from_iter(&query.values), |row| {
            let sort_key = match row.get_ref(0)? {
                ValueRef::Blob(bytes) => Key::Bytes(bytes.into()),
                _ => Key::Number(row.get(0)?),
            };
            Ok(Ordered { sort_key, disclosure: row.get(1)? })
        })?;
        Ok((rows, None))
    }

    /// Every match must be scored in any case. Sorting them here spares a second search for their number.
    fn seek_by_relevance(
        &self,
        matching: &Matching,
        descending: bool,
        after: &[Key],
        limit: usize,
    ) -> Result<(Vec<Ordered>, Option<u64>)> {
        let query = Query::of_matches(matching, true);
        let sql = query.select("found.score, found.disclosure");
        let mut all: Vec<(i64, i64)> =
            self.0.all(&sql, params_from_iter(&query.values), |row| row.try_into())?;
        let total = all.len() as u64;
        let order = |a: &(i64, i64), b: &(i64, i64)| if descending { b.cmp(a) } else { a.cmp(b) };
        match *after {
            [] => {}
            [Key::Number(score), Key::Number(key)] => {
                all.retain(|it| order(it, &(score, key)).is_gt())
            }
            _ => return Err(invalid_cursor()),
        }
        all.sort_unstable_by(order);
        let rows = all.into_iter().take(limit);
        let rows =
            rows.map(|(score, disclosure)| Ordered { sort_key: Key::Number(score), disclosure });
        Ok((rows.collect(), Some(total)))
    }
}
