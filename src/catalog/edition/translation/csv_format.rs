//! Reads and writes translations as CSV, including the forms in which spreadsheets save it.

use csv::{QuoteStyle, Terminator, WriterBuilder};

use super::entry::TranslationEntry;
use crate::catalog::edition::texts::{LABELS_KEY, TYPE_KEY};
use crate::formats::sheet::{DELIMITERS, END, RawCell, Row, check_quotes, rows};
use crate::formats::{Problem, to_cell};

const COLUMNS: [&str; 4] = ["key", "source", "translation", "note"];
const LONGEST_TITLE: usize = 50;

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

/// Where each of our columns is. Only `note` may be missing.
fn places_in(header: &[String]) -> Option<[Option<usize>; 4]> {
    let places =
        COLUMNS.map(|name| header.iter().position(|it| it.trim().eq_ignore_ascii_case(name)));
    places[..3].iter().all(Option::is_some).then_some(places)
}

/// What only a translation file can tell of its quotes.
fn fault_in(cell: RawCell<'_>, delimiter: char, is_translation: bool) -> Option<&'static str> {
    match cell {
        RawCell::Quoted(text) => holds_a_row(text, delimiter)
            .then_some("A cell's closing quote is missing, or a quote inside it is not doubled."),
        RawCell::Bare { text, after } => {
            let goes_on =
                after.get(1..).is_some_and(|it| it.starts_with(' ') && !it.trim().is_empty());
            let is_cut = is_translation
                && delimiter != '\t'
                && goes_on
                && !text.starts_with(' ')
                && !text.is_empty();
            is_cut.then_some(
                "The translation has no quotes, so it ends at its first comma or semicolon.",
            )
        }
    }
}

/// Two stray quotes can enclose whole rows.
fn holds_a_row(cell: &str, delimiter: char) -> bool {
    cell.lines().skip(1).any(|line| {
        let key = line.split_once(delimiter).map_or("", |(key, _)| key);
        let part = key.split_once('.').filter(|_| !key.contains(' ')).map(|(part, _)| part);
        part.is_some_and(|part| ["elements", "categories", TYPE_KEY, LABELS_KEY].contains(&part))
    })
}

pub fn read(text: &str) -> Result<(Layout, Vec<TranslationEntry>), Problem> {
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
    check_quotes(&text, &rows[header_at..], delimiter, |column, cell| {
        fault_in(cell, delimiter.into(), Some(column) == places[2])
    })?;
    rows.pop();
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
        TranslationEntry {
            key,
            source,
            translation,
            note,
            extras,
            line: row.line,
            row: Some(row.number),
            ..TranslationEntry::default()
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

pub fn write(layout: &Layout, entries: &[TranslationEntry]) -> csv::Result<Vec<u8>> {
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
    for TranslationEntry { key, source, translation, note, extras, .. } in entries {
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
