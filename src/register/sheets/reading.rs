//! Finds what the cells of one system say, and which of them go into its private notes.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::columns::Columns;
use super::contacts::{POSTAL, contacts, is_remark, linked_contact};
use super::coordinates::{NO_COORDINATE, Point, degrees};
use super::facts::FactCell;
use super::matching::Target;
use super::placeholders::is_placeholder;
use super::remark::CellDoubt;
use super::report::OwnValue;
use super::said::{Said, UNMATCHED};
use super::system::{System, has_no_value, value};
use super::values::{Meaning, Values, key};
use super::warnings::Warnings;
use crate::catalog::Choices;
use crate::disclosure::PersonalData;
use crate::formats::sheet::{TableRow, folded, one_line};
use crate::model::{Result, excerpt};
use crate::register::drafts::{Notes, require_id};

/// The columns of our own export that the register fills in itself.
const OUR_OWN_COLUMNS: [&str; 5] = ["other_facts", "created_at", "updated_at", "revision", "url"];

/// The sheet's own words that have been met, by target and folded word.
pub type OwnValues = HashMap<(Target, String), OwnValue>;

pub struct Reading<'a> {
    pub system: &'a System<'a>,
    pub choices: &'a Choices,
    pub values: &'a Values,
    /// In our own export, each line of a cell is one organization or place.
    pub is_own_export: bool,
    pub own_values: &'a mut OwnValues,
    pub warnings: &'a mut Warnings,
    /// The matched columns whose cells say more than the datachain, and so go into the notes too.
    pub noted: BTreeSet<usize>,
}

impl<'a> Reading<'a> {
    pub fn finish(mut self) -> Result<(Said, Notes)> {
        let (mut said, mut facts) = (Said::default(), Vec::new());
        let columns = self.system.columns;
        for (target, column) in columns.matched.iter().filter(|(target, _)| !target.is_of_place()) {
            let (row, cell) = self.system.cell(*column);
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
                        columns.fault(row, *column, &fault.message).hint("Shorten it.")
                    })?;
                    said.set(target, cell);
                }
                Target::Title(_) => said.set(target, one_line(cell)),
                Target::Description(_) => said.set(target, self.with_links(row, *column, cell)),
                // "None" is an answer to a question such as "Impact assessment", but a dash is not.
                Target::Fact(fact) => {
                    let cell =
                        if cell.chars().all(|c| "-–—.?".contains(c)) { "" } else { cell };
                    facts.push(FactCell {
                        target: fact.for_column(columns.header(*column)).name(),
                        group: columns.translations.groups.get(column).cloned().unwrap_or_default(),
                        text: self.with_links(row, *column, cell),
                    });
                }
                Target::Organization | Target::Vendor | Target::Contact if is_placeholder(cell) => {
                    self.noted.insert(*column);
                    said.add(target, Vec::<String>::new());
                }
                Target::Organization | Target::Vendor => {
                    let names = lines(cell, self.is_own_export).into_iter();
                    said.add(target, names.filter(|name| !is_placeholder(name)));
                }
                Target::Contact => said.add(target, self.contacts(row, *column, cell)),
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
        said.set_facts(&facts);
        self.read_places(&mut said)?;
        for target in said.unplaced(self.choices) {
            self.noted
                .extend(columns.matched.iter().filter(|(own, _)| *own == target).map(|(_, at)| at));
        }
        if self.system.is_partial {
            said.forget_blanks();
        }
        Ok((said, self.notes()))
    }

    fn with_links(&mut self, row: &TableRow, column: usize, cell: &str) -> String {
        let marks = row.marks(column);
        if let Some(link) = marks.links.first() {
            self.warnings.add(CellDoubt::Link, row, column, &link.address);
        }
        marks.with_links(cell).into()
    }

    fn contacts(&mut self, row: &TableRow, column: usize, cell: &str) -> Vec<serde_json::Value> {
        let (links, found) = (&row.marks(column).links, contacts(cell, self.is_own_export));
        if self.is_own_export {
            return found;
        } else if let Some(first) = links.first() {
            self.warnings.add(CellDoubt::Link, row, column, &first.address);
            let locale = self.system.columns.titles().next().map_or("en", |(tag, _)| tag);
            return links.iter().map(|link| linked_contact(link, locale)).collect();
        } else if is_remark(cell) {
            self.noted.insert(column);
            self.warnings.add(CellDoubt::NoContact, row, column, cell);
            return Vec::new();
        } else if found.iter().any(|action| action["type"] == POSTAL) {
            self.warnings.add(CellDoubt::PostalAddress, row, column, cell);
        }
        found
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
        let header = self.system.columns.header(column);
        let first = || OwnValue {
            target: target.name(),
            cell: word.into(),
            id: id.map(Into::into),
            count: 0,
            row: row.number,
            header: header.into(),
        };
        self.own_values.entry((target.clone(), key(word))).or_insert_with(first).count += 1;
        id
    }

    fn read_places(&mut self, said: &mut Said) -> Result<()> {
        let (mut names, mut points, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
        let columns = self.system.columns;
        let (name_column, point_column) =
            (columns.find(&Target::Place), columns.find(&Target::Latitude));
        for row in &self.system.rows {
            for (mut name, mut point) in places_in(columns, row, self.is_own_export)? {
                if is_placeholder(&name) && !self.is_own_export {
                    self.noted.extend(name_column);
                    name.clear();
                }
                if let Some((found, column)) =
                    point.zip(point_column).filter(|_| !self.is_own_export)
                {
                    // Tables have these for "unknown".
                    if found == [0.0, 0.0] {
                        self.warnings.add(CellDoubt::ZeroPoint, row, column, "0, 0");
                        point = None;
                    }
                    self.warnings.points.extend(point.map(|point| (row.number, point)));
                }
                if (!name.is_empty() || point.is_some()) && seen.insert(format!("{name} {point:?}"))
                {
                    names.push(name);
                    points.push(serde_json::json!(point));
                }
            }
        }
        if name_column.is_some() {
            said.add(&Target::Place, names);
        }
        if point_column.is_some() {
            said.add(&Target::Latitude, points);
        }
        Ok(())
    }

    fn notes(&self) -> Notes {
        let (columns, mut notes) = (self.system.columns, Notes::new());
        let place_column = columns.find(&Target::Place);
        for (at, header) in columns.table.headers.iter().enumerate() {
            let says_more =
                |row: &&TableRow| has_no_value(columns, row, at) || !row.marks(at).links.is_empty();
            let is_noted = self.noted.contains(&at)
                || columns.matched.iter().all(|(_, column)| *column != at)
                || self.system.rows.iter().any(says_more);
            if is_noted && !(self.is_own_export && OUR_OWN_COLUMNS.contains(&&*folded(header))) {
                let note = self.system.note(at, place_column);
                notes.extend((!note.is_empty()).then(|| (header.clone(), note.into())));
            }
        }
        notes
    }
}

/// In our own export, each line of a cell is one name. Elsewhere a name may be wrapped to fit its cell.
fn lines(cell: &str, is_own_export: bool) -> Vec<String> {
    cell.split(|c| c == '\n' && is_own_export).map(one_line).filter(|it| !it.is_empty()).collect()
}

/// The name, which may be empty, and the point of each place in a row. It fails on a bad coordinate.
pub fn places_in(
    columns: &Columns<'_>,
    row: &TableRow,
    is_own_export: bool,
) -> Result<Vec<(String, Option<Point>)>> {
    let names = columns.find(&Target::Place).map_or("", |at| value(columns, row, at));
    let names = lines(names, is_own_export);
    // A format that shows two decimals must not move the point by half a kilometre.
    let [north, east] = [Target::Latitude, Target::Longitude].map(|target| {
        columns.find(&target).map_or(Vec::new(), |at| match row.marks(at).number {
            Some(stored) => vec![stored.to_string()],
            None => lines(columns.cell(row, at), is_own_export),
        })
    });
    let place = |at: usize| {
        let name = names.get(at).cloned().unwrap_or_default();
        Ok((name, point(columns, row, [north.get(at), east.get(at)])?))
    };
    (0..names.len().max(north.len()).max(east.len())).map(place).collect()
}

fn point(
    columns: &Columns<'_>,
    row: &TableRow,
    cells: [Option<&String>; 2],
) -> Result<Option<Point>> {
    let is_none = |cell: &str| {
        !cell.contains(|c: char| c.is_ascii_digit())
            && (cell == NO_COORDINATE || is_placeholder(cell))
    };
    let cells = cells.map(|cell| cell.filter(|cell| !is_none(cell)));
    if cells == [None, None] {
        return Ok(None);
    }
    let read = |cell: Option<&String>, target: Target, letters, largest| {
        cell.and_then(|cell| degrees(cell, letters, largest)).ok_or_else(|| {
            let name = target.name();
            let message = match cell {
                Some(cell) => {
                    format!(
                        "`{}` is not a {name} in degrees, from -{largest} to {largest}.",
                        excerpt(cell)
                    )
                }
                None => format!("The place has one coordinate, and its {name} is missing."),
            };
            columns
                .fault(row, columns.find(&target).unwrap_or_default(), &message)
                .hint("Write a number such as 52.37 or 52°22'12\", or empty both cells.")
        })
    };
    Ok(Some([
        read(cells[0], Target::Latitude, ['N', 'S'], 90.0)?,
        read(cells[1], Target::Longitude, ['E', 'W'], 180.0)?,
    ]))
}
