//! What an import has left out or assumed. The browser puts each in its own words.

use std::fmt;

use schemars::JsonSchema;
use serde::Serialize;

#[derive(Serialize, JsonSchema)]
#[serde(tag = "code", rename_all = "snake_case")]
#[schemars(rename = "SheetRemark")]
pub enum Remark {
    Encoding { encoding: String, words: String },
    OldWorkbook,
    OtherWorksheets { read: String, others: String },
    AboveHeader { row: u64, text: String, header_row: u64 },
    Heading { row: u64, text: String },
    Footer { row: u64, text: String },
    HiddenRows { count: usize, rows: String },
    Filtered { count: usize, conditions: String },
    MissingColumns { headers: String },
    OneFact { headers: String },
    NoStatus,
    NoTitle { rows: String },
    Cells { doubt: CellDoubt, header: String, count: usize, rows: String, text: String },
    AllPlacesNew { row: u64, title: String },
    Namesakes { count: usize, title: String, rows: String },
    Spellings { names: String, rows: String },
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum CellDoubt {
    HiddenColumn,
    StruckWords,
    NoResult,
    ErrorCode,
    Link,
    NoContact,
    PostalAddress,
    ZeroPoint,
    SwappedPoint,
    FarPoint,
}

impl CellDoubt {
    /// `text` is that of the first such cell.
    fn explanation(self, text: &str) -> String {
        match self {
            Self::HiddenColumn => "This column is hidden, but it is matched, so it becomes public.".into(),
            Self::StruckWords => "Words that are struck through are left out.".into(),
            Self::NoResult => "The file does not hold the result of this formula, so the cell is not read. Open the file in a spreadsheet, and save it again.".into(),
            Self::ErrorCode => format!("`{text}` is a spreadsheet's error code, so the cell is not read. Type its text again, or empty it."),
            Self::Link => format!("The address of a link becomes public too, such as `{text}`."),
            Self::NoContact => format!("`{text}` is no way to get in touch, so it is kept only in the notes."),
            Self::PostalAddress => format!("`{text}` is not just an email address, a web address or a phone number, so it is shown as a postal address."),
            Self::ZeroPoint => "Coordinates of 0, 0 are taken to mean that they are not known.".into(),
            Self::SwappedPoint => format!("The point {text} is far from the others, and its two numbers may be swapped. Check it."),
            Self::FarPoint => format!("The point {text} is far from the others. Check it."),
        }
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&match self {
            Self::Encoding { encoding, words } => {
                format!("The file is read as {encoding}, which gives words such as: {words}. If those look wrong, name another encoding.")
            }
            Self::OldWorkbook => "In an .xls file, number formats, links, struck words and hidden rows cannot be seen. If it has any, save it as .xlsx.".into(),
            Self::OtherWorksheets { read, others } => format!("Only the worksheet `{read}` is read, and not: {others}."),
            Self::AboveHeader { row, text, header_row } => {
                format!("Row {row} (`{text}`) is left out, as it is above the column names in row {header_row}.")
            }
            Self::Heading { row, text } => format!("Row {row} (`{text}`) is left out, as it looks like a heading."),
            Self::Footer { row, text } => {
                format!("Row {row} (`{text}`) is left out, as it looks like a footnote or a total.")
            }
            Self::HiddenRows { count, rows } => {
                format!("Hidden rows are left out ({count}): row {rows}. To import them, show them, or clear the spreadsheet's filter.")
            }
            Self::Filtered { count, conditions } => format!("Only the rows with {conditions} are kept. That leaves out {count}."),
            Self::MissingColumns { headers } => {
                format!("These columns were matched before, and are missing now: {headers}. What they said stays. If one has a new name, match that.")
            }
            Self::OneFact { headers } => format!("These columns are read as one fact in several languages: {headers}."),
            Self::NoStatus => "No column is matched to the status, so every new system counts as in use.".into(),
            Self::NoTitle { rows } => format!("There is an id but no title in row {rows}."),
            Self::Cells { doubt, header, count, rows, text } => {
                let all = if *count > 1 { format!(" ({count} rows)") } else { String::new() };
                format!("row {rows}{all}, column `{header}`: {}", doubt.explanation(text))
            }
            Self::AllPlacesNew { row, title } => {
                format!("row {row}: `{title}` keeps none of its earlier places. If this is another system, delete the draft, or import the earlier file again.")
            }
            Self::Namesakes { count, title, rows } => {
                format!("{count} rows have the same title and organization as another, such as `{title}` in row {rows}. Each is a disclosure of its own. If they are years or places of one system, keep only some rows, or give them one id.")
            }
            Self::Spellings { names, rows } => {
                format!("One organization seems to be spelt in several ways, in row {rows}: {names}. The public would see each as another. Spell them alike.")
            }
        })
    }
}
