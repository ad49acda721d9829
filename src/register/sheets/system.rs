//! Gathers the rows that are about one system, and sets aside those that do not fit in.

use std::collections::HashMap;

use super::columns::Columns;
use super::matching::Target;
use super::report::UnreadableRow;
use crate::formats::sheet::{TableRow, folded, is_spreadsheet_error};
use crate::model::{Fault, excerpt};

/// There is at least one row.
pub struct System<'a> {
    pub columns: &'a Columns<'a>,
    pub rows: Vec<&'a TableRow>,
    /// A row of it has been set aside, or a cell has no value. So what it lacks may not be meant.
    pub is_partial: bool,
}

impl<'a> System<'a> {
    /// In the order of their first rows. Rows are one system if they share an id, whatever its case and
    /// spacing. Without ids, they are if their title is one merged cell, or is set for all rows.
    pub fn all(columns: &'a Columns<'a>, rows: &[&'a TableRow]) -> Vec<Self> {
        let (mut systems, mut places_by_id) = (Vec::<Self>::new(), HashMap::<_, usize>::new());
        let id_column = columns.find(&Target::Id);
        let has_one_title =
            id_column.is_none() && columns.titles().all(|(_, at)| columns.set_value(at).is_some());
        let mut last: Option<usize> = None;
        for row in rows {
            let id = id_column.map(|at| folded(columns.cell(row, at))).filter(|id| !id.is_empty());
            let goes_on = |at: &usize| {
                let above = systems[*at].rows[systems[*at].rows.len() - 1];
                let is_merged = |(_, column): (&str, usize)| {
                    row.marks(column).is_merged_from_above && row.cell(column) == above.cell(column)
                };
                // Systems that share only a merged name stay apart, and a warning calls them namesakes.
                has_one_title
                    || (columns.titles().any(is_merged)
                        && disagreement(columns, |_| Some(systems[*at].rows[0]), row).is_none())
            };
            let known = match &id {
                Some(id) => places_by_id.get(id).copied(),
                None => last.filter(goes_on),
            };
            last = known.or(Some(systems.len()));
            match known {
                Some(at) => systems[at].rows.push(row),
                None => {
                    places_by_id.extend(id.map(|id| (id, systems.len())));
                    systems.push(Self { columns, rows: vec![row], is_partial: false });
                }
            }
        }
        systems
    }

    /// Takes out the rows that cannot be read, and those that disagree with an earlier one. `check` may find
    /// a further fault in a row. `None` if no row is left.
    pub fn screen(
        mut self,
        check: impl Fn(&TableRow) -> Result<(), Fault>,
        unreadable: &mut Vec<UnreadableRow>,
    ) -> Option<Self> {
        let columns = self.columns;
        // By column, the first row that has something in it.
        let mut firsts = HashMap::<usize, &TableRow>::new();
        for row in std::mem::take(&mut self.rows) {
            let differing = disagreement(columns, |column| firsts.get(&column).copied(), row);
            let fault = own_fault(columns, row)
                .or_else(|| {
                    differing
                        .map(|column| disagreement_fault(columns, firsts[&column], row, column))
                })
                .or_else(|| check(row).err());
            if let Some(fault) = fault {
                // A row with another title is another system, and takes nothing from this one.
                self.is_partial |=
                    row.is_too_wide || !columns.titles().any(|(_, at)| differing == Some(at));
                unreadable.push(UnreadableRow::new(row.number, fault));
                continue;
            }
            for (_, column) in &columns.matched {
                self.is_partial |= has_no_value(columns, row, *column);
                if !value(columns, row, *column).is_empty() {
                    firsts.entry(*column).or_insert(row);
                }
            }
            // A disclosure needs a title, so one that is struck out whole stays until a person has looked.
            self.is_partial |= columns
                .titles()
                .any(|(_, at)| row.marks(at).has_struck_words && row.cell(at).is_empty());
            self.rows.push(row);
        }
        (!self.rows.is_empty()).then_some(self)
    }

    /// The first row that has a value in this column, and that value. The later rows may repeat it or
    /// leave it empty.
    pub fn cell(&self, column: usize) -> (&'a TableRow, &'a str) {
        let mut cells = self.rows.iter().map(|row| (*row, value(self.columns, row, column)));
        cells.find(|(_, cell)| !cell.is_empty()).unwrap_or((self.rows[0], ""))
    }

    /// All that the rows have in a column. If they differ, each is named by its place or its number.
    pub fn note(&self, column: usize, place_column: Option<usize>) -> String {
        let text = |row: &'a TableRow| row.marks(column).with_links(self.columns.cell(row, column));
        let first = text(self.rows[0]);
        if self.rows.iter().all(|row| text(row) == first) {
            return first.into();
        }
        let line = |(at, row): (usize, &&'a TableRow)| {
            let place = place_column.map(|it| row.cell(it)).filter(|it| !it.is_empty());
            let name = place.map_or_else(|| (at + 1).to_string(), excerpt);
            Some(text(row)).filter(|it| !it.is_empty()).map(|cell| format!("{name}: {cell}"))
        };
        self.rows.iter().enumerate().filter_map(line).collect::<Vec<_>>().join("\n")
    }
}

/// Its formula has failed, or the file lacks the result.
pub fn has_no_value(columns: &Columns<'_>, row: &TableRow, column: usize) -> bool {
    columns.set_value(column).is_none()
        && (row.marks(column).lacks_result || is_spreadsheet_error(row.cell(column)))
}

/// A cell's text, if that may go into a draft.
pub fn value<'a>(columns: &Columns<'a>, row: &'a TableRow, column: usize) -> &'a str {
    if has_no_value(columns, row, column) { "" } else { columns.cell(row, column) }
}

fn own_fault(columns: &Columns<'_>, row: &TableRow) -> Option<Fault> {
    if row.is_too_wide {
        let message = format!(
            "row {}: It has {} cells, which is more than the header has, so some are in the wrong columns.",
            row.number,
            row.cells.len()
        );
        return Some(Fault::bad_request(message).hint(
            "Put quotes around a text that has a comma or a semicolon in it, or give the last column a name.",
        ));
    }
    // Such a row would get an address from its title, and keep it.
    let column = columns.find(&Target::Id).filter(|at| has_no_value(columns, row, *at))?;
    Some(
        columns
            .fault(
                row,
                column,
                "Its id is a formula that has failed, or whose result is not in the file.",
            )
            .hint("Type the id, or open the file in a spreadsheet and save it again."),
    )
}

/// A column, not of a place, in which this row and an earlier one say different things. A title comes first.
fn disagreement<'a>(
    columns: &Columns<'a>,
    earlier: impl Fn(usize) -> Option<&'a TableRow>,
    row: &'a TableRow,
) -> Option<usize> {
    let others = columns.matched.iter().filter(|(target, _)| !target.is_of_place());
    columns.titles().map(|(_, at)| at).chain(others.map(|(_, at)| *at)).find(|column| {
        let Some(earlier) = earlier(*column) else { return false };
        let [one, other] = [earlier, row].map(|row| value(columns, row, *column));
        !one.is_empty() && !other.is_empty() && one != other && folded(one) != folded(other)
    })
}

fn disagreement_fault(
    columns: &Columns<'_>,
    earlier: &TableRow,
    row: &TableRow,
    column: usize,
) -> Fault {
    let (cause, hint) = match columns.find(&Target::Id) {
        Some(_) => (
            "has the same id",
            "Rows with one id are the places of one system. Make them agree, give each system its own id, or keep only some rows.",
        ),
        None => (
            "is the same system",
            "With one title for all rows, they are the places of one system. Make them agree, or do not match this column.",
        ),
    };
    let [cell, other] = [row, earlier].map(|row| excerpt(row.cell(column)));
    let message =
        format!("It says `{cell}`, but row {} {cause} and says `{other}`.", earlier.number);
    columns.fault(row, column, &message).hint(hint)
}
