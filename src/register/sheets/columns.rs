//! Finds the table's column for each target of a matching.

use std::collections::HashMap;

use super::facts::{FactName, Translations};
use super::matching::{ColumnMatch, Matching, Target, target};
use crate::formats::sheet::{MOST_COLUMNS, Table, TableRow};
use crate::model::{Fault, Result, did_you_mean, excerpt};

pub struct Columns<'a> {
    pub table: &'a Table,
    /// Each target with the place of its column. Only a category or the contact can have several.
    pub matched: Vec<(Target, usize)>,
    /// The target's name and the text of each value for all rows. They count as columns after the table's.
    set: Vec<(String, &'a str)>,
    pub translations: Translations,
}

impl<'a> Columns<'a> {
    /// Each of `self_named` is matched too, if it is the name of a target.
    pub fn of(
        matching: &'a Matching,
        self_named: &[&str],
        table: &'a Table,
        categories: &[&str],
    ) -> Result<Self> {
        if matching.columns.len() + matching.set.len() > MOST_COLUMNS {
            let message = format!("More than {MOST_COLUMNS} columns are matched.");
            return Err(Fault::bad_request(message).hint("Match fewer."));
        }
        let given = matching.columns.iter();
        let given =
            given.map(|it| Ok((target(&it.target, categories)?, column(table, &it.header)?)));
        let mut matched: Vec<_> = given.collect::<Result<_>>()?;
        let named = |header: &str| Target::parse(header, categories).zip(table.column(header));
        if matching.columns.is_empty() {
            matched = table.headers.iter().filter_map(|header| named(header)).collect();
            // Only a header such as `title.en` shows that the sheet was made for us. In any other, a
            // column called "contact" may hold what must not be published.
            if !matched.iter().any(|(target, _)| matches!(target, Target::Title(_))) {
                matched.clear();
            }
        } else {
            for (target, at) in self_named.iter().filter_map(|header| named(header)) {
                if matched.iter().all(|(own, column)| *own != target && *column != at) {
                    matched.push((target, at));
                }
            }
        }
        let mut set = Vec::new();
        for given in &matching.set {
            let target = target(&given.target, categories)?;
            if target.is_labelled_by_header() || target == Target::SchemaVersion {
                return Err(Fault::bad_request(format!(
                    "`{}` cannot be set for all rows.",
                    target.name()
                ))
                .hint(
                    "Give a fact its label, as in fact.en:Contract. Name a release as the version.",
                ));
            }
            matched.push((target.clone(), table.headers.len() + set.len()));
            set.push((target.name(), given.value.trim()));
        }
        let columns = Self::new(table, matched, set);
        columns.require_one_column_each()?;
        Ok(columns)
    }

    pub fn new(
        table: &'a Table,
        matched: Vec<(Target, usize)>,
        set: Vec<(String, &'a str)>,
    ) -> Self {
        let mut columns = Self { table, matched, set, translations: Translations::default() };
        let labelled = columns.matched.iter().filter_map(|(target, at)| match target {
            Target::Fact(fact) if !matches!(fact.name, FactName::Ours(_)) => {
                Some((fact, *at, columns.header(*at)))
            }
            _ => None,
        });
        columns.translations = Translations::of(&labelled.collect::<Vec<_>>());
        columns
    }

    fn require_one_column_each(&self) -> Result<()> {
        let mut firsts = HashMap::new();
        for (target, at) in &self.matched {
            let first = *firsts.entry(target.for_column(self.header(*at))).or_insert(*at);
            if first != *at && !matches!(target, Target::Category(_) | Target::Contact) {
                let [one, other] = [first, *at].map(|at| match self.set_value(at) {
                    Some(value) => format!("the value `{}` for all rows", excerpt(value)),
                    None => format!("`{}`", excerpt(self.header(at))),
                });
                let message = format!("Both {one} and {other} are matched to `{}`.", target.name());
                return Err(Fault::bad_request(message).hint("Choose one."));
            }
        }
        Ok(())
    }

    pub fn set_value(&self, column: usize) -> Option<&'a str> {
        Some(self.set.get(column.checked_sub(self.table.headers.len())?)?.1)
    }

    pub fn header(&self, column: usize) -> &str {
        let headers = &self.table.headers;
        headers.get(column).unwrap_or_else(|| &self.set[column - headers.len()].0)
    }

    pub fn cell(&self, row: &'a TableRow, column: usize) -> &'a str {
        self.set_value(column).unwrap_or_else(|| row.cell(column))
    }

    pub fn fault(&self, row: &TableRow, column: usize, message: &str) -> Fault {
        let header = excerpt(self.header(column));
        Fault::bad_request(format!("row {}, column `{header}`: {message}", row.number))
    }

    pub fn find(&self, target: &Target) -> Option<usize> {
        self.matched.iter().find(|it| it.0 == *target).map(|it| it.1)
    }

    /// The language and the column of each title.
    pub fn titles(&self) -> impl Iterator<Item = (&str, usize)> {
        self.matched.iter().filter_map(|(target, at)| {
            if let Target::Title(tag) = target { Some((tag.as_str(), *at)) } else { None }
        })
    }

    pub fn targets(&self) -> Vec<Target> {
        self.matched.iter().map(|(target, _)| target.clone()).collect()
    }

    /// Those of the table's own columns.
    pub fn matches(&self) -> Vec<ColumnMatch> {
        let of_table = |(target, at): &(Target, usize)| {
            Some(ColumnMatch {
                target: target.name(),
                header: self.table.headers.get(*at)?.clone(),
            })
        };
        self.matched.iter().filter_map(of_table).collect()
    }
}

pub fn column(table: &Table, header: &str) -> Result<usize> {
    table.column_meant_by(header).ok_or_else(|| {
        let all = || table.headers.iter().map(String::as_str);
        Fault::bad_request(format!(
            "row {}: No column is called `{}`.",
            table.header_row,
            excerpt(header)
        ))
        .hint(format!(
            "{}That row has: {}.",
            did_you_mean(header, all()),
            all().map(excerpt).collect::<Vec<_>>().join(", ")
        ))
    })
}
