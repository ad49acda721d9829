//! The SQL of lists: filters, counts, and keyset seeks in any order.

use std::collections::BTreeMap;

use rusqlite::params_from_iter;
use rusqlite::types::{Value, ValueRef};

use super::Snapshot;
use super::slot::{LAST_POSITION, Scope, position_of};
use crate::model::Outcome;
use crate::query::{Alphabet, Boundary, Direction, Field, Filter, Key, Operand, Operator, SortKey};

/// The elements of one release that pass the filters.
#[derive(Clone, Copy)]
pub struct Matches<'a> {
    pub snapshot: Snapshot<'a>,
    pub scope: Scope,
    pub locale: &'a str,
    pub filters: &'a [Filter],
    /// A JSON array of the only positions to consider.
    pub among: Option<&'a str>,
}

impl Matches<'_> {
    pub fn count(self) -> Outcome<u64> {
        let query = Query::new(self, &[]);
        let count = self
            .snapshot
            .one(&query.sql("count(*)", ""), query.params(), |row| row.get::<_, u32>(0))?;
        Ok(count.unwrap_or(0).into())
    }

    /// In no particular order.
    pub fn positions(self) -> Outcome<Vec<u32>> {
        let query = Query::new(self, &[]);
        self.snapshot
            .all(&query.sql("e.slot", ""), query.params(), |row| row.get(0).map(position_of))
    }

    pub fn count_by(self, field: Field) -> Outcome<BTreeMap<String, u64>> {
        let mut query = Query::new(self, &[]);
        let column = query.column(field);
        let mut counts: BTreeMap<String, u64> = BTreeMap::new();
        self.snapshot.each(&query.sql(column, ""), query.params(), |row| {
            let value = row.get_ref(0)?.as_str()?;
            match counts.get_mut(value) {
                Some(count) => *count += 1,
                None => drop(counts.insert(value.into(), 1)),
            }
            Ok(())
        })?;
        Ok(counts)
    }

    /// The sort keys of one element, or `None` if it does not pass the filters.
    pub fn keys_of(self, order: &[SortKey], position: u32) -> Outcome<Option<Vec<Key>>> {
        let among = format!("[{position}]");
        let mut query = Query::new(Matches { among: Some(&among), ..self }, order);
        let columns: Vec<_> = order.iter().map(|key| query.column(key.field)).collect();
        self.snapshot.one(&query.sql(&columns.join(", "), ""), query.params(), |row| {
            let key = |at| match row.get_ref(at)? {
                ValueRef::Integer(slot) => Ok(Key::Number(position_of(slot).into())),
                ValueRef::Blob(bytes) => Ok(Key::Bytes(bytes.into())),
                _ => row.get(at).map(Key::Text),
            };
            (0..order.len()).map(key).collect()
        })
    }

    /// The positions at an offset from the start.
    pub fn skip(self, order: &[SortKey], offset: u64, limit: usize) -> Outcome<Vec<u32>> {
        Query::new(self, order).page(order, Direction::Forward, offset, limit).run()
    }

    /// The positions past a boundary, nearest first.
    ///
    /// `(a, b) > (x, y)` cannot use an index when directions are mixed, and written with OR it
    /// scans the ties. So it is asked as `a = x AND b > y`, then `a > x`: each an exact seek.
    pub fn seek(self, order: &[SortKey], boundary: &Boundary, limit: usize) -> Outcome<Vec<u32>> {
        let mut positions = Vec::new();
        for tied in (0..order.len()).rev() {
            if positions.len() < limit {
                positions.extend(self.step(order, boundary, tied, limit - positions.len()).run()?);
            }
        }
        Ok(positions)
    }
}

impl<'a> Matches<'a> {
    /// The rows that equal the boundary in the first `tied` keys and pass it in the next.
    fn step(self, order: &[SortKey], boundary: &Boundary, tied: usize, limit: usize) -> Paged<'a> {
        let mut query = Query::new(self, order);
        for (depth, (key, value)) in order.iter().zip(&boundary.keys).take(tied + 1).enumerate() {
            let rises = key.descending == (boundary.direction == Direction::Backward);
            match (key.field, value) {
                // Given two lower bounds, SQLite may seek by the looser one.
                (Field::Position, Key::Number(position)) => {
                    let position = (*position).clamp(-1, LAST_POSITION);
                    query.positions =
                        if rises { [position + 1, LAST_POSITION] } else { [0, position - 1] };
                }
                _ => {
                    let sign = if depth < tied {
                        "="
                    } else if rises {
                        ">"
                    } else {
                        "<"
                    };
                    let (column, value) =
                        (query.column(key.field), query.bind(value.clone().into()));
                    query.conditions.push(format!("{column} {sign} {value}"));
                }
            }
        }
        query.page(&order[tied..], boundary.direction, 0, limit)
    }
}

impl From<Key> for Value {
    fn from(key: Key) -> Self {
        match key {
            Key::Number(number) => number.into(),
            Key::Text(text) => text.into(),
            Key::Bytes(bytes) => bytes.into(),
        }
    }
}

/// The table or index that a query walks. It is chosen here and not by the planner, which has no
/// statistics, so that a plan is the same for every release.
#[derive(Clone, Copy, PartialEq)]
enum Path {
    Given,
    Natural,
    Index(&'static str),
    Titles(&'static str),
}

impl Path {
    fn choose(matches: &Matches<'_>, order: &[SortKey]) -> Self {
        let is_filtered = |field, operators: &[Operator]| {
            matches.filters.iter().any(|f| f.field == field && operators.contains(&f.operator))
        };
        match order.first().map(|key| (key.field, key.descending)) {
            _ if matches.among.is_some() => Self::Given,
            _ if is_filtered(Field::Id, &[Operator::Eq, Operator::In]) => {
                Self::Index("elements_by_id")
            }
            Some((Field::Title, false)) => Self::Titles("titles_ascending"),
            Some((Field::Title, true)) => Self::Titles("titles_descending"),
            Some((Field::Id, _)) => Self::Index("elements_by_id"),
            Some((Field::CategoryId, _)) => Self::Index("elements_by_category"),
            _ if is_filtered(Field::CategoryId, &[Operator::Eq]) => {
                Self::Index("elements_by_category")
            }
            _ => Self::Natural,
        }
    }
}

/// Every value is bound; the SQL text holds only names from this file.
struct Query<'a> {
    matches: Matches<'a>,
    path: Path,
    conditions: Vec<String>,
    values: Vec<Value>,
    positions: [i64; 2],
    joins_titles: bool,
    joins_strings: bool,
}

impl<'a> Query<'a> {
    fn new(matches: Matches<'a>, order: &[SortKey]) -> Self {
        let mut query = Self {
            matches,
            path: Path::choose(&matches, order),
            conditions: Vec::new(),
            values: Vec::new(),
            positions: [0, LAST_POSITION],
            joins_titles: false,
            joins_strings: false,
        };
        for filter in matches.filters {
            let condition = query.filter(filter);
            query.conditions.push(condition);
        }
        query
    }

    /// `?1` is the path's key, `?2` and `?3` its range of slots, `?4` the release's first slot and
    /// `?5` the distance from an element's slot to its strings'.
    fn params(&self) -> impl rusqlite::Params {
        let (scope, plain) = (self.matches.scope, Scope::of(self.matches.scope.release));
        let (key, walked) = match self.path {
            Path::Given => (self.matches.among.unwrap_or_default().to_owned().into(), plain),
            Path::Titles(_) => (scope.key().into(), scope),
            Path::Natural | Path::Index(_) => (scope.release.into(), plain),
        };
        let [first, last] = self.positions.map(|position| walked.slot(position));
        let numbers = [first, last, plain.slot(0), scope.slot(0) - plain.slot(0)].map(Value::from);
        params_from_iter([key].into_iter().chain(numbers).chain(self.values.clone()))
    }

    fn bind(&mut self, value: Value) -> String {
        self.values.push(value);
        format!("?{}", self.values.len() + 5)
    }

    fn column(&mut self, field: Field) -> &'static str {
        self.joins_titles |= field == Field::Title;
        self.joins_strings |= field == Field::Description;
        match field {
            Field::Id => "e.id",
            Field::CategoryId => "e.category_id",
            Field::SymbolId => "e.symbol_id",
            Field::Shape => "e.shape",
            Field::Position if matches!(self.path, Path::Titles(_)) => "t.slot",
            Field::Position => "e.slot",
            Field::Title => "t.sort_key",
            Field::Description => "s.description",
        }
    }

    fn filter(&mut self, Filter { field, operator, operands }: &Filter) -> String {
        let by_sort_key = *field == Field::Title && *operator != Operator::Like;
        let alphabet = by_sort_key.then(|| Alphabet::of(self.matches.locale));
        let values = operands.iter().map(|operand| match (operand, &alphabet) {
            (Operand::Number(number), _) => self.bind((*number).into()),
            (Operand::Text(text), Some(alphabet)) => self.bind(alphabet.sort_key(text).into()),
            (Operand::Text(text), None) => self.bind(text.clone().into()),
        });
        let values = values.collect::<Vec<_>>().join(", ");
        let column = match field {
            Field::Position => "e.slot - ?4",
            Field::Title if !by_sort_key => {
                self.joins_strings = true;
                "s.title"
            }
            _ => self.column(*field),
        };
        let sign = match operator {
            Operator::Like => return format!("is_like({values}, {column})"),
            Operator::In => return format!("{column} IN ({values})"),
            Operator::Eq => return format!("{column} = {values}"),
            Operator::Ne => return format!("{column} <> {values}"),
            Operator::Gt => ">",
            Operator::Gte => ">=",
            Operator::Lt => "<",
            Operator::Lte => "<=",
        };
        if *field == Field::Description {
            let locale = self.bind(self.matches.locale.to_owned().into());
            return format!("compare_in_locale({locale}, {column}, {values}) {sign} 0");
        }
        format!("{column} {sign} {values}")
    }

    fn sql(&self, columns: &str, ending: &str) -> String {
        let mut sql = String::with_capacity(256);
        sql.extend(["SELECT ", columns, " FROM "]);
        let (from, walk): (&[&str], _) = match self.path {
            Path::Given => (
                &["json_each(?1) p CROSS JOIN elements e NOT INDEXED ON e.slot = ?4 + p.value"],
                "+e.slot BETWEEN ?2 AND ?3",
            ),
            Path::Natural => (&["elements e NOT INDEXED"], "e.slot BETWEEN ?2 AND ?3"),
            Path::Index(index) => {
                (&["elements e INDEXED BY ", index], "e.release = ?1 AND e.slot BETWEEN ?2 AND ?3")
            }
            Path::Titles(index) => (
                &[
                    "titles t INDEXED BY ",
                    index,
                    " CROSS JOIN elements e NOT INDEXED ON e.slot = t.slot - ?5",
                ],
                "t.scope = ?1 AND t.slot BETWEEN ?2 AND ?3",
            ),
        };
        sql.extend(from.iter().copied());
        if self.joins_titles && !matches!(self.path, Path::Titles(_)) {
            sql.push_str(" CROSS JOIN titles t NOT INDEXED ON t.slot = e.slot + ?5");
        }
        if self.joins_strings {
            sql.push_str(" CROSS JOIN strings s ON s.slot = e.slot + ?5");
        }
        // Naming ?5 gives every statement the same first five parameters.
        sql.extend([" WHERE ?5 >= 0 AND ", walk]);
        sql.extend(self.conditions.iter().flat_map(|condition| [" AND ", condition]));
        sql + ending
    }

    fn page(
        mut self,
        order: &[SortKey],
        direction: Direction,
        offset: u64,
        limit: usize,
    ) -> Paged<'a> {
        let mut ending = String::new();
        for key in order {
            let falls = key.descending != (direction == Direction::Backward);
            let separator = if ending.is_empty() { " ORDER BY " } else { ", " };
            ending.extend([separator, self.column(key.field), if falls { " DESC" } else { "" }]);
        }
        let limit = self.bind((limit as i64).into());
        let offset = self.bind(i64::try_from(offset).unwrap_or(i64::MAX).into());
        // A bare bound limit makes SQLite prepare the statement again for each value.
        ending.extend([" LIMIT +", &limit, " OFFSET +", &offset]);
        let position = self.column(Field::Position);
        Paged { sql: self.sql(position, &ending), query: self }
    }
}

struct Paged<'a> {
    sql: String,
    query: Query<'a>,
}

impl Paged<'_> {
    fn run(self) -> Outcome<Vec<u32>> {
        self.query
            .matches
            .snapshot
            .all(&self.sql, self.query.params(), |row| row.get(0).map(position_of))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::query::{Params, Selection};
    use crate::store::{Purpose, Store, Writer};

    /// The plan of each statement behind a later page, going either way.
    fn plans(request: &str, keys: Vec<Key>) -> Vec<String> {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("plans.db");
        Writer::open(&file).unwrap();
        let selection = Selection::parse(&Params::from_query_string(request), "query").unwrap();
        let mut plans = Vec::new();
        let explain = |snapshot: Snapshot<'_>| -> Outcome<()> {
            let scope = Scope { release: 1, locale: 1 };
            let matches =
                Matches { snapshot, scope, locale: "fr", filters: &selection.filters, among: None };
            for direction in [Direction::Forward, Direction::Backward] {
                for tied in 0..keys.len() {
                    let step = matches.step(
                        &selection.sort,
                        &Boundary { direction, keys: keys.clone() },
                        tied,
                        51,
                    );
                    let sql = format!("EXPLAIN QUERY PLAN {}", step.sql);
                    plans.push(
                        snapshot
                            .all(&sql, step.query.params(), |row| row.get::<_, String>(3))?
                            .join("; "),
                    );
                }
            }
            Ok(())
        };
        Store::open(&file, Purpose::Read, 1).unwrap().read(None, explain).unwrap();
        plans
    }

    #[test]
    fn a_later_page_is_an_index_seek() {
        let (position, title) = (Key::Number(90_000), Key::Bytes(vec![1]));
        for (request, keys, seek) in [
            ("sort=position", vec![position.clone()], "PRIMARY KEY (rowid>? AND rowid<?)"),
            (
                "sort=position&category_id=a",
                vec![position.clone()],
                "category_id=? AND rowid>? AND rowid<?)",
            ),
            ("sort=id", vec![Key::Text("a".into())], "(release=? AND id"),
            ("sort=title", vec![title.clone(), position.clone()], "(scope=? AND sort_key"),
            ("sort=-title", vec![title, position], "(scope=? AND sort_key"),
        ] {
            for plan in plans(request, keys) {
                assert!(plan.contains(seek), "{request}: {plan}");
                assert!(
                    !plan.contains("SCAN") && !plan.contains("TEMP B-TREE"),
                    "{request}: {plan}"
                );
                assert!(!plan.contains("sort_key=?)"), "{request} scans the ties: {plan}");
            }
        }
    }
}
