//! Leaves out the rows that are not about a system, or that the editor does not want.

use std::collections::{BTreeMap, BTreeSet};

use super::columns::{Columns, column};
use super::matching::Condition;
use super::remark::Remark;
use super::report::SheetReport;
use crate::formats::sheet::{Table, TableRow, folded};
use crate::model::{Fault, Result, excerpt, listing};

const TOTALS: [&str; 6] = ["total", "totals", "sum", "totaal", "summe", "gesamt"];
const MOST_QUOTED: usize = 50;

/// The report says what was left out.
pub fn select<'a>(
    columns: &Columns<'a>,
    conditions: &[Condition],
    report: &mut SheetReport,
) -> Result<Vec<&'a TableRow>> {
    let table = columns.table;
    let (rows, footer) = table.rows.split_at(rows_before_footer(columns));
    for row in footer.iter().take(MOST_QUOTED) {
        report.add_remark(Remark::Footer { row: row.number, text: start_of(row) });
    }
    let (headings, rows): (Vec<_>, Vec<_>) = rows.iter().partition(|row| is_heading(table, row));
    for row in headings.into_iter().take(MOST_QUOTED) {
        report.add_remark(Remark::Heading { row: row.number, text: start_of(row) });
    }
    if !table.hidden_rows.is_empty() {
        let numbers = table.hidden_rows.iter().map(|row| row.number.to_string());
        report.add_remark(Remark::HiddenRows {
            count: table.hidden_rows.len(),
            rows: listing(numbers),
        });
    }
    if conditions.is_empty() { Ok(rows) } else { matching(table, rows, conditions, report) }
}

fn matching<'a>(
    table: &Table,
    rows: Vec<&'a TableRow>,
    conditions: &[Condition],
    report: &mut SheetReport,
) -> Result<Vec<&'a TableRow>> {
    let mut wanted = BTreeMap::<_, BTreeSet<_>>::new();
    for Condition { header, value } in conditions {
        // Without its condition, the rows that were to stay out would come in.
        let at = column(table, header).map_err(|fault| {
            let message = format!(
                "{} It chooses the rows to keep, so name the column that does that now.",
                fault.message
            );
            Fault { message, ..fault }
        })?;
        wanted.entry(at).or_default().insert(folded(value));
    }
    // A row with a stray delimiter cannot be judged, so it stays, and is named later.
    let is_wanted = |row: &&TableRow| {
        row.is_too_wide || wanted.iter().all(|(at, values)| values.contains(&folded(row.cell(*at))))
    };
    let (kept, others): (Vec<_>, Vec<_>) = rows.into_iter().partition(is_wanted);
    let conditions = listing(conditions.iter().map(|it| format!("{}={}", it.header, it.value)));
    if kept.is_empty() {
        let of_column = |at: &usize| {
            let values: BTreeSet<_> = others.iter().map(|row| row.cell(*at)).collect();
            format!("`{}` has: {}.", excerpt(&table.headers[*at]), listing(values))
        };
        let hint = wanted.keys().map(of_column).collect::<Vec<_>>().join(" ");
        return Err(Fault::bad_request(format!("No row has {conditions}.")).hint(hint));
    }
    if !others.is_empty() {
        report.add_remark(Remark::Filtered { count: others.len(), conditions });
    }
    Ok(kept)
}

/// Its one text is merged over most of the table's width.
fn is_heading(table: &Table, row: &TableRow) -> bool {
    row.filled() == 1
        && row.marks.values().any(|marks| marks.merged_columns * 2 >= table.headers.len())
}

/// A footnote is a phrase alone in the first column. Where that column has the titles or the places, it
/// could be a name, so it must also follow an empty row and read like a sentence.
fn rows_before_footer(columns: &Columns<'_>) -> usize {
    let rows = &columns.table.rows;
    let has_names = columns.titles().any(|(_, at)| at == 0)
        || columns.matched.iter().any(|(target, at)| *at == 0 && target.is_of_place());
    let is_total = |row: &TableRow| TOTALS.contains(&folded(row.cell(0)).trim_end_matches(':'));
    let is_phrase = |row: &TableRow| {
        columns.table.headers.len() > 1 && row.filled() == 1 && row.cell(0).contains(' ')
    };
    let is_sentence =
        |text: &str| text.contains(':') || text.ends_with('.') || text.split(' ').count() > 5;
    let start =
        rows.iter().rposition(|it| !is_phrase(it) && !is_total(it)).map_or(rows.len(), |at| at + 1);
    let begins_it = |at: &usize| {
        let row = &rows[*at];
        !has_names
            || is_total(row)
            || (row.number > rows[at - 1].number + 1 && is_sentence(row.cell(0)))
    };
    (start..rows.len()).find(begins_it).unwrap_or(rows.len())
}

pub fn start_of(row: &TableRow) -> String {
    excerpt(row.cells.iter().find(|cell| !cell.is_empty()).map_or("", String::as_str))
}
