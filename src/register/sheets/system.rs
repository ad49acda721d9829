//! Gathers the rows that share an id into one system.

use std::collections::HashMap;

use super::matching::{Columns, Target};
use crate::formats::sheet::{Table, TableRow, folded, is_spreadsheet_error};
use crate::model::{Fault, Result, excerpt};

/// There is at least one row.
pub struct System<'a> {
    pub table: &'a Table,
    pub rows: Vec<&'a TableRow>,
}

impl<'a> System<'a> {
    /// In the order of their first rows. A row with no id is a system by itself. Ids that differ only in
    /// case or spacing are one id, which is spelt as in its first row.
    pub fn all(table: &'a Table, rows: &'a [TableRow], columns: &Columns) -> Vec<Self> {
        let (mut systems, mut places_by_id) = (Vec::<Self>::new(), HashMap::<_, usize>::new());
        let id_column = columns.find(&Target::Id);
        for row in rows {
            let id = id_column.map(|it| folded(row.cell(it))).filter(|it| !it.is_empty());
            match id.as_ref().and_then(|id| places_by_id.get(id)) {
                Some(at) => systems[*at].rows.push(row),
                None => {
                    places_by_id.extend(id.map(|id| (id, systems.len())));
                    systems.push(Self { table, rows: vec![row] });
                }
            }
        }
        systems
    }

    /// The first row that has something in this column, and that cell. The later rows may repeat it or
    /// leave it empty.
    pub fn cell(&self, column: usize) -> Result<(&'a TableRow, &'a str)> {
        let mut filled =
            self.rows.iter().map(|it| (*it, it.cell(column))).filter(|it| !it.1.is_empty());
        let Some((row, cell)) = filled.next() else { return Ok((self.rows[0], "")) };
        if let Some((other_row, other)) =
            filled.find(|it| it.1 != cell && folded(it.1) != folded(cell))
        {
            let message = format!(
                "It says `{}`, but row {} has the same id and says `{}`.",
                excerpt(other),
                row.number,
                excerpt(cell)
            );
            return Err(self.fault(other_row, column, &message)
                .hint("Rows with one id are the places of one system. Make them agree, or give each system its own id."));
        }
        Ok((row, self.publishable(row, column)?))
    }

    /// A cell that is to go into the datachain.
    pub fn publishable(&self, row: &'a TableRow, column: usize) -> Result<&'a str> {
        match row.cell(column) {
            cell if is_spreadsheet_error(cell) => Err(self
                .fault(row, column, &format!("`{}` is a spreadsheet's error code.", excerpt(cell)))
                .hint("Type the text again, or empty the cell.")),
            cell => Ok(cell),
        }
    }

    pub fn fault(&self, row: &TableRow, column: usize, message: &str) -> Fault {
        Fault::bad_request(format!(
            "row {}, column `{}`: {message}",
            row.number,
            excerpt(&self.table.headers[column])
        ))
    }

    /// All that the rows have in a column. If they differ, each is named by its place or its number.
    pub fn note(&self, column: usize, place_column: Option<usize>) -> String {
        let first = self.rows[0].cell(column);
        if self.rows.iter().all(|it| it.cell(column) == first) {
            return first.into();
        }
        let line = |(at, row): (usize, &&TableRow)| {
            let place = place_column.map(|it| row.cell(it)).filter(|it| !it.is_empty());
            let name = place.map_or_else(|| (at + 1).to_string(), excerpt);
            Some(row.cell(column)).filter(|it| !it.is_empty()).map(|cell| format!("{name}: {cell}"))
        };
        self.rows.iter().enumerate().filter_map(line).collect::<Vec<_>>().join("\n")
    }
}
