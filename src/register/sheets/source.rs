//! A source is a spreadsheet that is imported again and again. The register remembers how it was
//! matched, so that a colleague, or next year's file, needs no matching.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use super::matching::{ColumnMatch, Condition, Matching, SetValue, ValueMatch, is_title};
use super::values::key;
use crate::formats::sheet::{Table, folded, one_line};
use crate::model::{Fault, Result};
use crate::register::open::Register;

const LONGEST_NAME: usize = 200;
const MOST_HEADERS: usize = 1000;
const MOST_VALUES: usize = 5000;

#[derive(Clone, Default)]
pub struct Source {
    pub name: String,
    /// It has not been imported before.
    pub is_new: bool,
    pub memory: Memory,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Memory {
    /// Folded. Those of earlier files stay, so that a short list of corrections does not make the full
    /// sheet a stranger.
    headers: Vec<String>,
    columns: Vec<ColumnMatch>,
    pub values: Vec<ValueMatch>,
    #[serde(default)]
    set: Vec<SetValue>,
    #[serde(default)]
    conditions: Vec<Condition>,
    /// Only one that a person has named.
    pub encoding: Option<String>,
    pub worksheet: Option<String>,
    pub header_row: Option<u64>,
}

impl Register {
    /// The last imported comes first.
    pub fn sources(&self) -> Result<Vec<Source>> {
        let source = |(name, json): (String, String)| {
            Ok(Source { name, is_new: false, memory: serde_json::from_str(&json)? })
        };
        self.file.read(|tables| tables.sources())?.into_iter().map(source).collect()
    }
}

impl Source {
    /// The one that `matching` names, or else the one whose headers the table mostly shares, or else a new one.
    pub fn of(table: &Table, matching: &Matching, known: &[Source]) -> Result<Self> {
        let named = |name: &str| known.iter().find(|source| folded(&source.name) == folded(name));
        let new = |name: String| Self { name, is_new: true, memory: Memory::default() };
        if let Some(name) = matching.source.as_deref().map(one_line) {
            if name.is_empty() || name.chars().count() > LONGEST_NAME {
                let message =
                    format!("A source's name must have from 1 to {LONGEST_NAME} characters.");
                return Err(Fault::bad_request(message)
                    .hint("Give a name such as `Roads inventory`.")
                    .at("source"));
            }
            return Ok(named(&name).cloned().unwrap_or_else(|| new(name)));
        }
        // Two lists of places may have the same headers, and be told apart only by their titles.
        let titles = |set: &[SetValue]| -> HashSet<_> {
            set.iter().filter(|set| is_title(&set.target)).map(|set| folded(&set.value)).collect()
        };
        let given = titles(&matching.set);
        let may_be_it = |source: &&Self| {
            let own = titles(&source.memory.set);
            given.is_empty()
                || own.is_empty()
                || !own.is_disjoint(&given)
                || !matching.is_complete()
        };
        let scored = known.iter().rev().filter(may_be_it);
        let scored = scored.filter_map(|source| Some((source.likeness(table)?, source)));
        if let Some((_, source)) = scored.max_by(|one, other| one.0.total_cmp(&other.0)) {
            return Ok(source.clone());
        }
        let file_name = matching.file_name.as_deref().map(one_line).filter(|name| !name.is_empty());
        let stem: String =
            file_name.as_deref().unwrap_or("spreadsheet").chars().take(LONGEST_NAME - 10).collect();
        let mut names =
            [stem.clone()].into_iter().chain((2..).map(|number| format!("{stem} ({number})")));
        Ok(new(names.find(|name| named(name).is_none()).unwrap_or_default()))
    }

    /// The share of all headers that both have, if that is over half of those of either one.
    pub fn likeness(&self, table: &Table) -> Option<f64> {
        let known: HashSet<_> = self.memory.headers.iter().collect();
        let shared = table.headers.iter().filter(|header| known.contains(&folded(header))).count();
        let all = known.len() + table.headers.len() - shared;
        (shared * 2 > known.len().min(table.headers.len())).then(|| shared as f64 / all as f64)
    }

    /// Unless `given` is complete, it adds to what is remembered, or corrects it.
    pub fn complete(&self, given: &mut Matching, table: &Table) {
        if given.is_complete() {
            return;
        }
        let is_given = |target: &str| given.set.iter().any(|set| set.has_target(target));
        let mut columns = Vec::new();
        for known in
            self.memory.columns.iter().filter(|known| table.column(&known.header).is_some())
        {
            let is_replaced = is_given(&known.target)
                || given.columns.iter().any(|new| {
                    folded(&new.header) == folded(&known.header) || new.has_target_of(known)
                });
            // An earlier file may have had the same thing under another header.
            let is_taken = known.is_for_one_column()
                && columns.iter().any(|other: &ColumnMatch| other.has_target_of(known));
            columns.extend((!is_replaced && !is_taken).then(|| known.clone()));
        }
        columns.extend(given.columns.iter().cloned());
        let still_holds = |known: &&SetValue| {
            !is_given(&known.target) && !columns.iter().any(|new| known.has_target(&new.target))
        };
        let set: Vec<_> =
            self.memory.set.iter().filter(still_holds).chain(&given.set).cloned().collect();
        // A sheet without the source's titles has only a few headers in common with it by chance.
        if !columns.iter().any(ColumnMatch::is_title)
            && !set.iter().any(|set| is_title(&set.target))
        {
            return;
        }
        (given.columns, given.set) = (columns, set);
        if given.conditions.is_empty() {
            given.conditions.clone_from(&self.memory.conditions);
        }
    }

    /// In a sheet whose headers are the names of targets, the columns that it did not have before.
    pub fn new_self_named_headers<'a>(&self, table: &'a Table) -> Vec<&'a str> {
        let is_self_named = self
            .memory
            .columns
            .iter()
            .any(|known| known.is_title() && folded(&known.target) == folded(&known.header));
        let headers = table.headers.iter().map(String::as_str);
        headers
            .filter(|header| is_self_named && !self.memory.headers.contains(&folded(header)))
            .collect()
    }

    /// The headers of remembered columns that the table lacks, if no other column has taken their place.
    pub fn missing_headers(&self, table: &Table, columns: &[ColumnMatch]) -> Vec<String> {
        let is_missing = |known: &&ColumnMatch| {
            table.column(&known.header).is_none()
                && !columns.iter().any(|new| new.has_target_of(known))
        };
        // Matched to this target, a column with a new name goes on with the same fact.
        let name = |known: &ColumnMatch| match known.key() {
            key if key.contains(':') => format!("{} ({key})", known.header),
            _ => known.header.clone(),
        };
        self.memory.columns.iter().filter(is_missing).map(name).collect()
    }

    /// The targets whose column is now matched to something else. What a row said for those was a mistake.
    pub fn mistaken_targets(&self, columns: &[ColumnMatch]) -> Vec<String> {
        let is_mistaken = |known: &&ColumnMatch| {
            columns.iter().any(|new| folded(&new.header) == folded(&known.header))
                && !columns.iter().any(|new| new.has_target_of(known))
        };
        self.memory.columns.iter().filter(is_mistaken).map(ColumnMatch::key).collect()
    }

    /// What to remember once this table has been imported with these columns.
    pub fn next_memory(
        &self,
        table: &Table,
        columns: &[ColumnMatch],
        matching: &Matching,
    ) -> Memory {
        let old = &self.memory;
        let mut seen = HashSet::new();
        let headers =
            table.headers.iter().map(|header| folded(header)).chain(old.headers.iter().cloned());
        let absent = old.columns.iter().filter(|known| table.column(&known.header).is_none());
        let mut words = HashSet::new();
        let values = matching.values.iter().rev().chain(&old.values);
        Memory {
            headers: headers
                .filter(|header| seen.insert(header.clone()))
                .take(MOST_HEADERS)
                .collect(),
            columns: columns.iter().chain(absent).take(MOST_HEADERS).cloned().collect(),
            values: values
                .filter(|value| words.insert((folded(&value.target), key(&value.cell))))
                .take(MOST_VALUES)
                .cloned()
                .collect(),
            set: matching.set.clone(),
            conditions: matching.conditions.clone(),
            encoding: matching.encoding.clone().or(old.encoding.clone()),
            worksheet: table.worksheets.first().cloned(),
            header_row: matching
                .header_row
                .or(old.header_row.filter(|row| *row == table.header_row)),
        }
    }
}
