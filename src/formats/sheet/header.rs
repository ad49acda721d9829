//! Finds the rows that name a table's columns, and makes a name for each column.

use std::collections::HashMap;
use std::ops::Range;

use super::csv_quotes::column_letters;
use super::grid::{LONGEST_HEADER, LONGEST_TITLE, MOST_COLUMNS, TableRow, folded, one_line};

/// Stands between the parts of a name that comes from several rows.
pub const BETWEEN_LEVELS: &str = ": ";
const MOST_LEVELS: usize = 3;

/// Their places in `rows`. A header has several rows where one of its cells is merged down over them.
pub fn find(rows: &[TableRow], number: Option<u64>, wanted: &[String]) -> Option<Range<usize>> {
    let found = match number {
        Some(number) => rows.iter().position(|row| row.number == number)?,
        None => likeliest(&rows[..rows.len().min(LONGEST_TITLE)], wanted)?,
    };
    let goes_on = |at: usize| {
        rows.get(at).is_some_and(|row| row.marks.values().any(|marks| marks.is_merged_from_above))
    };
    let mut header = found..found + 1;
    while header.len() < MOST_LEVELS && header.start > 0 && goes_on(header.start) {
        header.start -= 1;
    }
    while header.len() < MOST_LEVELS && goes_on(header.end) {
        header.end += 1;
    }
    Some(header)
}

/// The first row with the wanted names, or else the first that is about as full as the fullest.
fn likeliest(first: &[TableRow], wanted: &[String]) -> Option<usize> {
    let fullest = first.iter().map(TableRow::filled).max()?;
    first
        .iter()
        .position(|it| it.names(wanted))
        .or(first.iter().position(|it| it.filled() >= fullest - fullest / 4))
}

/// The header as one row. "From" under a cell "Contract" that is merged over it is `Contract: From`.
pub fn joined(levels: &[TableRow]) -> TableRow {
    let mut cells: Vec<String> = Vec::new();
    for (level, row) in levels.iter().enumerate() {
        // Where a row's merged cells end, so that each column is given one cell's text.
        let mut free = 0;
        for (first, text) in row.cells.iter().enumerate() {
            let marks = row.marks(first);
            if first < free || (level > 0 && marks.is_merged_from_above) {
                continue;
            }
            let further = if level + 1 < levels.len() { marks.merged_columns } else { 0 };
            free = first + further.min(MOST_COLUMNS) + 1;
            cells.resize(cells.len().max(free), String::new());
            for name in cells[first..free].iter_mut().filter(|_| !text.is_empty()) {
                name.push_str(if name.is_empty() { "" } else { BETWEEN_LEVELS });
                // A name of this length is refused, and must not be copied hundreds of times first.
                name.extend(text.chars().take(LONGEST_HEADER + 1));
            }
        }
    }
    TableRow { number: levels[0].number, cells, ..TableRow::default() }
}

/// Each is distinct. A column with no name, or with that of another, gets its letter.
pub fn names(header: &TableRow, width: usize) -> Vec<String> {
    let mut uses = HashMap::new();
    header.cells.iter().for_each(|it| *uses.entry(folded(it)).or_insert(0) += 1);
    let name = |column| match one_line(header.cell(column)) {
        name if name.is_empty() => format!("(column {})", column_letters(column)),
        name if uses[&folded(&name)] > 1 => format!("{name} (column {})", column_letters(column)),
        name => name,
    };
    (0..width).map(name).collect()
}
