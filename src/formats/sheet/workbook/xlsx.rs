//! Reads a worksheet of an `.xlsx` workbook, cell by cell.

use std::collections::HashMap;
use std::io::Cursor;
use std::sync::Arc;

use calamine::{Reader, Sheet};

use super::archive::Archive;
use super::numbers::Format;
use super::problem::unreadable;
use super::worksheet::{Cell, Run, Worksheet};
use super::xlsx_marks::MarkReader;
use crate::formats::Problem;
use crate::formats::sheet::grid::{TableRow, Tally};

pub struct Xlsx {
    reader: calamine::Xlsx<Cursor<Arc<[u8]>>>,
    marks: MarkReader,
    tally: Tally,
}

impl Xlsx {
    pub fn open(archive: Archive) -> Result<Self, Problem> {
        let reader = calamine::Xlsx::new(archive.bytes()).map_err(unreadable)?;
        Ok(Self { reader, marks: MarkReader::new(archive)?, tally: Tally::default() })
    }

    pub fn sheets(&self) -> &[Sheet] {
        self.reader.sheets_metadata()
    }

    pub fn rows(&mut self, name: &str) -> Result<Vec<TableRow>, Problem> {
        let (marks, mut formats) = (self.marks.of_worksheet(name)?, HashMap::new());
        let mut worksheet = Worksheet::new(&mut self.tally);
        let mut cells = self.reader.worksheet_cells_reader(name).map_err(unreadable)?;
        while let Some((stored, style_id)) = cells.next_cell_with_style_id().map_err(unreadable)? {
            let (position, style) = (stored.get_position(), cells.styles().get(style_id));
            let format = formats.entry(style.map(|_| style_id)).or_insert_with(|| {
                let format = style.and_then(|style| style.number_format.as_ref());
                format.map_or_else(Format::default, |format| Format::new(&format.format_code))
            });
            let font = style.and_then(|style| style.font.as_ref());
            let has_struck_font = font.is_some_and(|font| font.strikethrough);
            let mut cell = format.show(stored.get_value().clone().into());
            let is_struck = |run: &Run| run.is_struck.unwrap_or(has_struck_font);
            match marks.runs.get(&position) {
                Some(runs) if has_struck_font || runs.iter().any(is_struck) => {
                    // What is struck takes as long to read as the rest.
                    worksheet.tally.add_cells(runs.len(), cell.text.len())?;
                    cell = Cell::of_runs(runs, has_struck_font);
                }
                Some(runs) => worksheet.tally.add_cells(runs.len(), 0)?,
                None if has_struck_font => {
                    worksheet.tally.add_cells(0, cell.text.len())?;
                    cell = Cell::of_runs(&[Run { text: cell.text, is_struck: None }], true);
                }
                None => {}
            }
            cell.marks.is_in_hidden_column = marks.hidden_columns.contains(&position.1);
            cell.marks.lacks_result = marks.without_result.contains(&position);
            cell.link_by_formula(marks.formulas.get(&position).map_or("", String::as_str));
            worksheet.put(position, cell)?;
        }
        drop(cells);
        for link in self.reader.hyperlinks_by_sheet_name(name).map_err(unreadable)? {
            let Some(target) = link.target else { continue };
            let fragment = link.location.map(|place| format!("#{place}")).unwrap_or_default();
            worksheet.link(link.range, &(target + &fragment))?;
        }
        for merged in self.reader.merge_cells_by_sheet_name(name).map_err(unreadable)? {
            worksheet.merge(merged)?;
        }
        marks.hidden_rows.into_iter().for_each(|row| worksheet.hide(row));
        Ok(worksheet.take_rows())
    }
}
