//! Reads a sheet, and finds what each of its systems says. Nothing is stored yet.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use super::matching::{ColumnMatch, Columns, Matching, Target};
use super::reading::{OwnValues, Reading};
use super::report::{Header, Remark, SheetReport};
use super::said::Said;
use super::source::{Memory, Source};
use super::system::System;
use super::values::Values;
use crate::catalog::{Choices, Session};
use crate::disclosure::role_of;
use crate::formats::sheet::{Expected, Table, TableRow, folded};
use crate::model::{Code, Fault, Result, excerpt, listing};

/// The browser must be able to save it again.
const LARGEST_DRAFT: usize = 900_000;
/// A long header is repeated in the notes of every row.
const LARGEST_IMPORT: usize = 300 << 20;
const MOST_RELEASES: usize = 20;
const MOST_LAYOUTS_TRIED: usize = 10;
const MOST_OWN_VALUES: usize = 500;
const EXAMPLES: usize = 3;
const TOTALS: [&str; 6] = ["total", "totals", "sum", "totaal", "summe", "gesamt"];

pub struct Sheet {
    table: Table,
    /// With the columns that are remembered of the source.
    matching: Matching,
    source: Source,
}

/// By the cell of `schema_version`. The empty one is the release of the rows that name none.
pub struct Releases(BTreeMap<String, Choices>);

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
    pub columns: Columns,
    /// Folded.
    pub headers: Vec<String>,
    pub is_own_export: bool,
    pub source: String,
    pub memory: Memory,
    pub mistaken_targets: Vec<String>,
}

pub struct SheetSystem {
    /// The number of its first row.
    pub row: u64,
    pub said: Said,
    /// As JSON.
    pub notes: String,
    /// Its place in `Rows::releases`.
    pub release: usize,
}

impl Rows {
    pub fn choices_of(&self, system: &SheetSystem) -> &Choices {
        &self.releases[system.release].0
    }
}

fn read_table(bytes: &[u8], expected: &Expected<'_>) -> Result<Table> {
    Table::read(bytes, expected).map_err(|problem| {
        let line = problem.line.filter(|_| !problem.message.starts_with("row "));
        let line = line.map_or(String::new(), |number| format!("line {number}: "));
        Fault::bad_request(line + &problem.message).hint(problem.fix_hint)
    })
}

/// The table at the worksheet or the header row that a person chose for a source before, if that
/// differs from what was found by itself.
fn table_as_before(bytes: &[u8], found: Option<&Table>, sources: &[&Source]) -> Option<Table> {
    let other_worksheets = found.and_then(|table| table.worksheets.get(1..)).unwrap_or_default();
    let is_elsewhere = |Memory { worksheet, header_row, .. }: &Memory| {
        header_row.is_some()
            || worksheet.as_ref().is_some_and(|name| other_worksheets.contains(name))
    };
    sources.iter().filter(|source| is_elsewhere(&source.memory)).take(MOST_LAYOUTS_TRIED).find_map(
        |source| {
            let Memory { worksheet, header_row, .. } = &source.memory;
            let expected = Expected {
                headers: Vec::new(),
                header_row: *header_row,
                worksheet: worksheet.as_deref(),
            };
            read_table(bytes, &expected).ok().filter(|table| source.likeness(table).is_some())
        },
    )
}

impl Sheet {
    pub fn read(bytes: &[u8], mut matching: Matching, sources: &[Source]) -> Result<Self> {
        let expected = Expected {
            headers: matching.columns.iter().map(|column| column.header.as_str()).collect(),
            header_row: matching.header_row,
            worksheet: matching.worksheet.as_deref(),
        };
        let mut table = read_table(bytes, &expected);
        if matching.columns.is_empty()
            && matching.header_row.is_none()
            && matching.worksheet.is_none()
        {
            let is_meant = |source: &&Source| {
                matching.source.as_ref().is_none_or(|name| folded(name) == folded(&source.name))
            };
            let meant: Vec<_> = sources.iter().filter(is_meant).collect();
            let is_known =
                |table: &Table| meant.iter().any(|source| source.likeness(table).is_some());
            if !table.as_ref().is_ok_and(is_known) {
                table = table_as_before(bytes, table.as_ref().ok(), &meant).map_or(table, Ok);
            }
        }
        let table = table?;
        let source = Source::of(&table, &matching, sources)?;
        matching.columns = source.columns_for(&table, &matching.columns);
        Ok(Self { table, matching, source })
    }

    /// Loads what the rows can name. A release that is not stored is reported later, with its row.
    pub fn releases(&self, session: &Session<'_>) -> Result<Releases> {
        let is_wanted = |id: &str| {
            let mut targets = self.matching.columns.iter().map(|column| column.target.trim());
            let is_matched = targets.any(|target| target.eq_ignore_ascii_case(id));
            is_matched || self.table.column(id).is_some() || role_of(id) == "accountable"
        };
        let default = session.choices(self.matching.version.as_deref(), is_wanted)?;
        let mut releases = BTreeMap::from([(String::new(), default)]);
        let named: BTreeSet<_> = match self.version_column() {
            Some(column) => self.table.rows.iter().map(|row| row.cell(column)).collect(),
            None => BTreeSet::new(),
        };
        for version in named.into_iter().filter(|cell| !cell.is_empty()).take(MOST_RELEASES) {
            match session.choices(Some(version), is_wanted) {
                Err(fault) if matches!(fault.code, Code::NotFound | Code::BadRequest) => {}
                choices => drop(releases.insert(version.into(), choices?)),
            }
        }
        Ok(Releases(releases))
    }

    fn version_column(&self) -> Option<usize> {
        let name = Target::SchemaVersion.name();
        let header = match &self.matching.columns[..] {
            _ if self.matching.version.is_some() => return None,
            [] => &name,
            given => &given.iter().find(|it| it.target == name)?.header,
        };
        self.table.column(header)
    }

    pub fn convert(&self, releases: Releases) -> Conversion {
        let mut report = self.description();
        let rows =
            self.rows(&mut report, releases).map_err(|problem| report.add_problem(problem)).ok();
        Conversion { rows: rows.filter(|_| report.problems.is_empty()), report }
    }

    fn description(&self) -> SheetReport {
        let Table { headers, header_row, rows, title_rows, worksheets } = &self.table;
        let header = |(at, name): (usize, &String)| {
            let mut examples = Vec::new();
            for cell in rows.iter().take(200).map(|row| excerpt(row.cell(at))) {
                if !cell.is_empty() && examples.len() < EXAMPLES && !examples.contains(&cell) {
                    examples.push(cell);
                }
            }
            Header { name: name.clone(), examples }
        };
        let mut report = SheetReport {
            source: self.source.name.clone(),
            is_new_source: self.source.is_new,
            worksheets: worksheets.clone(),
            header_row: *header_row,
            rows: rows.len(),
            headers: headers.iter().enumerate().map(header).collect(),
            ..SheetReport::default()
        };
        for row in title_rows {
            report.add_remark(Remark::AboveHeader {
                row: row.number,
                text: start_of(row),
                header_row: *header_row,
            });
        }
        if let [read, others @ ..] = &worksheets[..]
            && !others.is_empty()
        {
            report.add_remark(Remark::OtherWorksheets {
                read: excerpt(read),
                others: listing(others),
            });
        }
        report
    }

    fn rows(&self, report: &mut SheetReport, releases: Releases) -> Result<Rows> {
        let categories: Vec<_> = releases
            .0
            .values()
            .flat_map(|choices| &choices.category_ids)
            .map(String::as_str)
            .collect();
        let self_named = self.source.new_self_named_headers(&self.table);
        let columns = Columns::of(&self.matching.columns, &self_named, &self.table, &categories)?;
        let matched = |(target, at): &(Target, usize)| ColumnMatch {
            target: target.name(),
            header: self.table.headers[*at].clone(),
        };
        report.columns = columns.0.iter().map(matched).collect();
        self.require_usable(&columns)?;
        let version_cells: Vec<_> = releases.0.keys().cloned().collect();
        let with_values = |choices: Choices| {
            let values =
                Values::new(&choices, &columns, &self.matching.values, &self.source.memory.values)?;
            Ok((choices, values))
        };
        let releases: Vec<_> = releases.0.into_values().map(with_values).collect::<Result<_>>()?;
        let (rows, footer) = self.table.rows.split_at(self.rows_before_footer(&columns));
        for row in footer.iter().take(50) {
            report.add_remark(Remark::Footer { row: row.number, text: start_of(row) });
        }
        report.rows = rows.len();
        let missing = self.source.missing_headers(&self.table, &report.columns);
        if !missing.is_empty() {
            report.add_remark(Remark::MissingColumns { headers: listing(missing) });
        }
        if columns.find(&Target::Status).is_none() {
            report.add_remark(Remark::NoStatus);
        }

        let (mut systems, mut own_values, mut size) = (Vec::new(), OwnValues::new(), 0);
        let version_column = self.version_column();
        let revision_column =
            self.table.column("revision").filter(|_| self.table.column("schema_version").is_some());
        for system in System::all(&self.table, rows, &columns) {
            let mut convert = || {
                let (row, version) =
                    version_column.map_or(Ok((system.rows[0], "")), |at| system.cell(at))?;
                let release =
                    version_cells.iter().position(|cell| cell == version).ok_or_else(|| {
                        let message = format!("The catalog has no release `{}`.", excerpt(version));
                        system
                            .fault(row, version_column.unwrap_or_default(), &message)
                            .hint("Import that release, or name another version for all rows.")
                    })?;
                let (choices, values) = &releases[release];
                let reading = Reading {
                    system: &system,
                    columns: &columns,
                    choices,
                    values,
                    is_own_export: revision_column.is_some(),
                    own_values: &mut own_values,
                    noted: BTreeSet::new(),
                };
                let (mut said, notes) = reading.finish()?;
                if !version.is_empty() {
                    said.set(&Target::SchemaVersion, &*choices.version);
                }
                if let Some(number) =
                    revision_column.and_then(|at| system.rows[0].cell(at).parse().ok())
                {
                    said.set_revision(number);
                }
                let notes = Value::Object(notes).to_string();
                size += require_whole(&said, choices, &system, &columns)? + notes.len();
                Ok(SheetSystem { row: system.rows[0].number, said, notes, release })
            };
            systems.extend(convert().map_err(|problem| report.add_problem(problem)));
            if size > LARGEST_IMPORT {
                return Err(Fault::bad_request(
                    "The drafts and their notes are over the limit of 300 MiB.",
                )
                .hint("Split the sheet."));
            }
        }
        let mut untitled =
            systems.iter().filter(|system| system.said.first_title().is_empty()).peekable();
        if untitled.peek().is_some() {
            report.add_remark(Remark::NoTitle {
                rows: listing(untitled.map(|system| system.row.to_string())),
            });
        }
        report.values = own_values.into_values().collect();
        report.values.sort_by(|a, b| {
            (b.count, a.row, &a.target, &a.cell).cmp(&(a.count, b.row, &b.target, &b.cell))
        });
        report.values.truncate(MOST_OWN_VALUES);
        Ok(Rows {
            systems,
            releases,
            columns,
            headers: self.table.headers.iter().map(|header| folded(header)).collect(),
            is_own_export: revision_column.is_some(),
            source: self.source.name.clone(),
            memory: self.source.next_memory(&self.table, &report.columns, &self.matching),
            mistaken_targets: self.source.mistaken_targets(&report.columns),
        })
    }

    fn require_usable(&self, columns: &Columns) -> Result<()> {
        if columns.first_language().is_none() {
            let headers =
                self.table.headers.iter().map(|it| excerpt(it)).collect::<Vec<_>>().join(", ");
            return Err(Fault::bad_request("No column is matched to the title.").hint(format!(
                "Match one to title.LANGUAGE, such as title.en. Row {} has: {headers}.",
                self.table.header_row
            )));
        }
        if columns.find(&Target::Latitude).is_some() != columns.find(&Target::Longitude).is_some() {
            return Err(Fault::bad_request("Only one of latitude and longitude is matched.")
                .hint("Match both, or neither."));
        }
        if self.table.rows.is_empty() {
            Err(Fault::bad_request(format!(
                "There is no row below the header, which is row {}.",
                self.table.header_row
            ))
            .hint("Give each system a row."))
        } else {
            Ok(())
        }
    }

    /// A footnote is a phrase alone in the first column. Where that column has the titles, it could be a
    /// system's name, so it must also follow an empty row and read like a sentence.
    fn rows_before_footer(&self, columns: &Columns) -> usize {
        let (rows, has_titles) =
            (&self.table.rows, columns.0.iter().any(|it| matches!(it, (Target::Title(_), 0))));
        let is_total = |row: &TableRow| TOTALS.contains(&folded(row.cell(0)).trim_end_matches(':'));
        let is_phrase = |row: &TableRow| {
            self.table.headers.len() > 1 && row.filled() == 1 && row.cell(0).contains(' ')
        };
        let is_sentence =
            |text: &str| text.contains(':') || text.ends_with('.') || text.split(' ').count() > 5;
        let start = rows
            .iter()
            .rposition(|it| !is_phrase(it) && !is_total(it))
            .map_or(rows.len(), |at| at + 1);
        let begins_it = |at: &usize| {
            let row = &rows[*at];
            !has_titles
                || is_total(row)
                || (row.number > rows[at - 1].number + 1 && is_sentence(row.cell(0)))
        };
        (start..rows.len()).find(begins_it).unwrap_or(rows.len())
    }
}

fn start_of(row: &TableRow) -> String {
    excerpt(row.cells.iter().find(|cell| !cell.is_empty()).map_or("", String::as_str))
}

/// Gives the size of the system's draft.
fn require_whole(
    said: &Said,
    choices: &Choices,
    system: &System<'_>,
    columns: &Columns,
) -> Result<usize> {
    let (datachain, row) = (said.draft(choices), system.rows[0]);
    let title_column = columns
        .first_language()
        .and_then(|it| columns.find(&Target::Title(it.into())))
        .unwrap_or_default();
    if datachain.id().is_empty() && datachain.first_title().is_empty() {
        return Err(system.fault(row, title_column, "The row has neither a title nor an id.")
            .hint("If it is another place of the system above, give both rows one id. If it is no system, delete it."));
    }
    let size = datachain.to_json().len();
    if size <= LARGEST_DRAFT {
        Ok(size)
    } else {
        Err(system
            .fault(row, title_column, "Its disclosure would be over the limit of 900 kB.")
            .hint("Shorten its texts, or split its places over several ids."))
    }
}
