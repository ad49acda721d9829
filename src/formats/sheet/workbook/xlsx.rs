//! Reads one worksheet of an `.xlsx` workbook, cell by cell.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::archive::{require_modest_size, unreadable};
use crate::formats::sheet::grid::{MOST_COLUMNS, TableRow, Tally, over_limit, tidied};
use crate::formats::{Problem, from_cell};
use crate::model::{excerpt, listing};

pub struct Workbook<'a> {
    reader: Xlsx<Cursor<&'a [u8]>>,
    tally: Tally,
}

impl<'a> Workbook<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Problem> {
        require_modest_size(bytes)?;
        let reader = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
        Ok(Self { reader, tally: Tally::default() })
    }

    /// Those that are not hidden.
    pub fn worksheets(&self) -> Vec<String> {
        let shown = self
            .reader
            .sheets_metadata()
            .iter()
            .filter(|it| it.typ == SheetType::WorkSheet && it.visible == SheetVisible::Visible);
        shown.map(|it| it.name.clone()).collect()
    }

    pub fn rows(&mut self, worksheet: &str) -> Result<Vec<TableRow>, Problem> {
        if !self.reader.sheet_names().iter().any(|it| it == worksheet) {
            let message = format!("The workbook has no worksheet `{}`.", excerpt(worksheet));
            return Err(Problem::new(message, format!("It has: {}.", listing(self.worksheets()))));
        }
        self.tally.next_worksheet();
        let mut grid = Grid { rows: BTreeMap::new(), tally: &mut self.tally };
        let mut cells = self.reader.worksheet_cells_reader(worksheet).map_err(unreadable)?;
        while let Some(cell) = cells.next_cell().map_err(unreadable)? {
            grid.put(cell.get_position(), &text_of(cell.get_value()))?;
        }
        drop(cells);
        // A cell that is merged down over several rows says the same of each.
        for merged in self.reader.merge_cells_by_sheet_name(worksheet).map_err(unreadable)? {
            let ((top, column), (bottom, _)) = (merged.start, merged.end);
            let text = grid
                .rows
                .get(&top)
                .and_then(|it| it.get(column as usize))
                .cloned()
                .unwrap_or_default();
            let below: Vec<_> =
                grid.rows.range(top..=bottom.max(top)).skip(1).map(|(row, _)| *row).collect();
            grid.tally.add_cells(0, text.len())?;
            below.into_iter().try_for_each(|row| grid.put((row, column), &text))?;
        }
        Ok(grid
            .rows
            .into_iter()
            .map(|(row, cells)| TableRow { number: u64::from(row) + 1, cells })
            .collect())
    }
}

struct Grid<'a> {
    rows: BTreeMap<u32, Vec<String>>,
    tally: &'a mut Tally,
}

impl Grid<'_> {
    /// A blank cell counts too, with all its white space, since it takes as long to read as any other.
    fn put(&mut self, (row, column): (u32, u32), text: &str) -> Result<(), Problem> {
        self.tally.add_cells(1, text.len())?;
        let text = tidied(from_cell(text));
        let column = column as usize;
        if text.is_empty() {
            return Ok(());
        } else if column >= MOST_COLUMNS {
            return Err(over_limit("500 columns"));
        } else if !self.rows.contains_key(&row) {
            self.tally.add_row()?;
        }
        let cells = self.rows.entry(row).or_default();
        // The cells that the file leaves out before this one take room as well.
        self.tally.add_cells(column.saturating_sub(cells.len()), 0)?;
        cells.resize(cells.len().max(column + 1), String::new());
        cells[column] = text;
        Ok(())
    }
}

/// Numbers and dates lose the format in which they are shown.
fn text_of<'a>(value: &'a DataRef<'_>) -> Cow<'a, str> {
    Cow::Owned(match value {
        DataRef::Empty => String::new(),
        DataRef::SharedString(text) => return Cow::Borrowed(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            return Cow::Borrowed(text);
        }
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(is_true) => if *is_true { "TRUE" } else { "FALSE" }.into(),
        DataRef::Error(error) => error.to_string(),
        // The largest is the last day of the year 9999.
        DataRef::DateTime(time)
            if time.is_duration() || !(0.0..2_958_466.0).contains(&time.as_f64()) =>
        {
            time.as_f64().to_string()
        }
        DataRef::DateTime(time) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            let (date, clock) = (
                format!("{year:04}-{month:02}-{day:02}"),
                format!("{hour:02}:{minute:02}:{second:02}"),
            );
            match time.as_f64() {
                days if days < 1.0 => clock,
                days if days.fract() == 0.0 => date,
                _ => format!("{date} {clock}"),
            }
        }
    })
}
