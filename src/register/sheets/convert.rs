//! Reads a sheet, and turns its rows into drafts that are not stored yet.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use super::draft::{Drafting, OwnValues};
use super::matching::{ColumnMatch, Columns, Matching, Target};
use super::report::{Header, SheetReport};
use super::system::System;
use super::values::Values;
use crate::catalog::{Choices, Session};
use crate::disclosure::{Document, role_of};
use crate::formats::sheet::{Expected, Table, TableRow, folded};
use crate::model::{Code, Fault, Result, excerpt, listing};

/// The browser must be able to save it again.
const LARGEST_DRAFT: usize = 900_000;
/// A long header is repeated in the notes of every row.
const LARGEST_IMPORT: usize = 300 << 20;
const MOST_RELEASES: usize = 20;
const MOST_OWN_VALUES: usize = 500;
const EXAMPLES: usize = 3;
const TOTALS: [&str; 6] = ["total", "totals", "sum", "totaal", "summe", "gesamt"];

pub struct Sheet {
    table: Table,
    matching: Matching,
}

/// By the cell of `schema_version`. The empty one is the release of the rows that name none.
pub struct Releases(BTreeMap<String, Choices>);

pub struct Conversion {
    pub(super) drafts: Vec<SheetDraft>,
    pub report: SheetReport,
}

pub struct SheetDraft {
    /// The number of its first row.
    pub row: u64,
    pub datachain: Document,
    /// As JSON.
    pub notes: String,
}

impl Sheet {
    pub fn read(bytes: &[u8], matching: Matching) -> Result<Self> {
        let headers = matching.columns.iter().map(|it| it.header.as_str()).collect();
        let expected = Expected {
            headers,
            header_row: matching.header_row,
            worksheet: matching.worksheet.as_deref(),
        };
        let table = Table::read(bytes, &expected).map_err(|problem| {
            let line = problem
                .line
                .filter(|_| !problem.message.starts_with("row "))
                .map_or(String::new(), |it| format!("line {it}: "));
            Fault::bad_request(line + &problem.message).hint(problem.fix_hint)
        })?;
        Ok(Self { table, matching })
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

    pub fn convert(&self, releases: &Releases) -> Conversion {
        let mut conversion = Conversion { drafts: Vec::new(), report: self.description() };
        if let Err(problem) = self.convert_into(&mut conversion, releases) {
            conversion.report.add_problem(problem);
        }
        conversion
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
        let reason = format!("it is above the column names in row {header_row}");
        let mut remarks: Vec<_> = title_rows.iter().map(|row| left_out(row, &reason)).collect();
        if let [read, others @ ..] = &worksheets[..]
            && !others.is_empty()
        {
            remarks.push(format!(
                "Only the worksheet `{}` is read, and not: {}.",
                excerpt(read),
                listing(others.iter().map(|name| excerpt(name)))
            ));
        }
        let headers = headers.iter().enumerate().map(header).collect();
        SheetReport {
            worksheets: worksheets.clone(),
            header_row: *header_row,
            rows: rows.len(),
            headers,
            remarks,
            ..SheetReport::default()
        }
    }

    fn convert_into(
        &self,
        Conversion { drafts, report }: &mut Conversion,
        releases: &Releases,
    ) -> Result<()> {
        let categories: Vec<_> =
            releases.0.values().flat_map(|it| &it.category_ids).map(String::as_str).collect();
        let columns = Columns::of(&self.matching.columns, &self.table, &categories)?;
        report.columns = columns
            .0
            .iter()
            .map(|(target, at)| ColumnMatch {
                target: target.name(),
                header: self.table.headers[*at].clone(),
            })
            .collect();
        self.require_usable(&columns)?;
        let values = releases.0.iter().map(|(cell, choices)| {
            Ok((cell.as_str(), (choices, Values::new(choices, &columns, &self.matching.values)?)))
        });
        let by_version: BTreeMap<_, _> = values.collect::<Result<_>>()?;
        let (rows, footer) = self.table.rows.split_at(self.rows_before_footer(&columns));
        report.remarks.extend(
            footer.iter().take(50).map(|it| left_out(it, "it looks like a footnote or a total")),
        );
        report.rows = rows.len();
        if columns.find(&Target::Status).is_none() {
            report.remarks.push(
                "No column is matched to the status, so every system counts as in use.".into(),
            );
        }

        let (mut own_values, mut size, version_column) =
            (OwnValues::new(), 0, self.version_column());
        let is_own_export =
            ["schema_version", "revision"].iter().all(|it| self.table.column(it).is_some());
        for system in System::all(&self.table, rows, &columns) {
            let mut convert = || {
                let (row, version) =
                    version_column.map_or(Ok((system.rows[0], "")), |it| system.cell(it))?;
                let (choices, values) = by_version.get(version).ok_or_else(|| {
                    system
                        .fault(
                            row,
                            version_column.unwrap_or_default(),
                            &format!("The catalog has no release `{}`.", excerpt(version)),
                        )
                        .hint("Import that release, or name another version for all rows.")
                })?;
                let drafting = Drafting {
                    system: &system,
                    columns: &columns,
                    choices,
                    values,
                    is_own_export,
                    own_values: &mut own_values,
                    noted: BTreeSet::new(),
                };
                let (datachain, notes) = drafting.finish()?;
                let draft = SheetDraft {
                    row: system.rows[0].number,
                    datachain,
                    notes: Value::Object(notes).to_string(),
                };
                size += require_whole(&draft, &system, &columns)?;
                Ok(draft)
            };
            drafts.extend(convert().map_err(|problem| report.add_problem(problem)));
            if size > LARGEST_IMPORT {
                return Err(Fault::bad_request(
                    "The drafts and their notes are over the limit of 300 MiB.",
                )
                .hint("Split the sheet."));
            }
        }
        let untitled: Vec<_> = drafts
            .iter()
            .filter(|draft| draft.datachain.first_title().is_empty())
            .map(|it| it.row.to_string())
            .collect();
        if !untitled.is_empty() {
            report
                .remarks
                .push(format!("There is an id but no title in row {}.", listing(untitled)));
        }
        report.values = own_values.into_values().collect();
        report.values.sort_by(|a, b| {
            (b.count, a.row, &a.target, &a.cell).cmp(&(a.count, b.row, &b.target, &b.cell))
        });
        report.values.truncate(MOST_OWN_VALUES);
        Ok(())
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

fn left_out(row: &TableRow, reason: &str) -> String {
    let text = row.cells.iter().find(|it| !it.is_empty()).map_or("", String::as_str);
    format!("Row {} (`{}`) is left out, as {reason}.", row.number, excerpt(text))
}

/// Gives the draft's size.
fn require_whole(draft: &SheetDraft, system: &System<'_>, columns: &Columns) -> Result<usize> {
    let (datachain, row) = (&draft.datachain, system.rows[0]);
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
        Ok(size + draft.notes.len())
    } else {
        Err(system
            .fault(row, title_column, "Its disclosure would be over the limit of 900 kB.")
            .hint("Shorten its texts, or split its places over several ids."))
    }
}
