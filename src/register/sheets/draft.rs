//! Makes the datachain and the private notes of one system.

use std::collections::{BTreeSet, HashMap, HashSet};

use serde_json::{Value, json};

use super::cells::{NO_COORDINATE, contacts, coordinate, is_placeholder};
use super::matching::{Columns, Target};
use super::organizations::Accountable;
use super::report::OwnValue;
use super::system::System;
use super::values::{Meaning, Values, key};
use crate::catalog::Choices;
use crate::disclosure::{Document, PersonalData, role_of};
use crate::formats::sheet::{TableRow, one_line};
use crate::model::{Result, excerpt};
use crate::register::drafts::{Notes, require_id};

/// Stands where a word of the sheet has not been matched. It is no valid answer, so the draft cannot
/// be published with a default in its place.
const UNMATCHED: &str = "unmatched";

/// The sheet's own words that have been met, by target and folded word.
pub type OwnValues = HashMap<(Target, String), OwnValue>;

pub struct Drafting<'a> {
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

impl<'a> Drafting<'a> {
    /// The datachain's `id` is empty if the sheet gives none.
    pub fn finish(mut self) -> Result<(Document, Notes)> {
        let mut datachain = json!({"id": "", "title": [], "schema_version": self.choices.version});
        let (mut element_ids, mut actions) = (Vec::new(), Vec::new());
        for (target, column) in self.columns.0.iter().filter(|it| !it.0.is_of_place()) {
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
                    require_id(cell).map_err(|it| {
                        self.system.fault(row, *column, &it.message).hint("Shorten it.")
                    })?;
                    datachain["id"] = cell.into();
                }
                Target::Title(locale) => add_text(&mut datachain["title"], locale, &one_line(cell)),
                Target::Description(locale) if !cell.is_empty() => {
                    add_text(&mut datachain["description"], locale, cell)
                }
                Target::Organization | Target::Vendor | Target::Contact if is_placeholder(cell) => {
                    self.noted.insert(*column);
                }
                Target::Contact if !cell.is_empty() => {
                    actions.extend(contacts(cell, self.is_own_export))
                }
                Target::Status | Target::PersonalData => {
                    let id = match self.id_of(target, cell, row, *column) {
                        None if cell.is_empty() => "",
                        // With no status it would count as in use, and the editor wants to be asked.
                        Some("") if *target == Target::Status => UNMATCHED,
                        id => id.unwrap_or(UNMATCHED),
                    };
                    if !id.is_empty() && id != PersonalData::NotStated.name() {
                        datachain[target.name()] = id.into();
                    }
                }
                Target::Category(_) => {
                    let items = self.values.items(target, cell).into_iter();
                    element_ids.extend(
                        items
                            .filter_map(|it| self.id_of(target, it, row, *column))
                            .filter(|it| !it.is_empty()),
                    );
                }
                _ => {}
            }
        }
        let mut elements = self.organizations(&element_ids, actions)?;
        let mut placed: HashSet<_> =
            elements.iter().filter_map(|it| it["element_id"].as_str().map(String::from)).collect();
        element_ids.retain(|id| placed.insert((*id).into()));
        elements.extend(element_ids.iter().map(|id| json!({"element_id": id})));
        datachain["elements"] = elements.into();
        let places = self.places()?;
        if !places.is_empty() {
            datachain["places"] = places.into();
        }
        Ok((datachain.try_into()?, self.notes()))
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

    fn organizations(&mut self, element_ids: &[&str], actions: Vec<Value>) -> Result<Vec<Value>> {
        let category =
            self.choices.categories.iter().find(|(it, _)| role_of(&it.id) == "accountable");
        let listed: Vec<_> = element_ids.iter().map(|it| (*it).to_owned()).collect();
        let accountable =
            category.map(|(category, elements)| Accountable { category, elements, listed });
        let place = |name, is_vendor| accountable.as_ref()?.placement(name, is_vendor);
        let mut placements = Vec::new();
        for target in [Target::Organization, Target::Vendor] {
            if let Some(column) = self.columns.find(&target) {
                for name in self
                    .names(self.system.cell(column)?.1)
                    .into_iter()
                    .filter(|it| !is_placeholder(it))
                {
                    match place(Some(self.text(&name)), target == Target::Vendor) {
                        Some(placement) => placements.push(placement),
                        None => self.noted.extend([column]),
                    }
                }
            }
            if target == Target::Organization && !actions.is_empty() {
                placements.extend(placements.is_empty().then(|| place(None, false)).flatten());
                match placements.first_mut() {
                    Some(first) => first["actions"] = actions.clone().into(),
                    None => self.noted.extend(
                        self.columns.0.iter().filter(|it| it.0 == Target::Contact).map(|it| it.1),
                    ),
                }
            }
        }
        Ok(placements)
    }

    fn places(&self) -> Result<Vec<Value>> {
        let (mut places, mut seen) = (Vec::new(), HashSet::new());
        for row in &self.system.rows {
            let lines_of = |target| -> Result<Vec<String>> {
                self.columns
                    .find(&target)
                    .map_or(Ok(Vec::new()), |it| Ok(self.names(self.system.publishable(row, it)?)))
            };
            let (names, north, east) = (
                lines_of(Target::Place)?,
                lines_of(Target::Latitude)?,
                lines_of(Target::Longitude)?,
            );
            for at in 0..names.len().max(north.len()).max(east.len()) {
                let point = self.point(row, [north.get(at), east.get(at)])?;
                let name = names
                    .get(at)
                    .cloned()
                    .or(point.map(|[north, east]| format!("{north}, {east}")));
                let Some(name) = name else { continue };
                let mut place = json!({"name": self.text(&name)});
                if let Some([north, east]) = point {
                    (place["latitude"], place["longitude"]) = (north.into(), east.into());
                }
                places.extend(seen.insert(place.to_string()).then_some(place));
            }
        }
        Ok(places)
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

    fn text(&self, value: &str) -> Value {
        json!([{"locale": self.columns.first_language(), "value": value}])
    }

    fn notes(&self) -> Notes {
        let is_noted =
            |at: &usize| self.noted.contains(at) || self.columns.0.iter().all(|it| it.1 != *at);
        let (headers, place_column) =
            (&self.system.table.headers, self.columns.find(&Target::Place));
        let notes =
            (0..headers.len()).filter(is_noted).map(|at| (at, self.system.note(at, place_column)));
        notes
            .filter(|it| !it.1.is_empty())
            .map(|(at, note)| (headers[at].clone(), note.into()))
            .collect()
    }
}

fn add_text(text: &mut Value, locale: &str, value: &str) {
    let mut entries = text.as_array().cloned().unwrap_or_default();
    entries.extend((!value.is_empty()).then(|| json!({"locale": locale, "value": value})));
    *text = entries.into();
}
