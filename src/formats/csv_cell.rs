//! Keeps text in a CSV cell from being run as a formula.

/// A leading apostrophe makes a spreadsheet show the cell and not run it. A number such as a
/// southern latitude gets none, as it would then be text.
pub fn to_cell(text: &str) -> String {
    let is_negative_number = text.strip_prefix('-').is_some_and(|digits| {
        digits
            .splitn(2, '.')
            .all(|part| !part.is_empty() && part.bytes().all(|it| it.is_ascii_digit()))
    });
    if needs_apostrophe(text) && !is_negative_number { format!("'{text}") } else { text.to_owned() }
}

/// Undoes `to_cell`, and keeps an apostrophe that begins a word.
pub fn from_cell(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|text| needs_apostrophe(text)).unwrap_or(cell)
}

fn needs_apostrophe(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.starts_with(['\t', '\r', '\n'])
        || text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}
