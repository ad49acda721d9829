//! Splits CSV into rows, each with the number that a spreadsheet shows beside it.

use csv::ReaderBuilder;

use crate::formats::{from_cell, line_ends_in};

pub const DELIMITERS: [u8; 3] = *b",;\t";

pub struct Row {
    pub cells: Vec<String>,
    /// Its first byte.
    pub(super) start: usize,
    pub line: u64,
    pub number: u64,
}

pub fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    let reader = ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut counted_to, mut line, mut lines_in_cells) = (0, 1, 0);
    reader.into_records().map_while(Result::ok).map(move |record| {
        let rest = &text.as_bytes()[record.position().map_or(0, |it| it.byte() as usize)..];
        let start =
            text.len() - rest.len() + rest.iter().take_while(|b| b"\r\n".contains(b)).count();
        line += line_ends_in(&text.as_bytes()[counted_to..start]);
        let number = line - lines_in_cells;
        counted_to = start;
        lines_in_cells += line_ends_in(record.as_slice().as_bytes());
        Row {
            cells: record.iter().map(|cell| from_cell(cell).to_owned()).collect(),
            start,
            line,
            number,
        }
    })
}
