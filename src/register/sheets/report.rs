//! What an import of a sheet did, or would do.

use schemars::JsonSchema;
use serde::Serialize;

use super::matching::ColumnMatch;
use crate::disclosure::Document;
use crate::model::{Fault, absent_not_null};

const MOST_PROBLEMS: usize = 50;

#[derive(Default, Serialize, JsonSchema)]
pub struct SheetReport {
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
    /// The first three datachains.
    pub preview: Vec<Document>,
    pub created: usize,
    pub updated: usize,
    pub unchanged: usize,
    /// The rows that were not stored, because they would have replaced someone's work.
    pub skipped: Vec<Skipped>,
    /// The ids whose drafts are as the sheet has them.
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
}

impl SheetReport {
    pub fn add_problem(&mut self, problem: Fault) {
        if self.problems.len() < MOST_PROBLEMS {
            self.problems.push(problem);
        }
    }
}
