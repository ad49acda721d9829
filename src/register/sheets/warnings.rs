//! Gathers what is doubtful in a sheet's cells and systems, so that each doubt is told once with its rows.

use std::collections::{BTreeMap, BTreeSet};

use super::columns::Columns;
use super::coordinates::{Area, Point};
use super::matching::Target;
use super::remark::{CellDoubt, Remark};
use super::report::SheetReport;
use super::sheet_system::SheetSystem;
use super::system::has_no_value;
use crate::formats::sheet::{TableRow, folded};
use crate::model::{excerpt, listing};

const MOST_SPELLINGS: usize = 20;

#[derive(Default)]
pub struct Warnings {
    /// By doubt and column, the rows and the text of the first.
    cells: BTreeMap<(CellDoubt, usize), (BTreeSet<u64>, String)>,
    /// With their rows.
    pub points: Vec<(u64, Point)>,
}

fn numbers(rows: impl IntoIterator<Item = u64>) -> String {
    listing(rows.into_iter().map(|row| row.to_string()))
}

impl Warnings {
    pub fn add(&mut self, doubt: CellDoubt, row: &TableRow, column: usize, text: &str) {
        self.add_at(doubt, row.number, column, text);
    }

    fn add_at(&mut self, doubt: CellDoubt, row: u64, column: usize, text: &str) {
        let first = || (BTreeSet::new(), excerpt(text));
        self.cells.entry((doubt, column)).or_insert_with(first).0.insert(row);
    }

    /// Notes the cells that are not read as their file has them.
    pub fn look_at(&mut self, columns: &Columns<'_>, row: &TableRow) {
        let in_table = row.marks.range(..columns.table.headers.len());
        for (column, _) in in_table.filter(|(_, marks)| marks.has_struck_words) {
            self.add(CellDoubt::StruckWords, row, *column, row.cell(*column));
        }
        for (_, column) in
            columns.matched.iter().filter(|(_, at)| row.marks(*at).is_in_hidden_column)
        {
            self.add(CellDoubt::HiddenColumn, row, *column, "");
        }
        for (_, column) in columns.matched.iter().filter(|(_, at)| has_no_value(columns, row, *at))
        {
            let doubt = if row.marks(*column).lacks_result {
                CellDoubt::NoResult
            } else {
                CellDoubt::ErrorCode
            };
            self.add(doubt, row, *column, row.cell(*column));
        }
    }

    pub fn report(
        mut self,
        columns: &Columns<'_>,
        systems: &[SheetSystem],
        report: &mut SheetReport,
    ) {
        let points = std::mem::take(&mut self.points);
        let area = Area::of(&points.iter().map(|(_, point)| *point).collect::<Vec<_>>());
        if let Some((area, column)) = area.zip(columns.find(&Target::Latitude)) {
            for (row, [north, east]) in points.into_iter().filter(|(_, point)| !area.has(*point)) {
                let doubt = if area.has([east, north]) {
                    CellDoubt::SwappedPoint
                } else {
                    CellDoubt::FarPoint
                };
                self.add_at(doubt, row, column, &format!("{north}, {east}"));
            }
        }
        for ((doubt, column), (rows, text)) in self.cells {
            let header = excerpt(columns.header(column));
            report.add_remark(Remark::Cells {
                doubt,
                header,
                count: rows.len(),
                rows: numbers(rows),
                text,
            });
        }
        for same in &columns.translations.by_order {
            report.add_remark(Remark::OneFact {
                headers: listing(same.iter().map(|at| columns.header(*at))),
            });
        }
        let untitled = systems.iter().filter(|system| system.said.first_title().is_empty());
        let untitled: Vec<_> = untitled.map(SheetSystem::row).collect();
        if !untitled.is_empty() {
            report.add_remark(Remark::NoTitle { rows: numbers(untitled) });
        }
        namesakes(systems)
            .into_iter()
            .chain(spellings(systems))
            .for_each(|it| report.add_remark(it));
    }
}

/// A sheet with a row for each year has many.
fn namesakes(systems: &[SheetSystem]) -> Option<Remark> {
    let mut by_name = BTreeMap::<_, Vec<&SheetSystem>>::new();
    for system in systems.iter().filter(|system| !system.said.first_title().is_empty()) {
        let organizations = system.said.names(&Target::Organization).join("\n");
        by_name
            .entry((folded(system.said.first_title()), folded(&organizations)))
            .or_default()
            .push(system);
    }
    let groups = || by_name.values().filter(|group| group.len() > 1);
    let first = groups().min_by_key(|group| group[0].row())?;
    Some(Remark::Namesakes {
        count: groups().map(Vec::len).sum(),
        title: excerpt(first[0].said.first_title()),
        rows: numbers(first.iter().map(|system| system.row())),
    })
}

/// Each spelling would be an organization of its own in the public filter.
fn spellings(systems: &[SheetSystem]) -> Vec<Remark> {
    let mut by_letters = BTreeMap::<String, BTreeMap<&str, u64>>::new();
    for system in systems {
        for name in system.said.names(&Target::Organization) {
            let letters = folded(name).chars().filter(|c| c.is_alphanumeric()).collect();
            by_letters.entry(letters).or_default().entry(name).or_insert(system.row());
        }
    }
    let remark = |rows: BTreeMap<&str, u64>| Remark::Spellings {
        names: listing(rows.keys()),
        rows: numbers(rows.into_values()),
    };
    by_letters
        .into_values()
        .filter(|rows| rows.len() > 1)
        .take(MOST_SPELLINGS)
        .map(remark)
        .collect()
}
