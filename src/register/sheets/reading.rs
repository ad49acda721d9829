//! Finds what the cells of one system say, and which of them go into its private notes.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::cells::{NO_COORDINATE, contacts, coordinate, is_placeholder};
use super::matching::{Columns, Target};
use super::report::OwnValue;
use super::said::{Said, UNMATCHED};
use super::system::System;
use super::values::{Meaning, Values, key};
use crate::catalog::Choices;
use crate::disclosure::PersonalData;
use crate::formats::sheet::{TableRow, folded, one_line};
use crate::model::{Result, excerpt};
use crate::register::drafts::{Notes, require_id};

/// The columns of our own export that the register fills in itself.
const OUR_OWN_COLUMNS: [&str; 4] = ["created_at", "updated_at", "revision", "url"];

/// The sheet's own words that have been met, by target and folded word.
pub type OwnValues = HashMap<(Target, String), OwnValue>;

pub struct Reading<'a> {
    pub system: &'a System<'a>,
    pub columns: &'a Columns,
    pub choices: &'a Choices,
    pub values: &'a Values,
    /// In our own export, each line of a cell is one organization or place.
    pub is_own_export: bool,
    pub own_values: &'a mut OwnValues,
    /// The matched columns whose cells say more than the datachain, and so go into the notes too.
    pub noted: BTreeSet<usize>,
}

impl<'a> Reading<'a> {
    pub fn finish(mut self) -> Result<(Said, Notes)> {
        let mut said = Said::default();
        for (target, column) in self.columns.0.iter().filter(|(target, _)| !target.is_of_place()) {
            let (row, cell) = self.system.cell(*column)?;
            // Its lines are joined, and may have been a list.
            if cell.contains('\n')
                && !self.is_own_export
                && matches!(target, Target::Title(_) | Target::Organization | Target::Vendor)
            {
                self.noted.insert(*column);
            }
            match target {
                Target::Id if !cell.is_empty() => {
                    require_id(cell).map_err(|fault| {
                        self.system.fault(row, *column, &fault.message).hint("Shorten it.")
                    })?;
                    said.set(target, cell);
                }
                Target::Title(_) => said.set(target, one_line(cell)),
                Target::Description(_) => said.set(target, cell),
                Target::Organization | Target::Vendor | Target::Contact if is_placeholder(cell) => {
                    self.noted.insert(*column);
                    said.add(target, Vec::<String>::new());
                }
                Target::Organization | Target::Vendor => said
                    .add(target, self.names(cell).into_iter().filter(|name| !is_placeholder(name))),
                Target::Contact => said.add(target, contacts(cell, self.is_own_export)),
                Target::Status | Target::PersonalData => {
                    let id = match self.id_of(target, cell, row, *column) {
                        None if cell.is_empty() => "",
                        // With no status it would count as in use, and the editor wants to be asked.
                        Some("") if *target == Target::Status => UNMATCHED,
                        id => id.unwrap_or(UNMATCHED),
                    };
                    said.set(target, if id == PersonalData::NotStated.name() { "" } else { id });
                }
                Target::Category(_) => {
                    let items = self.values.items(target, cell).into_iter();
                    let ids = items.filter_map(|item| self.id_of(target, item, row, *column));
                    said.add(target, ids.filter(|id| !id.is_empty()));
                }
                _ => {}
            }
        }
        self.read_places(&mut said)?;
        for target in said.unplaced(self.choices) {
            self.noted
                .extend(self.columns.0.iter().filter(|(own, _)| *own == target).map(|(_, at)| at));
        }
        Ok((said, self.notes()))
    }

    fn id_of(
        &mut self,
        target: &Target,
        word: &str,
        row: &TableRow,
        column: usize,
    ) -> Option<&'a str> {
        let id = match self.values.meaning(target, word) {
            Meaning::Ours(id) => return Some(id),
            Meaning::Matched(id) => Some(id),
            // An empty status means "in use", which the editor should know. Other questions stay open.
            Meaning::Unknown if word.is_empty() && *target != Target::Status => return None,
            Meaning::Unknown => None,
        };
        self.noted.insert(column);
        let header = &self.system.table.headers[column];
        let first = || OwnValue {
            target: target.name(),
            cell: word.into(),
            id: id.map(Into::into),
            count: 0,
            row: row.number,
            header: header.clone(),
        };
        self.own_values.entry((target.clone(), key(word))).or_insert_with(first).count += 1;
        id
    }

    fn read_places(&self, said: &mut Said) -> Result<()> {
        let (mut all_names, mut points, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
        for row in &self.system.rows {
            let lines_of = |target| -> Result<Vec<String>> {
                self.columns
                    .find(&target)
                    .map_or(Ok(Vec::new()), |at| Ok(self.names(self.system.publishable(row, at)?)))
            };
            let names = lines_of(Target::Place)?;
            let (north, east) = (lines_of(Target::Latitude)?, lines_of(Target::Longitude)?);
            for at in 0..names.len().max(north.len()).max(east.len()) {
                let point = self.point(row, [north.get(at), east.get(at)])?;
                let name = names.get(at).cloned().unwrap_or_default();
                if (!name.is_empty() || point.is_some()) && seen.insert(format!("{name} {point:?}"))
                {
                    all_names.push(name);
                    points.push(serde_json::json!(point));
                }
            }
        }
        if self.columns.find(&Target::Place).is_some() {
            said.add(&Target::Place, all_names);
        }
        if self.columns.find(&Target::Latitude).is_some() {
            said.add(&Target::Latitude, points);
        }
        Ok(())
    }

    fn point(&self, row: &TableRow, cells: [Option<&String>; 2]) -> Result<Option<[f64; 2]>> {
        let cells = cells.map(|it| it.filter(|it| *it != NO_COORDINATE));
        if cells == [None, None] {
            return Ok(None);
        }
        let degrees = |cell: Option<&String>, target: Target, letters, largest| {
            cell.and_then(|it| coordinate(it, letters, largest)).ok_or_else(|| {
                let message = match cell {
                    Some(cell) => format!(
                        "`{}` is not a {} in degrees, from -{largest} to {largest}.",
                        excerpt(cell),
                        target.name()
                    ),
                    None => format!(
                        "The place has one coordinate, and its {} is missing.",
                        target.name()
                    ),
                };
                self.system
                    .fault(row, self.columns.find(&target).unwrap_or_default(), &message)
                    .hint("Write a number such as 52.37 or 52,37, or empty both cells.")
            })
        };
        Ok(Some([
            degrees(cells[0], Target::Latitude, ['N', 'S'], 90.0)?,
            degrees(cells[1], Target::Longitude, ['E', 'W'], 180.0)?,
        ]))
    }

    fn names(&self, cell: &str) -> Vec<String> {
        let lines = cell.split(|c| c == '\n' && self.is_own_export);
        lines.map(one_line).filter(|it| !it.is_empty()).collect()
    }

    fn notes(&self) -> Notes {
        let is_noted =
            |at: &usize| self.noted.contains(at) || self.columns.0.iter().all(|it| it.1 != *at);
        let (headers, place_column) =
            (&self.system.table.headers, self.columns.find(&Target::Place));
        let is_ours =
            |at: &usize| self.is_own_export && OUR_OWN_COLUMNS.contains(&&*folded(&headers[*at]));
        let notes = (0..headers.len())
            .filter(|at| is_noted(at) && !is_ours(at))
            .map(|at| (at, self.system.note(at, place_column)));
        notes
            .filter(|it| !it.1.is_empty())
            .map(|(at, note)| (headers[at].clone(), note.into()))
            .collect()
    }
}
