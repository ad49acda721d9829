//! Reads a CSV file whose delimiter is not known.

use std::collections::HashMap;

use super::csv_quotes::{END, check_quotes};
use super::csv_rows::{DELIMITERS, Row, rows};
use super::grid::{LONGEST_TITLE, MOST_CELLS, TableRow, Tally, over_limit, tidied};
use crate::formats::Problem;

const BYTES_TO_GUESS_FROM: usize = 1 << 20;

/// `wanted` are folded names that the header is known to have.
pub fn read(mut text: String, wanted: &[String]) -> Result<Vec<TableRow>, Problem> {
    if !text.contains('\n') {
        text = text.replace('\r', "\n");
    }
    let delimiter = delimiter_of(&text[..text.floor_char_boundary(BYTES_TO_GUESS_FROM)], wanted);
    // One row is read whole before it can be counted, and could be nothing but delimiters.
    if memchr::memchr_iter(delimiter, text.as_bytes()).count() > 2 * MOST_CELLS {
        return Err(over_limit("3,000,000 cells"));
    }
    text.extend(["\n", END]);
    let (mut all, mut tally) = (Vec::new(), Tally::default());
    for row in rows(&text, delimiter) {
        tally.add_cells(row.cells.len(), 0)?;
        if row.cells.iter().any(|it| !it.trim().is_empty()) {
            tally.add_row()?;
            all.push(row);
        }
    }
    check_quotes(&text, &all, delimiter, |_, _| None)?;
    all.pop();
    // Excel takes such a first line to name the delimiter.
    all.retain(|row| !(row.number == 1 && row.cells[0].starts_with("sep=")));
    Ok(all.into_iter().map(table_row).collect())
}

fn table_row(Row { cells, number, .. }: Row) -> TableRow {
    let cells = cells.into_iter().map(|it| tidied(&it)).collect();
    TableRow { number, cells, ..TableRow::default() }
}

/// The one that gives the wanted header, or else the most rows of one width, or else the widest.
fn delimiter_of(start: &str, wanted: &[String]) -> u8 {
    let merit = |delimiter: &u8| {
        let first: Vec<_> = rows(start, *delimiter).take(LONGEST_TITLE).map(table_row).collect();
        let mut rows_by_width = HashMap::new();
        for row in first.iter().filter(|it| it.cells.len() > 1) {
            *rows_by_width.entry(row.cells.len()).or_insert(0) += 1;
        }
        let header = first.iter().find(|it| it.names(wanted));
        // A header of one cell shows that the delimiter does not occur, and any comma is part of a text.
        let is_one_column =
            header.is_some_and(|it| it.cells.len() == 1) && rows_by_width.is_empty();
        (
            header.is_some(),
            is_one_column,
            rows_by_width.into_iter().map(|(width, rows)| (rows, width)).max(),
        )
    };
    DELIMITERS.into_iter().rev().max_by_key(merit).unwrap_or(b',')
}
