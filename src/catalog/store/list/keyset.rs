//! The reads behind lists: the matches, and keyset seeks in an index's order.

use rusqlite::types::{Value, ValueRef};

use super::select::{Matches, Query, Statement};
use crate::catalog::store::slot::{LAST_POSITION, position_of};
use crate::model::Result;
use crate::paging::{Boundary, Direction, Field, Key, SortKey};

impl Matches<'_> {
    /// In natural order.
    pub fn positions(self) -> Result<Vec<u32>> {
        let mut positions =
            Query::new(self, &[]).statement("e.slot", "").positions(self.snapshot)?;
        positions.sort_unstable();
        Ok(positions)
    }

    /// The sort keys of one element, or `None` if it does not pass the filters.
    pub fn keys_of(self, order: &[SortKey], position: u32) -> Result<Option<Vec<Key>>> {
        let among = format!("[{position}]");
        let mut query = Query::new(Matches { among: Some(&among), ..self }, order);
        let columns: Vec<_> = order.iter().map(|key| query.column(key.field)).collect();
        let mut rows = query.statement(&columns.join(", "), "").rows(self.snapshot, |row| {
            let key = |at| match row.get_ref(at)? {
                ValueRef::Integer(slot) => Ok(Key::Number(position_of(slot).into())),
                ValueRef::Blob(bytes) => Ok(Key::Bytes(bytes.into())),
                _ => row.get(at).map(Key::Text),
            };
            (0..order.len()).map(key).collect()
        })?;
        Ok(rows.pop())
    }

    /// The positions at an offset from the start.
    pub fn skip(self, order: &[SortKey], offset: u64, limit: usize) -> Result<Vec<u32>> {
        Query::new(self, order)
            .page(order, Direction::Forward, offset, limit)
            .positions(self.snapshot)
    }

    /// The positions past a boundary, nearest first.
    ///
    /// `(a, b) > (x, y)` cannot use an index when directions are mixed, and written with OR it
    /// scans the ties. So it is asked as `a = x AND b > y`, then `a > x`: each an exact seek.
    pub fn seek(self, order: &[SortKey], boundary: &Boundary, limit: usize) -> Result<Vec<u32>> {
        let mut positions = Vec::new();
        for tied in (0..order.len()).rev() {
            if positions.len() < limit {
                positions.extend(
                    self.step(order, boundary, tied, limit - positions.len())
                        .positions(self.snapshot)?,
                );
            }
        }
        Ok(positions)
    }

    /// The rows that equal the boundary in the first `tied` keys and pass it in the next.
    fn step(self, order: &[SortKey], boundary: &Boundary, tied: usize, limit: usize) -> Statement {
        let mut query = Query::new(self, order);
        for (depth, (key, value)) in order.iter().zip(&boundary.keys).take(tied + 1).enumerate() {
            let rises = key.descending == (boundary.direction == Direction::Backward);
            match (key.field, value) {
                // Given two lower bounds, SQLite may seek by the looser one.
                (Field::Position, Key::Number(position)) => {
                    let position = (*position).clamp(-1, LAST_POSITION);
                    query.positions =
                        if rises { position + 1..=LAST_POSITION } else { 0..=position - 1 };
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::catalog::store::{Scope, Snapshot, Store, write};
    use crate::paging::{Params, Selection};

    /// The plan of each statement behind a later page, going either way.
    fn plans(request: &str, keys: Vec<Key>) -> Vec<String> {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("plans.db");
        write(&file, |_| Ok(())).unwrap();
        let selection = Selection::parse(&Params::from_query_string(request), "query").unwrap();
        let explain = |snapshot: Snapshot<'_>| -> Result<Vec<String>> {
            let mut plans = Vec::new();
            let scope = Scope { release: 1, locale: 1 };
            let matches =
                Matches { snapshot, scope, locale: "fr", filters: &selection.filters, among: None };
            for direction in [Direction::Forward, Direction::Backward] {
                for tied in 0..keys.len() {
                    let mut step = matches.step(
                        &selection.sort,
                        &Boundary { direction, keys: keys.clone() },
                        tied,
                        51,
                    );
                    step.sql.insert_str(0, "EXPLAIN QUERY PLAN ");
                    plans.push(step.rows(snapshot, |row| row.get::<_, String>(3))?.join("; "));
                }
            }
            Ok(plans)
        };
        Store::open(&file, 1).unwrap().read(None, |snapshot, _| explain(snapshot)).unwrap()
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
