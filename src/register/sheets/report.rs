//! What an import of a sheet did, or would do.

use schemars::JsonSchema;
use serde::Serialize;

use super::matching::ColumnMatch;
use crate::disclosure::{Conflict, Document};
use crate::model::{Fault, absent_not_null};

const MOST_PROBLEMS: usize = 50;

#[derive(Default, Serialize, JsonSchema)]
pub struct SheetReport {
    /// The name under which the register remembers this sheet.
    pub source: String,
    pub is_new_source: bool,
    /// Of a workbook. The one that was read comes first.
    pub worksheets: Vec<String>,
    pub header_row: u64,
    /// The number of rows that are about a system.
    pub rows: usize,
    pub headers: Vec<Header>,
    /// The matches that were used, also if they were found by themselves.
    pub columns: Vec<ColumnMatch>,
    /// The first 500 of the sheet's own words that are not an id or a title of ours.
    pub values: Vec<OwnValue>,
    /// The first 50 faults. If there is one, nothing is stored.
    pub problems: Vec<Fault>,
    /// What was left out or assumed.
    pub remarks: Vec<String>,
    /// The same, each as a code with its values.
    pub coded_remarks: Vec<Remark>,
    /// The first three datachains.
    pub preview: Vec<Document>,
    pub created: usize,
    pub updated: usize,
    pub unchanged: usize,
    /// The rows that were set aside, because they might have taken another system's address.
    pub skipped: Vec<Skipped>,
    /// The systems in which the row and the register have changed one field in different ways.
    pub disputed: Vec<Disputed>,
    /// The systems whose rows the sheet no longer has.
    pub gone: Vec<GoneRow>,
    /// The unchanged rows whose disclosures the staff have deleted. They count as `unchanged` too.
    pub dismissed: Vec<u64>,
    /// The ids whose drafts hold no unpublished work of the staff, and raise no question.
    #[serde(skip)]
    pub as_in_sheet: Vec<String>,
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "SheetHeader")]
pub struct Header {
    pub name: String,
    /// The start of a few of its cells.
    pub examples: Vec<String>,
}

#[derive(Serialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct OwnValue {
    pub target: String,
    /// Empty for the empty cells of `status`.
    pub cell: String,
    /// What it has been matched to, if it has.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    /// The number of disclosures that have it.
    pub count: usize,
    /// Where it first stands.
    pub row: u64,
    pub header: String,
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "SkippedRow")]
pub struct Skipped {
    pub id: String,
    /// As the row has it.
    pub title: String,
    pub row: u64,
    pub reason: Doubt,
    /// The title of the disclosure that has `id`.
    pub other_title: String,
}

#[derive(Clone, Copy, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(rename = "RowDoubt")]
pub enum Doubt {
    IdOfAnotherSystem,
    Namesakes,
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "DisputedRow")]
pub struct Disputed {
    pub id: String,
    pub title: String,
    pub row: u64,
    /// In each, `ours` is the register's value, which stays, and `theirs` is the row's.
    pub conflicts: Vec<Conflict>,
}

#[derive(Serialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct GoneRow {
    pub id: String,
    pub title: String,
    /// The id of a new draft that may be the same system under another name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub maybe_now: Option<String>,
}

#[derive(Serialize, JsonSchema)]
#[serde(tag = "code", rename_all = "snake_case")]
#[schemars(rename = "SheetRemark")]
pub enum Remark {
    AboveHeader { row: u64, text: String, header_row: u64 },
    Footer { row: u64, text: String },
    OtherWorksheets { read: String, others: String },
    MissingColumns { headers: String },
    NoStatus,
    NoTitle { rows: String },
}

impl SheetReport {
    pub fn add_problem(&mut self, problem: Fault) {
        if self.problems.len() < MOST_PROBLEMS {
            self.problems.push(problem);
        }
    }

    pub fn add_remark(&mut self, remark: Remark) {
        self.remarks.push(match &remark {
            Remark::AboveHeader { row, text, header_row } => {
                format!("Row {row} (`{text}`) is left out, as it is above the column names in row {header_row}.")
            }
            Remark::Footer { row, text } => {
                format!("Row {row} (`{text}`) is left out, as it looks like a footnote or a total.")
            }
            Remark::OtherWorksheets { read, others } => format!("Only the worksheet `{read}` is read, and not: {others}."),
            Remark::MissingColumns { headers } => {
                format!("These columns were matched before, and are missing now: {headers}. What they said stays. If one has a new name, match that.")
            }
            Remark::NoStatus => "No column is matched to the status, so every new system counts as in use.".into(),
            Remark::NoTitle { rows } => format!("There is an id but no title in row {rows}."),
        });
        self.coded_remarks.push(remark);
    }
}
