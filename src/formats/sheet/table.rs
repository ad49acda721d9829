//! A CSV file or a worksheet as a table with named columns.

use super::csv_quotes::column_letters;
use super::encoding::{Decoding, decode_csv};
use super::grid::{
    LARGEST_SHEET, MOST_COLUMNS, TableRow, fits_a_header, folded, over_limit, require_few_rows,
};
use super::header::BETWEEN_LEVELS;
use super::workbook::Workbook;
use super::{csv_table, header};
use crate::formats::Problem;

/// What the reader knows of a sheet beforehand.
#[derive(Default)]
pub struct Expected<'a> {
    /// Names that its header has.
    pub headers: Vec<&'a str>,
    pub header_row: Option<u64>,
    pub worksheet: Option<&'a str>,
    /// Of a CSV file.
    pub encoding: Option<&'a str>,
}

#[derive(Default)]
pub struct Table {
    /// Each is distinct. A column with no name, or with that of another, gets its letter.
    pub headers: Vec<String>,
    pub header_row: u64,
    /// Those below the header that show something.
    pub rows: Vec<TableRow>,
    /// The filled rows above the header.
    pub title_rows: Vec<TableRow>,
    pub hidden_rows: Vec<TableRow>,
    /// Those that have nothing but struck words, or formulas without a result.
    pub emptied_rows: Vec<TableRow>,
    /// Of a workbook. The one that was read comes first.
    pub worksheets: Vec<String>,
    /// Of an `.xls` file, only the values and the merged cells can be read.
    pub is_xls: bool,
    pub decoding: Option<Decoding>,
}

impl Table {
    pub fn read(bytes: &[u8], expected: &Expected<'_>) -> Result<Self, Problem> {
        let wanted: Vec<_> = expected.headers.iter().map(|it| folded(it)).collect();
        if bytes.len() > LARGEST_SHEET {
            return Err(over_limit("100 MiB"));
        }
        if let Some(workbook) = Workbook::open(bytes)? {
            let is_xls = matches!(workbook, Workbook::Xls(_));
            let (rows, worksheets) = workbook.choose(expected.worksheet, &wanted)?;
            let table = Self::of(rows, expected.header_row, &wanted, false)?;
            return Ok(Self { worksheets, is_xls, ..table });
        }
        let (text, decoding) = decode_csv(bytes, expected.encoding)?;
        let rows = csv_table::read(text, &wanted)?;
        Ok(Self { decoding, ..Self::of(rows, expected.header_row, &wanted, true)? })
    }

    fn of(
        mut rows: Vec<TableRow>,
        header_row: Option<u64>,
        wanted: &[String],
        is_csv: bool,
    ) -> Result<Self, Problem> {
        let found = header::find(&rows, header_row, wanted).ok_or_else(|| {
            Problem::new(
                "The sheet, or the row that was named as its header, is empty.",
                "Give it a row that names the columns, and a row for each system.",
            )
        })?;
        let levels: Vec<_> = rows.drain(found.clone()).collect();
        let title_rows = rows.drain(..found.start).filter(|row| row.filled() > 0).collect();
        let header = header::joined(&levels);
        // A long sheet may repeat its header.
        rows.retain(|row| levels.iter().all(|level| level.cells != row.cells));
        let hidden_rows = rows.extract_if(.., |row| row.is_hidden).collect();
        let emptied_rows = rows.extract_if(.., |row| row.filled() == 0).collect();
        require_few_rows(rows.len())?;
        if is_csv {
            mark_stray_delimiters(&header, &mut rows);
        }
        let filled_width =
            |row: &TableRow| row.cells.iter().rposition(|it| !it.is_empty()).map_or(0, |at| at + 1);
        let fitting = rows.iter().filter(|row| !row.is_too_wide);
        let width = fitting.chain([&header]).map(filled_width).max().unwrap_or(0);
        if width > MOST_COLUMNS {
            return Err(over_limit("500 columns"));
        }
        require_modest_header(&header, &rows)?;
        Ok(Self {
            headers: header::names(&header, width),
            header_row: header.number,
            rows,
            title_rows,
            hidden_rows,
            emptied_rows,
            ..Self::default()
        })
    }

    pub fn column(&self, header: &str) -> Option<usize> {
        let wanted = folded(header);
        self.headers.iter().position(|it| folded(it) == wanted)
    }

    /// As `column`. Under a header of several rows, the lowest name is enough if no other column has it.
    pub fn column_meant_by(&self, header: &str) -> Option<usize> {
        let ending = format!("{BETWEEN_LEVELS}{}", folded(header));
        self.column(header).or_else(|| {
            let mut found =
                (0..self.headers.len()).filter(|at| folded(&self.headers[*at]).ends_with(&ending));
            found.next().filter(|_| found.next().is_none())
        })
    }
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
fn mark_stray_delimiters(header: &TableRow, rows: &mut [TableRow]) {
    let width = header.cells.len();
    let all_end_in_a_delimiter =
        rows.iter().all(|it| it.cells.len() == width + 1 && it.cell(width).is_empty());
    for row in rows.iter_mut().filter(|_| !all_end_in_a_delimiter) {
        row.is_too_wide = row.cells.len() > width;
    }
}
