//! Finds quotes that are missing or astray in a row of a CSV file. The csv crate reads on past them,
//! and so joins cells or whole rows without a word.

use super::csv_rows::Row;
use crate::formats::Problem;

/// Put on a line after the last row. A quote that never closes swallows it.
pub const END: &str = "\u{1}end";

/// A cell as it stands in the file.
pub enum RawCell<'a> {
    /// What is between its quotes.
    Quoted(&'a str),
    /// `after` is the rest of the row, from the delimiter on.
    Bare { text: &'a str, after: &'a str },
}

/// `rows` go to the end of the text, and so include `END`. `also` is given each cell with the number
/// of its column, and may find a fault that only the caller can tell.
pub fn check_quotes(
    text: &str,
    rows: &[Row],
    delimiter: u8,
    also: impl Fn(usize, RawCell<'_>) -> Option<&'static str>,
) -> Result<(), Problem> {
    let ends = rows.iter().skip(1).map(|next| next.start).chain([text.len()]);
    for (row, end) in rows.iter().zip(ends) {
        let never_closes = end == text.len() && row.cells != [END];
        let fault = fault_in(&text[row.start..end], delimiter.into(), &also).or(never_closes
            .then(|| (row.cells.len() - 1, "A quote opens in this row and never closes.")));
        if let Some((column, fault)) = fault {
            let hint = format!(
                "Look at column {}. Put the whole cell between two quotes, and write a quote inside it as two.",
                column_letters(column)
            );
            return Err(
                Problem::new(format!("row {}: {fault}", row.number), hint).on_line(row.line)
            );
        }
    }
    Ok(())
}

/// As a spreadsheet names it: `A` for 0, and `AA` for 26.
pub fn column_letters(column: usize) -> String {
    let before = if column < 26 { String::new() } else { column_letters(column / 26 - 1) };
    format!("{before}{}", char::from(b'A' + (column % 26) as u8))
}

/// The first faulty column of a row as it stands in the file, and what is wrong with it.
fn fault_in(
    row: &str,
    delimiter: char,
    also: impl Fn(usize, RawCell<'_>) -> Option<&'static str>,
) -> Option<(usize, &'static str)> {
    let mut rest = row.trim_end_matches(['\r', '\n']);
    for column in 0.. {
        let (fault, after) = match rest.strip_prefix('"') {
            Some(quoted) => {
                let (cell, after) = quoted.split_at(closing_quote(quoted)?);
                let after = after[1..].trim_start_matches(' ');
                if after.is_empty() || after.starts_with(delimiter) {
                    (also(column, RawCell::Quoted(cell)), after)
                } else {
                    (
                        Some(
                            "A cell's closing quote is missing, or a quote inside it is not doubled.",
                        ),
                        after,
                    )
                }
            }
            None => {
                let (text, after) = rest.split_at(rest.find(delimiter).unwrap_or(rest.len()));
                let fault = if text.trim_start().starts_with('"') {
                    Some("A space stands before a cell's opening quote.")
                } else if text.trim_end().ends_with('"') && text.matches('"').count() % 2 == 1 {
                    Some("A cell's opening quote is missing.")
                } else {
                    also(column, RawCell::Bare { text, after })
                };
                (fault, after)
            }
        };
        if let Some(fault) = fault {
            return Some((column, fault));
        }
        rest = after.strip_prefix(delimiter)?;
    }
    None
}

/// The place of the first quote that is not doubled.
fn closing_quote(quoted: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let at = from + quoted[from..].find('"')?;
        if !quoted[at + 1..].starts_with('"') {
            return Some(at);
        }
        from = at + 2;
    }
}
