//! Builds one SELECT over a release's elements, from filters and an order.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use rusqlite::types::Value;
use rusqlite::{Row, ToSql};

use crate::catalog::store::read::Snapshot;
use crate::catalog::store::slot::{LAST_POSITION, Scope, position_of};
use crate::model::Result;
use crate::paging::{Alphabet, Direction, Field, Filter, Operand, Operator, SortKey};
use crate::sqlite::sql::Sql;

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
    values: Vec<(Cow<'static, str>, Value)>,
    pub positions: RangeInclusive<i64>,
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
            positions: 0..=LAST_POSITION,
            joins_titles: false,
            joins_strings: false,
        };
        for filter in matches.filters {
            let condition = query.filter(filter);
            query.conditions.push(condition);
        }
        query
    }

    /// Gives the name by which the SQL refers to the value.
    pub fn bind(&mut self, value: Value) -> String {
        let name = format!(":value_{}", self.values.len());
        self.values.push((name.clone().into(), value));
        name
    }

    /// The values that the parts of `statement` refer to, whatever the filters.
    fn fixed_values(&self) -> [(&'static str, Value); 7] {
        let (scope, plain) = (self.matches.scope, Scope::of(self.matches.scope.release));
        let walked = if matches!(self.path, Path::Titles(_)) { scope } else { plain };
        [
            (":among", self.matches.among.map(str::to_owned).into()),
            (":release", scope.release.into()),
            (":scope", scope.key().into()),
            (":first_slot", walked.slot(*self.positions.start()).into()),
            (":last_slot", walked.slot(*self.positions.end()).into()),
            (":slot_zero", plain.slot(0).into()),
            (":to_locale", (scope.slot(0) - plain.slot(0)).into()),
        ]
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
            Field::Position => "e.slot - :slot_zero",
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

    pub fn statement(self, columns: &str, ending: &str) -> Statement {
        let mut sql = String::with_capacity(256);
        sql.extend(["SELECT ", columns, " FROM "]);
        let (from, walk): (&[&str], _) = match self.path {
            Path::Given => (
                &[
                    "json_each(:among) p CROSS JOIN elements e NOT INDEXED ON e.slot = :slot_zero + p.value",
                ],
                "+e.slot BETWEEN :first_slot AND :last_slot",
            ),
            Path::Natural => {
                (&["elements e NOT INDEXED"], "e.slot BETWEEN :first_slot AND :last_slot")
            }
            Path::Index(index) => (
                &["elements e INDEXED BY ", index],
                "e.release = :release AND e.slot BETWEEN :first_slot AND :last_slot",
            ),
            Path::Titles(index) => (
                &[
                    "titles t INDEXED BY ",
                    index,
                    " CROSS JOIN elements e NOT INDEXED ON e.slot = t.slot - :to_locale",
                ],
                "t.scope = :scope AND t.slot BETWEEN :first_slot AND :last_slot",
            ),
        };
        sql.extend(from.iter().copied());
        if self.joins_titles && !matches!(self.path, Path::Titles(_)) {
            sql.push_str(" CROSS JOIN titles t NOT INDEXED ON t.slot = e.slot + :to_locale");
        }
        if self.joins_strings {
            sql.push_str(" CROSS JOIN strings s ON s.slot = e.slot + :to_locale");
        }
        sql.extend([" WHERE ", walk]);
        sql.extend(self.conditions.iter().flat_map(|condition| [" AND ", condition]));
        sql.push_str(ending);
        let fixed = self.fixed_values().into_iter().filter(|(name, _)| sql.contains(name));
        let values = fixed.map(|(name, value)| (name.into(), value)).chain(self.values).collect();
        Statement { sql, values }
    }

    pub fn page(
        mut self,
        order: &[SortKey],
        direction: Direction,
        offset: u64,
        limit: usize,
    ) -> Statement {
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
        self.statement(position, &ending)
    }
}

pub struct Statement {
    pub sql: String,
    values: Vec<(Cow<'static, str>, Value)>,
}

impl Statement {
    pub fn rows<T>(
        &self,
        snapshot: Snapshot<'_>,
        map: impl FnMut(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        let values = self.values.iter().map(|(name, value)| (&**name, value as &dyn ToSql));
        snapshot.0.all(&self.sql, &values.collect::<Vec<_>>()[..], map)
    }

    /// For a statement that selects slots.
    pub fn positions(&self, snapshot: Snapshot<'_>) -> Result<Vec<u32>> {
        self.rows(snapshot, |row| row.get(0).map(position_of))
    }
}
