//! Reads a workbook in the format of Excel 97 to 2003. calamine gives its values and its merged cells,
//! but not its number formats, links, struck words or hidden rows.

use std::io::Cursor;

use calamine::{Reader, Sheet, XlsOptions};

use super::numbers::Format;
use super::problem::unreadable;
use super::worksheet::Worksheet;
use crate::formats::Problem;
use crate::formats::sheet::grid::{MOST_CELLS, TableRow, Tally};

pub struct Xls<'a> {
    reader: calamine::Xls<Cursor<&'a [u8]>>,
    tally: Tally,
}

impl<'a> Xls<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Problem> {
        let mut options = XlsOptions::default();
        options.max_cells = MOST_CELLS;
        let reader = calamine::Xls::new_with_options(Cursor::new(bytes), options);
        Ok(Self { reader: reader.map_err(unreadable)?, tally: Tally::default() })
    }

    pub fn sheets(&self) -> &[Sheet] {
        self.reader.sheets_metadata()
    }

    pub fn rows(&mut self, name: &str) -> Result<Vec<TableRow>, Problem> {
        let range = self.reader.worksheet_range(name).map_err(unreadable)?;
        let (top, left) = range.start().unwrap_or_default();
        let mut worksheet = Worksheet::new(&mut self.tally);
        for (row, column, value) in range.used_cells() {
            let position = (top + row as u32, left + column as u32);
            worksheet.put(position, Format::default().show(value.clone()))?;
        }
        for merged in self.reader.merge_cells_by_sheet_name(name).map_err(unreadable)? {
            worksheet.merge(merged)?;
        }
        Ok(worksheet.take_rows())
    }
}
