//! What an import of a sheet did, or would do.

use schemars::JsonSchema;
use serde::Serialize;

use super::matching::{ColumnMatch, Condition, SetValue};
use super::remark::Remark;
use crate::disclosure::{Conflict, Document};
use crate::model::{Fault, absent_not_null, excerpt};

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
    /// The values for all rows that were used, also if they were remembered.
    pub set: Vec<SetValue>,
    /// The same, of the conditions on rows.
    #[serde(rename = "where")]
    pub conditions: Vec<Condition>,
    /// The first 500 of the sheet's own words that are not an id or a title of ours.
    pub values: Vec<OwnValue>,
    /// The first 50 faults of the sheet as a whole. If there is one, nothing is stored.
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
    /// The rows that were set aside, because they cannot be read.
    pub unreadable: Vec<UnreadableRow>,
    /// Both kinds of rows as a CSV file, each with its reason. Empty if there are none.
    pub set_aside_csv: String,
    /// The systems in which the row and the register have changed one field in different ways.
    pub disputed: Vec<Disputed>,
    /// The systems whose rows the sheet no longer has.
    pub gone: Vec<GoneRow>,
    /// The unchanged rows whose disclosures the staff have deleted. They count as `unchanged` too.
    pub dismissed: Vec<u64>,
    /// The ids whose drafts hold no unpublished work of the staff, and raise no question.
    #[serde(skip)]
    pub as_in_sheet: Vec<String>,
    /// The ids of the sheet's other systems. No command publishes those.
    #[serde(skip)]
    pub held_back: Vec<String>,
}

#[derive(Serialize, JsonSchema)]
pub struct UnreadableRow {
    pub row: u64,
    /// It names the row and the column.
    pub message: String,
    pub fix_hint: String,
}

impl UnreadableRow {
    pub fn new(row: u64, Fault { message, fix_hint, .. }: Fault) -> Self {
        Self { row, message, fix_hint: fix_hint.unwrap_or_default() }
    }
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
    /// With those of its other places.
    #[serde(skip)]
    pub rows: Vec<u64>,
}

impl Skipped {
    pub fn explanation(&self) -> String {
        let [title, id, other] = [&self.title, &self.id, &self.other_title].map(|it| excerpt(it));
        match self.reason {
            Doubt::IdOfAnotherSystem => format!(
                "`{title}` has the id `{id}`, which belongs to `{other}`. If it is another system, give the row an id \
                 that is not in use. If it is the same, first change its title in the register."
            ),
            Doubt::Namesakes => format!(
                "`{title}` cannot be told from others with the same title and organization, such as `{id}`. Add a column \
                 with each one's id in the register, or with a new id, and match it to `id`."
            ),
        }
    }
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

impl SheetReport {
    pub fn add_problem(&mut self, problem: Fault) {
        if self.problems.len() < MOST_PROBLEMS {
            self.problems.push(problem);
        }
    }

    pub fn add_remark(&mut self, remark: Remark) {
        self.remarks.push(remark.to_string());
        self.coded_remarks.push(remark);
    }
}
