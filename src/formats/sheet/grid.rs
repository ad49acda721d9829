//! The filled rows of a sheet before its header is known, and the limits on their size.

use std::collections::BTreeMap;

use icu_normalizer::ComposingNormalizerBorrowed;

use super::marks::{Marks, NO_MARKS};
use crate::formats::Problem;

/// Of the file, and of the text in its cells.
pub const LARGEST_SHEET: usize = 100 << 20;
const MOST_ROWS: usize = 50_000;
pub const MOST_COLUMNS: usize = 500;
pub const MOST_CELLS: usize = 3_000_000;
/// In characters. A column's name is compared often, and repeated in the notes of every row.
pub const LONGEST_HEADER: usize = 2000;
/// A title above the header has at most this many rows.
pub const LONGEST_TITLE: usize = 50;

#[derive(Default)]
pub struct TableRow {
    /// As a spreadsheet shows it.
    pub number: u64,
    /// Trimmed. There may be fewer than the sheet has columns.
    pub cells: Vec<String>,
    /// By column, for the few cells that have any.
    pub marks: BTreeMap<usize, Marks>,
    pub is_hidden: bool,
    /// In a CSV file, it has more cells than the header, so some are in the wrong columns.
    pub is_too_wide: bool,
}

impl TableRow {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn marks(&self, column: usize) -> &Marks {
        self.marks.get(&column).unwrap_or(&NO_MARKS)
    }

    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|it| !it.is_empty()).count()
    }

    /// Whether each of these folded names is one of its cells.
    pub fn names(&self, wanted: &[String]) -> bool {
        let cells: Vec<_> =
            self.cells.iter().filter(|cell| fits_a_header(cell)).map(|cell| folded(cell)).collect();
        !wanted.is_empty() && wanted.iter().all(|it| cells.contains(it))
    }
}

/// Counts what has been read, so that a sheet past a limit is refused before it fills the memory.
#[derive(Default)]
pub struct Tally {
    rows: usize,
    cells: usize,
    bytes: usize,
}

impl Tally {
    pub fn add_row(&mut self) -> Result<(), Problem> {
        self.rows += 1;
        // The header and a title come on top.
        if self.rows > MOST_ROWS + LONGEST_TITLE { Err(too_many_rows()) } else { Ok(()) }
    }

    /// Each worksheet may have the most rows. Cells and bytes count for the whole workbook.
    pub fn next_worksheet(&mut self) {
        self.rows = 0;
    }

    pub fn add_cells(&mut self, cells: usize, bytes: usize) -> Result<(), Problem> {
        (self.cells, self.bytes) = (self.cells + cells, self.bytes + bytes);
        match self {
            Self { cells, .. } if *cells > MOST_CELLS => Err(over_limit("3,000,000 cells")),
            Self { bytes, .. } if *bytes > LARGEST_SHEET => Err(over_limit("100 MiB")),
            _ => Ok(()),
        }
    }
}

pub fn fits_a_header(cell: &str) -> bool {
    cell.chars().nth(LONGEST_HEADER).is_none()
}

pub fn require_few_rows(rows: usize) -> Result<(), Problem> {
    if rows > MOST_ROWS { Err(too_many_rows()) } else { Ok(()) }
}

fn too_many_rows() -> Problem {
    over_limit("50,000 rows")
}

pub fn over_limit(limit: &str) -> Problem {
    Problem::new(
        format!("The sheet is over the limit of {limit}."),
        "Split it, or delete what is not needed.",
    )
}

/// A cell's text is the same whichever program has saved it.
pub fn tidied(cell: &str) -> String {
    let text =
        cell.trim_matches(|c: char| c.is_whitespace() || ['\u{feff}', '\u{200b}'].contains(&c));
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into() }
}

/// With a space for each line break, as a name may be wrapped to fit its cell. Other white space is
/// the author's, such as the no-break space before a French colon.
pub fn one_line(text: &str) -> String {
    text.split(['\r', '\n'])
        .map(str::trim)
        .filter(|it| !it.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}

/// For comparing names, whatever their case, spacing and Unicode form.
pub fn folded(text: &str) -> String {
    let text = ComposingNormalizerBorrowed::new_nfkc().normalize(text);
    text.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}
