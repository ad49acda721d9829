//! A CSV file or a worksheet as a table: finds its header, and names its columns.

use std::collections::HashMap;

use super::csv_quotes::column_letters;
use super::csv_table;
use super::grid::{
    LARGEST_SHEET, LONGEST_TITLE, MOST_COLUMNS, TableRow, fits_a_header, folded, one_line,
    over_limit, require_few_rows,
};
use super::workbook::worksheet_in;
use crate::formats::Problem;

/// What the reader knows of a sheet beforehand.
pub struct Expected<'a> {
    /// Names that its header has.
    pub headers: Vec<&'a str>,
    pub header_row: Option<u64>,
    pub worksheet: Option<&'a str>,
}

pub struct Table {
    /// Each is distinct. A column with no name, or with that of another, gets its letter.
    pub headers: Vec<String>,
    pub header_row: u64,
    /// Those below the header that are not empty.
    pub rows: Vec<TableRow>,
    /// The filled rows above the header.
    pub title_rows: Vec<TableRow>,
    /// Of a workbook. The one that was read comes first.
    pub worksheets: Vec<String>,
}

impl Table {
    pub fn read(bytes: &[u8], expected: &Expected<'_>) -> Result<Self, Problem> {
        let wanted: Vec<_> = expected.headers.iter().map(|it| folded(it)).collect();
        match bytes {
            _ if bytes.len() > LARGEST_SHEET => Err(over_limit("100 MiB")),
            [0xd0, 0xcf, 0x11, 0xe0, ..] => Err(Problem::new(
                "This is a workbook in the old .xls format, or one with a password.",
                "Save it as .xlsx without a password, or as CSV UTF-8.",
            )),
            [b'P', b'K', 3, 4, ..] => {
                let (rows, worksheets) = worksheet_in(bytes, expected.worksheet, &wanted)?;
                Ok(Self { worksheets, ..Self::of(rows, expected.header_row, &wanted, false)? })
            }
            _ => Self::of(csv_table::read(bytes, &wanted)?, expected.header_row, &wanted, true),
        }
    }

    fn of(
        mut rows: Vec<TableRow>,
        header_row: Option<u64>,
        wanted: &[String],
        is_csv: bool,
    ) -> Result<Self, Problem> {
        let at = match header_row {
            Some(number) => rows.iter().position(|it| it.number == number),
            None => find_header(&rows[..rows.len().min(LONGEST_TITLE)], wanted),
        };
        let at = at.ok_or_else(|| {
            Problem::new(
                "The sheet, or the row that was named as its header, is empty.",
                "Give it a row that names the columns, and a row for each system.",
            )
        })?;
        let title_rows = rows.drain(..at).collect();
        let header = rows.remove(0);
        // A long sheet may repeat its header.
        rows.retain(|row| row.filled() > 0 && row.cells != header.cells);
        require_few_rows(rows.len())?;
        if is_csv {
            require_no_stray_delimiter(&header, &rows)?;
        }
        let filled_width =
            |row: &TableRow| row.cells.iter().rposition(|it| !it.is_empty()).map_or(0, |at| at + 1);
        let width = rows.iter().chain([&header]).map(filled_width).max().unwrap_or(0);
        if width > MOST_COLUMNS {
            return Err(over_limit("500 columns"));
        }
        require_modest_header(&header, &rows)?;
        Ok(Self {
            headers: names(&header, width),
            header_row: header.number,
            rows,
            title_rows,
            worksheets: Vec::new(),
        })
    }

    pub fn column(&self, header: &str) -> Option<usize> {
        let wanted = folded(header);
        self.headers.iter().position(|it| folded(it) == wanted)
    }
}

/// The first row with the wanted names, or else the first that is about as full as the fullest.
fn find_header(first: &[TableRow], wanted: &[String]) -> Option<usize> {
    let fullest = first.iter().map(TableRow::filled).max()?;
    first
        .iter()
        .position(|it| it.names(wanted))
        .or(first.iter().position(|it| it.filled() >= fullest - fullest / 4))
}

/// A cell that is kept in the notes has its column's name beside it, so the name counts for each.
fn require_modest_header(header: &TableRow, rows: &[TableRow]) -> Result<(), Problem> {
    if let Some(column) = header.cells.iter().position(|name| !fits_a_header(name)) {
        return Err(Problem::new(
            format!(
                "row {}: The name of column {} is over the limit of 2,000 characters.",
                header.number,
                column_letters(column)
            ),
            "Shorten it, or name the row that has the columns' names.",
        ));
    }
    let cells = rows.iter().flat_map(|row| row.cells.iter().zip(&header.cells));
    let names: usize = cells.filter(|(cell, _)| !cell.is_empty()).map(|(_, name)| name.len()).sum();
    if names > LARGEST_SHEET {
        return Err(Problem::new(
            "The columns' names, counted once for each filled cell, are over the limit of 100 MiB.",
            "Shorten the names, or split the sheet.",
        ));
    }
    Ok(())
}

/// A delimiter in a text without quotes pushes the later cells into the wrong columns.
fn require_no_stray_delimiter(header: &TableRow, rows: &[TableRow]) -> Result<(), Problem> {
    let width = header.cells.len();
    let all_end_in_a_delimiter =
        rows.iter().all(|it| it.cells.len() == width + 1 && it.cell(width).is_empty());
    match rows.iter().find(|it| it.cells.len() > width).filter(|_| !all_end_in_a_delimiter) {
        None => Ok(()),
        Some(row) => Err(Problem::new(
            format!(
                "row {}: It has {} cells, and the header only {width}, so it goes on into column {}.",
                row.number,
                row.cells.len(),
                column_letters(width)
            ),
            "Put quotes around a text that has a comma or a semicolon in it, or give that column a name.",
        )),
    }
}

fn names(header: &TableRow, width: usize) -> Vec<String> {
    let mut uses = HashMap::new();
    header.cells.iter().for_each(|it| *uses.entry(folded(it)).or_insert(0) += 1);
    let name = |column| match one_line(header.cell(column)) {
        name if name.is_empty() => format!("(column {})", column_letters(column)),
        name if uses[&folded(&name)] > 1 => format!("{name} (column {})", column_letters(column)),
        name => name,
    };
    (0..width).map(name).collect()
}
