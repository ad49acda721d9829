//! Builds one SELECT over a release's elements, from filters and an order.

use rusqlite::params_from_iter;
use rusqlite::types::Value;

use super::read::Snapshot;
use super::slot::{LAST_POSITION, Scope, position_of};
use crate::model::Outcome;
use crate::query::{Alphabet, Direction, Field, Filter, Operand, Operator, SortKey};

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
pub struct Query<'a> {
    matches: Matches<'a>,
    path: Path,
    pub conditions: Vec<String>,
    values: Vec<Value>,
    pub positions: [i64; 2],
    joins_titles: bool,
    joins_strings: bool,
}

impl<'a> Query<'a> {
    pub fn new(matches: Matches<'a>, order: &[SortKey]) -> Self {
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
    pub fn params(&self) -> impl rusqlite::Params {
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

    pub fn bind(&mut self, value: Value) -> String {
        self.values.push(value);
        format!("?{}", self.values.len() + 5)
    }

    pub fn column(&mut self, field: Field) -> &'static str {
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

    pub fn sql(&self, columns: &str, ending: &str) -> String {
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

    pub fn page(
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
        ending.extend([" LIMIT ", &limit, " OFFSET ", &offset]);
        let position = self.column(Field::Position);
        Paged { sql: self.sql(position, &ending), query: self }
    }
}

pub struct Paged<'a> {
    pub sql: String,
    pub query: Query<'a>,
}

impl Paged<'_> {
    pub fn run(self) -> Outcome<Vec<u32>> {
        self.query
            .matches
            .snapshot
            .all(&self.sql, self.query.params(), |row| row.get(0).map(position_of))
    }
}
