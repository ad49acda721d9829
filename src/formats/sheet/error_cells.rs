//! Recognizes what a spreadsheet shows in a cell whose formula has failed.

/// Spreadsheets translate these, so `#NAME?` is `#NOM?` in French. All have capitals and end in `?`
/// or `!`, but for a few.
pub fn is_spreadsheet_error(cell: &str) -> bool {
    let is_code = |code: &str| {
        let has_form =
            code.ends_with(['?', '!']) && !code.contains(|c: char| c.is_lowercase() || c == ' ');
        has_form || ["N/A", "NV", "N/D", "N/B"].contains(&code) || code.starts_with("###")
    };
    cell.strip_prefix('#').is_some_and(is_code)
        || cell.strip_prefix("Err:").is_some_and(|number| number.parse::<u16>().is_ok())
}
