//! Translations as CSV, as it leaves us and as spreadsheets hand it back.

use csv::{QuoteStyle, ReaderBuilder, Terminator, WriterBuilder};

use super::entry::Entry;
use crate::release::parts::{Problem, line_ends_in};
use crate::release::{from_cell, to_cell};

const COLUMNS: [&str; 4] = ["key", "source", "translation", "note"];
const DELIMITERS: [u8; 3] = *b",;\t";
const LONGEST_TITLE: usize = 50;
/// Put after the last row. A quote that never closes swallows it.
const END: &str = "\u{1}end";

/// What a merge keeps of a file, beside its entries.
#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    delimiter: u8,
    title: Vec<Vec<String>>,
    further_columns: Vec<String>,
}

impl Default for Layout {
    fn default() -> Self {
        Self { delimiter: b',', title: Vec::new(), further_columns: Vec::new() }
    }
}

struct Row {
    cells: Vec<String>,
    line: u64,
    number: u64,
}

fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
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
        Row { cells: record.iter().map(|cell| from_cell(cell).to_owned()).collect(), line, number }
    })
}

/// Where each of our columns is. Only `note` may be missing.
fn places_in(header: &[String]) -> Option<[Option<usize>; 4]> {
    let places =
        COLUMNS.map(|name| header.iter().position(|it| it.trim().eq_ignore_ascii_case(name)));
    places[..3].iter().all(Option::is_some).then_some(places)
}

pub fn read(text: &str) -> Result<(Layout, Vec<Entry>), Problem> {
    let text = format!("{text}\n{END}");
    let found = DELIMITERS.into_iter().find_map(|delimiter| {
        let mut first_rows = rows(&text, delimiter).take(LONGEST_TITLE).enumerate();
        first_rows.find_map(|(at, row)| Some((delimiter, at, places_in(&row.cells)?)))
    });
    let (delimiter, header_at, places) = found.ok_or_else(|| {
        let hint = "Keep the row that names the columns: key, source, translation and note.";
        Problem::new("The file has no columns called key, source and translation.", hint).on_line(1)
    })?;
    let mut rows: Vec<_> = rows(&text, delimiter).collect();
    if let Some(last) = rows.pop().filter(|last| last.cells != [END]) {
        let hint = "Close it, and write a quote inside a cell as two.";
        return Err(
            Problem::new("A quote opens in this row and never closes.", hint).on_line(last.line)
        );
    }
    let further = |cells: &[String]| -> Vec<String> {
        let others = cells.iter().enumerate().filter(|(at, _)| !places.contains(&Some(*at)));
        let mut others: Vec<_> = others.map(|(_, cell)| cell.clone()).collect();
        while others.pop_if(|last| last.is_empty()).is_some() {}
        others
    };
    let entry = |row: &Row| {
        let [key, source, translation, note] =
            places.map(|at| at.and_then(|at| row.cells.get(at)).cloned().unwrap_or_default());
        let (key, extras) = (key.trim().into(), further(&row.cells));
        Entry {
            key,
            source,
            translation,
            note,
            extras,
            line: row.line,
            row: Some(row.number),
            ..Entry::default()
        }
    };
    // Sorting a sheet can move its header among the rows, so any row above it with a key counts.
    let (above, below) = (&rows[..header_at], &rows[header_at + 1..]);
    let is_entry = |row: &&Row| entry(row).key.contains('.') && !entry(row).source.is_empty();
    let title = above.iter().filter(|row| !is_entry(row)).map(|row| row.cells.clone()).collect();
    let is_filled = |row: &&Row| {
        row.cells.iter().any(|cell| !cell.trim().is_empty()) && places_in(&row.cells).is_none()
    };
    let entries = above.iter().filter(is_entry).chain(below.iter().filter(is_filled)).map(entry);
    Ok((
        Layout { delimiter, title, further_columns: further(&rows[header_at].cells) },
        entries.collect(),
    ))
}

pub fn write(layout: &Layout, entries: &[Entry]) -> csv::Result<Vec<u8>> {
    // Without the mark, Excel reads the file in a legacy code page. With every cell in quotes, a
    // spreadsheet that also splits at semicolons leaves the cells whole.
    let mut sheet = WriterBuilder::new()
        .delimiter(layout.delimiter)
        .terminator(Terminator::CRLF)
        .quote_style(QuoteStyle::Always)
        .flexible(true)
        .from_writer("\u{feff}".as_bytes().to_vec());
    for row in layout.title.iter().filter(|row| !row[0].starts_with("sep=")) {
        sheet.write_record(row.iter().map(|cell| to_cell(cell)))?;
    }
    sheet.write_record(
        COLUMNS.into_iter().chain(layout.further_columns.iter().map(String::as_str)).map(to_cell),
    )?;
    for Entry { key, source, translation, note, extras, .. } in entries {
        let mut cells: Vec<_> = [key, source, translation, note]
            .into_iter()
            .chain(extras)
            .map(|it| to_cell(it))
            .collect();
        cells.resize(cells.len().max(COLUMNS.len() + layout.further_columns.len()), String::new());
        sheet.write_record(cells)?;
    }
    sheet.into_inner().map_err(|error| error.into_error().into())
}
