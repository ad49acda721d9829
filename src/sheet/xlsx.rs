//! Reads one worksheet of an `.xlsx` workbook, cell by cell.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::grid::{MOST_COLUMNS, TableRow, Tally, over_limit, tidied};
use crate::model::{excerpt, listing};
use crate::release::from_cell;
use crate::release::parts::Problem;

/// Real workbooks unpack to between five and thirty times their size.
const MOST_GROWTH: u64 = 100;
const ALWAYS_UNPACKED: u64 = 16 << 20;
const MOST_UNPACKED: u64 = 300 << 20;

pub struct Workbook<'a>(Xlsx<Cursor<&'a [u8]>>);

impl<'a> Workbook<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Problem> {
        require_modest_growth(bytes)?;
        Xlsx::new(Cursor::new(bytes)).map(Self).map_err(unreadable)
    }

    /// Those that are not hidden.
    pub fn worksheets(&self) -> Vec<String> {
        let shown = self
            .0
            .sheets_metadata()
            .iter()
            .filter(|it| it.typ == SheetType::WorkSheet && it.visible == SheetVisible::Visible);
        shown.map(|it| it.name.clone()).collect()
    }

    pub fn rows(&mut self, worksheet: &str) -> Result<Vec<TableRow>, Problem> {
        if !self.0.sheet_names().iter().any(|it| it == worksheet) {
            let message = format!("The workbook has no worksheet `{}`.", excerpt(worksheet));
            return Err(Problem::new(message, format!("It has: {}.", listing(self.worksheets()))));
        }
        let mut grid = Grid::default();
        let mut cells = self.0.worksheet_cells_reader(worksheet).map_err(unreadable)?;
        while let Some(cell) = cells.next_cell().map_err(unreadable)? {
            grid.put(cell.get_position(), text_of(cell.get_value()))?;
        }
        drop(cells);
        // A cell that is merged down over several rows says the same of each.
        for merged in self.0.merge_cells_by_sheet_name(worksheet).map_err(unreadable)? {
            let ((top, column), (bottom, _)) = (merged.start, merged.end);
            let text = grid
                .rows
                .get(&top)
                .and_then(|it| it.get(column as usize))
                .cloned()
                .unwrap_or_default();
            let below: Vec<_> =
                grid.rows.range(top..=bottom.max(top)).skip(1).map(|(row, _)| *row).collect();
            grid.tally.add_cells(below.len(), 0)?;
            below.into_iter().try_for_each(|row| grid.put((row, column), text.clone()))?;
        }
        Ok(grid
            .rows
            .into_iter()
            .map(|(row, cells)| TableRow { number: u64::from(row) + 1, cells })
            .collect())
    }
}

#[derive(Default)]
struct Grid {
    rows: BTreeMap<u32, Vec<String>>,
    tally: Tally,
}

impl Grid {
    fn put(&mut self, (row, column): (u32, u32), text: String) -> Result<(), Problem> {
        let column = column as usize;
        if text.is_empty() {
            return Ok(());
        } else if column >= MOST_COLUMNS {
            return Err(over_limit("500 columns"));
        } else if !self.rows.contains_key(&row) {
            self.tally.add_row()?;
        }
        let cells = self.rows.entry(row).or_default();
        self.tally.add_cells((column + 1).saturating_sub(cells.len()), text.len())?;
        cells.resize(cells.len().max(column + 1), String::new());
        cells[column] = text;
        Ok(())
    }
}

/// Numbers and dates lose the format in which they are shown.
fn text_of(value: &DataRef<'_>) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::SharedString(text) => tidied(from_cell(text)),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            tidied(from_cell(text))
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
    }
}

/// Unpacks everything once into nothing, since the sizes that an archive states can be false.
fn require_modest_growth(bytes: &[u8]) -> Result<(), Problem> {
    let mut allowed = (bytes.len() as u64 * MOST_GROWTH).clamp(ALWAYS_UNPACKED, MOST_UNPACKED);
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    for at in 0..archive.len() {
        let entry = archive.by_index(at).map_err(unreadable)?;
        let size = io::copy(&mut entry.take(allowed + 1), &mut io::sink()).map_err(unreadable)?;
        allowed = allowed.checked_sub(size).ok_or_else(|| {
            let message = "The workbook unpacks to over a hundred times its size, or to over the limit of 300 MiB.";
            Problem::new(message, "Save the one worksheet as CSV UTF-8.")
        })?;
    }
    Ok(())
}

fn unreadable(error: impl std::fmt::Display) -> Problem {
    Problem::new(
        format!("This cannot be read as an .xlsx workbook: {}.", excerpt(&error.to_string())),
        "Save it as .xlsx, or as CSV UTF-8.",
    )
}
