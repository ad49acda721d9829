//! Finds what each of a sheet's systems says. Nothing is stored yet.

use std::collections::{BTreeSet, HashSet};

use serde_json::Value;

use super::columns::Columns;
use super::matching::Target;
use super::reading::{OwnValues, Reading, places_in};
use super::remark::Remark;
use super::report::{SheetReport, UnreadableRow};
use super::selection::select;
use super::sheet::{Releases, Sheet};
use super::sheet_system::SheetSystem;
use super::source::Memory;
use super::system::System;
use super::values::Values;
use super::warnings::Warnings;
use crate::catalog::Choices;
use crate::formats::sheet::{TableRow, folded};
use crate::model::{Fault, Result, excerpt, listing};

/// The browser must be able to save it again.
const LARGEST_DRAFT: usize = 900_000;
/// A long header is repeated in the notes of every row.
const LARGEST_IMPORT: usize = 300 << 20;
const MOST_OWN_VALUES: usize = 500;

pub struct Conversion {
    /// `None` if the report has a problem.
    pub(super) rows: Option<Rows>,
    pub report: SheetReport,
}

/// A sheet's systems, and how they were read.
pub struct Rows {
    pub systems: Vec<SheetSystem>,
    /// The first is that of the rows that name none.
    pub releases: Vec<(Choices, Values)>,
    pub targets: Vec<Target>,
    /// Folded.
    pub headers: Vec<String>,
    /// The folded ids and titles of the rows that are hidden or unreadable. Their systems have not gone.
    pub unread_names: HashSet<String>,
    pub is_own_export: bool,
    pub source: String,
    pub memory: Memory,
    pub mistaken_targets: Vec<String>,
}

impl Rows {
    pub fn choices_of(&self, system: &SheetSystem) -> &Choices {
        &self.releases[system.release].0
    }
}

/// What the systems of one sheet are read with.
struct Converter<'a> {
    releases: &'a [(Choices, Values)],
    /// For each release, the cell of `schema_version` that names it.
    version_cells: Vec<String>,
    version_column: Option<usize>,
    /// Only our own export has one.
    revision_column: Option<usize>,
    own_values: OwnValues,
    warnings: Warnings,
    /// Of the drafts and their notes so far.
    size: usize,
}

impl Sheet {
    pub fn convert(&self, releases: Releases) -> Conversion {
        let mut report = self.description();
        let rows =
            self.rows(&mut report, releases).map_err(|problem| report.add_problem(problem)).ok();
        report.unreadable.sort_by_key(|unreadable| unreadable.row);
        if rows.as_ref().is_some_and(|rows| rows.systems.is_empty()) {
            for UnreadableRow { message, fix_hint, .. } in std::mem::take(&mut report.unreadable) {
                report.add_problem(Fault::bad_request(message).hint(fix_hint));
            }
        }
        Conversion { rows: rows.filter(|_| report.problems.is_empty()), report }
    }

    fn rows(&self, report: &mut SheetReport, releases: Releases) -> Result<Rows> {
        let Self { table, matching, source } = self;
        let categories = releases.0.values().flat_map(|choices| &choices.category_ids);
        let categories: Vec<_> = categories.map(String::as_str).collect();
        let columns =
            Columns::of(matching, &source.new_self_named_headers(table), table, &categories)?;
        report.columns = columns.matches();
        require_usable(&columns)?;
        let version_cells = releases.0.keys().cloned().collect();
        let with_values = |choices: Choices| {
            let values = Values::new(&choices, &columns, &matching.values, &source.memory.values)?;
            Ok((choices, values))
        };
        let releases: Vec<_> = releases.0.into_values().map(with_values).collect::<Result<_>>()?;
        let rows = select(&columns, &matching.conditions, report)?;
        report.rows = rows.len();
        if rows.is_empty() {
            let message = format!(
                "No row below the header, which is row {}, can be a system.",
                table.header_row
            );
            return Err(
                Fault::bad_request(message).hint("Give each system a row that is not hidden.")
            );
        }
        let missing = source.missing_headers(table, &report.columns);
        if !missing.is_empty() {
            report.add_remark(Remark::MissingColumns { headers: listing(missing) });
        }
        if columns.find(&Target::Status).is_none() {
            report.add_remark(Remark::NoStatus);
        }
        let mut converter = Converter {
            releases: &releases,
            version_cells,
            version_column: self.version_column(),
            revision_column: table
                .column("revision")
                .filter(|_| table.column("schema_version").is_some()),
            own_values: OwnValues::new(),
            warnings: Warnings::default(),
            size: 0,
        };
        let is_own_export = converter.revision_column.is_some();
        let systems = converter.systems(&columns, &rows, &mut report.unreadable)?;
        converter.warnings.report(&columns, &systems, report);
        report.values = converter.own_values.into_values().collect();
        report.values.sort_by(|a, b| {
            (b.count, a.row, &a.target, &a.cell).cmp(&(a.count, b.row, &b.target, &b.cell))
        });
        report.values.truncate(MOST_OWN_VALUES);
        Ok(Rows {
            systems,
            targets: columns.targets(),
            headers: table.headers.iter().map(|header| folded(header)).collect(),
            unread_names: unread_names(&columns, &report.unreadable),
            is_own_export,
            source: source.name.clone(),
            memory: source.next_memory(table, &report.columns, matching),
            mistaken_targets: source.mistaken_targets(&report.columns),
            releases,
        })
    }
}

impl Converter<'_> {
    fn systems<'a>(
        &mut self,
        columns: &'a Columns<'a>,
        rows: &[&'a TableRow],
        unreadable: &mut Vec<UnreadableRow>,
    ) -> Result<Vec<SheetSystem>> {
        for row in rows.iter().copied().chain(&columns.table.emptied_rows) {
            self.warnings.look_at(columns, row);
        }
        let (mut systems, is_own_export) = (Vec::new(), self.revision_column.is_some());
        let check = |row: &TableRow| places_in(columns, row, is_own_export).map(drop);
        for system in System::all(columns, rows) {
            let Some(system) = system.screen(check, unreadable) else { continue };
            match self.system(&system) {
                Ok(system) => systems.push(system),
                Err(fault) => unreadable.extend(
                    system.rows.iter().map(|row| UnreadableRow::new(row.number, fault.clone())),
                ),
            }
            if self.size > LARGEST_IMPORT {
                let message = "The drafts and their notes are over the limit of 300 MiB.";
                return Err(Fault::bad_request(message).hint("Split the sheet."));
            }
        }
        Ok(systems)
    }

    fn system(&mut self, system: &System<'_>) -> Result<SheetSystem> {
        let first = system.rows[0];
        let (row, version) = self.version_column.map_or((first, ""), |at| system.cell(at));
        let release =
            self.version_cells.iter().position(|cell| cell == version).ok_or_else(|| {
                let message = format!("The catalog has no release `{}`.", excerpt(version));
                let fault =
                    system.columns.fault(row, self.version_column.unwrap_or_default(), &message);
                fault.hint("Import that release, or name another version for all rows.")
            })?;
        require_name(system)?;
        let (choices, values) = &self.releases[release];
        let reading = Reading {
            system,
            choices,
            values,
            is_own_export: self.revision_column.is_some(),
            own_values: &mut self.own_values,
            warnings: &mut self.warnings,
            noted: BTreeSet::new(),
        };
        let (mut said, notes) = reading.finish()?;
        if !version.is_empty() {
            said.set(&Target::SchemaVersion, &*choices.version);
        }
        if let Some(number) = self.revision_column.and_then(|at| first.cell(at).parse().ok()) {
            said.set_revision(number);
        }
        let mut notes = Value::Object(notes).to_string();
        notes.shrink_to_fit();
        let size = said.draft(choices).to_json().len();
        self.size += size + notes.len();
        if size > LARGEST_DRAFT {
            return Err(title_fault(system, "Its disclosure would be over the limit of 900 kB.")
                .hint("Shorten its texts, or split its places over several ids."));
        }
        let rows = system.rows.iter().map(|row| row.number).collect();
        Ok(SheetSystem { rows, said, notes, release, is_partial: system.is_partial })
    }
}

fn require_usable(columns: &Columns<'_>) -> Result<()> {
    let table = columns.table;
    if columns.titles().next().is_none() {
        let headers = table.headers.iter().map(|it| excerpt(it)).collect::<Vec<_>>().join(", ");
        return Err(Fault::bad_request("No column is matched to the title.").hint(format!(
            "Match one to title.LANGUAGE, such as title.en, or set one title for a list of places. Row {} has: {headers}.",
            table.header_row
        )));
    }
    if columns.find(&Target::Latitude).is_some() != columns.find(&Target::Longitude).is_some() {
        let lacking =
            if columns.find(&Target::Latitude).is_none() { "latitude" } else { "longitude" };
        return Err(Fault::bad_request(format!(
            "Only one coordinate is matched, and no column to `{lacking}`."
        ))
        .hint("Match both, or neither. If its column has a new name, match that."));
    }
    Ok(())
}

/// The columns that a system is known by.
fn name_columns<'a>(columns: &'a Columns<'_>) -> impl Iterator<Item = usize> + 'a {
    columns.titles().map(|(_, at)| at).chain(columns.find(&Target::Id))
}

fn require_name(system: &System<'_>) -> Result<()> {
    if name_columns(system.columns).any(|at| !system.cell(at).1.is_empty()) {
        return Ok(());
    }
    Err(title_fault(system, "The row has neither a title nor an id.").hint(
        "If it is another place of the system above, give both rows one id. If it is no system, delete it.",
    ))
}

fn title_fault(system: &System<'_>, message: &str) -> Fault {
    let column = name_columns(system.columns).next().unwrap_or_default();
    system.columns.fault(system.rows[0], column, message)
}

fn unread_names(columns: &Columns<'_>, unreadable: &[UnreadableRow]) -> HashSet<String> {
    let numbers: HashSet<_> = unreadable.iter().map(|it| it.row).collect();
    let rows = columns.table.rows.iter().filter(|row| numbers.contains(&row.number));
    let cells = rows
        .chain(&columns.table.hidden_rows)
        .flat_map(|row| name_columns(columns).map(move |at| columns.cell(row, at)));
    cells.filter(|cell| !cell.is_empty()).map(folded).collect()
}
