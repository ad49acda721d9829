//! A sheet's file as a table, with its source and the matching that holds for it.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::matching::{Matching, Target};
use super::remark::Remark;
use super::report::{Header, SheetReport};
use super::selection::start_of;
use super::source::{Memory, Source};
use crate::catalog::{Choices, Session};
use crate::disclosure::role_of;
use crate::formats::sheet::{Expected, Table, folded};
use crate::formats::to_cell;
use crate::model::{Code, Fault, Result, excerpt, listing};

const MOST_RELEASES: usize = 20;
const MOST_LAYOUTS_TRIED: usize = 10;
const EXAMPLES: usize = 3;

pub struct Sheet {
    pub(super) table: Table,
    /// With what is remembered of the source.
    pub(super) matching: Matching,
    pub(super) source: Source,
}

/// By the cell of `schema_version`. The empty one is the release of the rows that name none.
pub struct Releases(pub(super) BTreeMap<String, Choices>);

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
                header_row: *header_row,
                worksheet: worksheet.as_deref(),
                ..Expected::default()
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
            encoding: matching.encoding.as_deref(),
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
        let mut table = table?;
        let source = Source::of(&table, &matching, sources)?;
        // A person has corrected the guess before. A file that is UTF-8 this time needs no guess.
        if let Some(encoding) = source.memory.encoding.as_deref()
            && matching.encoding.is_none()
            && table.decoding.is_some()
        {
            let header_row = Some(table.header_row);
            let expected = Expected { encoding: Some(encoding), header_row, ..Expected::default() };
            table = read_table(bytes, &expected).unwrap_or(table);
        }
        source.complete(&mut matching, &table);
        Ok(Self { table, matching, source })
    }

    /// Loads what the rows can name. A release that is not stored is reported later, with its row.
    pub fn releases(&self, session: &Session<'_>) -> Result<Releases> {
        let is_wanted = |id: &str| {
            let mut targets = self.matching.columns.iter().map(|column| column.target.trim());
            let is_matched = targets.any(|target| target.eq_ignore_ascii_case(id))
                || self.matching.set.iter().any(|set| set.has_target(id));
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

    pub(super) fn version_column(&self) -> Option<usize> {
        let name = Target::SchemaVersion.name();
        let header = match &self.matching.columns[..] {
            _ if self.matching.version.is_some() => return None,
            [] => &name,
            given => &given.iter().find(|it| it.target == name)?.header,
        };
        self.table.column(header)
    }

    pub(super) fn description(&self) -> SheetReport {
        let Table { headers, header_row, rows, title_rows, worksheets, .. } = &self.table;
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
            set: self.matching.set.clone(),
            conditions: self.matching.conditions.clone(),
            ..SheetReport::default()
        };
        if let Some(decoding) = self.table.decoding.as_ref().filter(|it| !it.words.is_empty()) {
            let (encoding, words) = (decoding.encoding.into(), decoding.words.join(", "));
            report.add_remark(Remark::Encoding { encoding, words });
        }
        if self.table.is_xls {
            report.add_remark(Remark::OldWorkbook);
        }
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

    /// The rows that were set aside, after a column with each one's number and one with the reason.
    pub fn set_aside_csv(&self, report: &SheetReport) -> Result<String> {
        let unreadable =
            report.unreadable.iter().map(|it| (it.row, format!("{} {}", it.message, it.fix_hint)));
        let skipped =
            report.skipped.iter().flat_map(|it| it.rows.iter().map(|row| (*row, it.explanation())));
        let reasons: HashMap<_, _> = unreadable.chain(skipped).collect();
        if reasons.is_empty() {
            return Ok(String::new());
        }
        // Without this mark, Excel reads the file in a legacy code page.
        let mut csv = csv::WriterBuilder::new().flexible(true).from_writer(Vec::from("\u{feff}"));
        let mut write = |start: [&str; 2], cells: &[String]| {
            let cells = start.into_iter().chain(cells.iter().map(String::as_str));
            csv.write_record(cells.map(to_cell)).map_err(Fault::internal)
        };
        write(["Row", "Why it was set aside"], &self.table.headers)?;
        for row in &self.table.rows {
            if let Some(reason) = reasons.get(&row.number) {
                let mut cells = row.cells.clone();
                cells.resize(cells.len().max(self.table.headers.len()), String::new());
                write([&row.number.to_string(), reason], &cells)?;
            }
        }
        String::from_utf8(csv.into_inner().map_err(Fault::internal)?).map_err(Fault::internal)
    }
}
