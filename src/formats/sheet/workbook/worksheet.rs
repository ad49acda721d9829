//! Gathers a worksheet's cells into rows, whatever its format.

use std::collections::BTreeMap;

use calamine::Dimensions;

use crate::formats::sheet::grid::{MOST_COLUMNS, TableRow, Tally, over_limit, tidied};
use crate::formats::sheet::marks::{Link, Marks, NO_MARKS};
use crate::formats::{Problem, from_cell};

/// A row and a column, counted from 0.
pub type Position = (u32, u32);

/// A piece of a cell's text that has a font of its own.
#[derive(Clone)]
pub struct Run {
    pub text: String,
    /// `None` if it is as the cell's font has it.
    pub is_struck: Option<bool>,
}

impl Run {
    pub fn add(runs: &mut Vec<Self>, text: &str, is_struck: Option<bool>) {
        match runs.last_mut() {
            Some(last) if last.is_struck == is_struck => last.text += text,
            _ => runs.push(Self { text: text.into(), is_struck }),
        }
    }
}

#[derive(Clone, Default)]
pub struct Cell {
    pub text: String,
    pub marks: Marks,
}

impl Cell {
    /// Without the words that are struck through.
    pub fn of_runs(runs: &[Run], has_struck_font: bool) -> Self {
        let (mut cell, mut follows_gap) = (Self::default(), false);
        for Run { text, is_struck } in runs {
            // A struck space is a slip of the mouse, and still parts two words.
            let is_struck = is_struck.unwrap_or(has_struck_font) && !text.trim().is_empty();
            if is_struck {
                cell.marks.has_struck_words = true;
            } else if follows_gap && cell.text.ends_with(' ') {
                cell.text += text.trim_start_matches(' ');
            } else {
                cell.text += text;
            }
            follows_gap = is_struck;
        }
        cell
    }

    /// Puts a link under its whole text.
    fn link_to(&mut self, address: &str) {
        self.marks.links.extend(Link::new(&tidied(&self.text), address));
    }

    /// For a formula such as `HYPERLINK("https://example.org", "Our page")`. Any other adds no link.
    pub fn link_by_formula(&mut self, formula: &str) {
        let arguments = formula.trim_start_matches("of:=").strip_prefix("HYPERLINK(\"");
        if let Some((address, rest)) = arguments.and_then(|it| it.split_once('"'))
            && rest.trim_start().starts_with([',', ';', ')'])
        {
            self.link_to(address);
        }
    }

    pub fn is_blank(&self) -> bool {
        self.text.trim().is_empty() && !self.marks.has_struck_words && !self.marks.lacks_result
    }
}

/// The tally counts for the whole workbook.
pub struct Worksheet<'a> {
    rows: BTreeMap<u32, TableRow>,
    pub tally: &'a mut Tally,
}

impl<'a> Worksheet<'a> {
    pub fn new(tally: &'a mut Tally) -> Self {
        Self { rows: BTreeMap::new(), tally }
    }

    /// A blank cell counts too, with all its white space, since it takes as long to read as any other.
    pub fn put(&mut self, (row, column): Position, cell: Cell) -> Result<(), Problem> {
        let links = cell.marks.links.iter().map(|link| link.label.len() + link.address.len());
        self.tally.add_cells(1, cell.text.len() + links.sum::<usize>())?;
        let column = column as usize;
        if cell.is_blank() {
            return Ok(());
        } else if column >= MOST_COLUMNS {
            return Err(over_limit("500 columns"));
        } else if !self.rows.contains_key(&row) {
            self.tally.add_row()?;
        }
        let first = || TableRow { number: u64::from(row) + 1, ..TableRow::default() };
        let TableRow { cells, marks, .. } = self.rows.entry(row).or_insert_with(first);
        // The cells that the file leaves out before this one take room as well.
        self.tally.add_cells(column.saturating_sub(cells.len()), 0)?;
        cells.resize(cells.len().max(column + 1), String::new());
        cells[column] = tidied(from_cell(&cell.text));
        if cell.marks == NO_MARKS {
            marks.remove(&column);
        } else {
            marks.insert(column, cell.marks);
        }
        Ok(())
    }

    fn cell(&self, (row, column): Position) -> Cell {
        self.rows.get(&row).map_or_else(Cell::default, |row| Cell {
            text: row.cell(column as usize).into(),
            marks: row.marks(column as usize).clone(),
        })
    }

    /// The rows of a range that have something in them.
    fn filled_rows(&self, Dimensions { start, end }: Dimensions) -> Vec<u32> {
        self.rows.range(start.0..=end.0.max(start.0)).map(|(row, _)| *row).collect()
    }

    /// The row's cells must have been put.
    pub fn hide(&mut self, row: u32) {
        self.rows.entry(row).and_modify(|row| row.is_hidden = true);
    }

    /// Puts a link under the cells in the first column of a range.
    pub fn link(&mut self, range: Dimensions, address: &str) -> Result<(), Problem> {
        for row in self.filled_rows(range) {
            let mut cell = self.cell((row, range.start.1));
            cell.link_to(address);
            self.put((row, range.start.1), cell)?;
        }
        Ok(())
    }

    /// A cell that is merged down over several rows says the same of each.
    pub fn merge(&mut self, range: Dimensions) -> Result<(), Problem> {
        let (mut cell, (top, column)) = (self.cell(range.start), range.start);
        cell.marks.merged_columns = range.end.1.saturating_sub(column) as usize;
        for row in self.filled_rows(range) {
            cell.marks.is_merged_from_above = row > top;
            self.put((row, column), cell.clone())?;
        }
        Ok(())
    }

    /// Gives the rows, and is then ready for the next worksheet.
    pub fn take_rows(&mut self) -> Vec<TableRow> {
        self.tally.next_worksheet();
        std::mem::take(&mut self.rows).into_values().collect()
    }
}
