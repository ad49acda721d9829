//! Reads what calamine leaves out of an `.xlsx` worksheet: hidden rows and columns, the fonts within a cell's
//! text, and what its formulas are.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::archive::Archive;
use super::problem::unreadable;
use super::worksheet::{Position, Run};
use super::xml::Node;
use crate::formats::Problem;
use crate::formats::sheet::grid::{MOST_COLUMNS, Tally};

#[derive(Default)]
pub struct WorksheetMarks {
    pub hidden_rows: Vec<u32>,
    pub hidden_columns: HashSet<u32>,
    /// For the cells whose text has several fonts.
    pub runs: HashMap<Position, Rc<[Run]>>,
    pub without_result: HashSet<Position>,
    pub formulas: HashMap<Position, String>,
}

pub struct MarkReader {
    archive: Archive,
    /// By a worksheet's name.
    paths: HashMap<String, String>,
    /// By their numbers, the shared strings that have runs.
    shared: HashMap<usize, Rc<[Run]>>,
    tally: Tally,
}

/// A link from one part of the archive to another.
struct Relationship {
    id: String,
    kind: String,
    path: String,
}

/// `part` is empty for the archive as a whole.
fn relationships(archive: &mut Archive, part: &str) -> Result<Vec<Relationship>, Problem> {
    let (folder, name) = part.split_at(part.rfind('/').map_or(0, |slash| slash + 1));
    let mut all = Vec::new();
    archive.walk(&format!("{folder}_rels/{name}.rels"), |node| {
        if let Node::Start("Relationship", tag) = node {
            let [id, kind, target] =
                ["Id", "Type", "Target"].map(|it| tag.get(it).unwrap_or_default());
            let path = target.strip_prefix('/').map_or(format!("{folder}{target}"), String::from);
            let mut steps = Vec::new();
            for step in path.split(['/', '\\']).filter(|step| *step != ".") {
                match step {
                    ".." => steps.truncate(steps.len().saturating_sub(1)),
                    name => steps.push(name),
                }
            }
            all.push(Relationship { id, kind, path: steps.join("/") });
        }
        Ok(())
    })?;
    Ok(all)
}

fn path_of<'a>(all: &'a [Relationship], kind: &str, usual: &'a str) -> &'a str {
    all.iter().find(|link| link.kind.ends_with(kind)).map_or(usual, |link| &link.path)
}

impl MarkReader {
    pub fn new(mut archive: Archive) -> Result<Self, Problem> {
        let of_archive = relationships(&mut archive, "")?;
        let workbook = path_of(&of_archive, "/officeDocument", "xl/workbook.xml");
        let parts = relationships(&mut archive, workbook)?;
        let by_id: HashMap<_, _> = parts.iter().map(|part| (&part.id, &part.path)).collect();
        let mut paths = HashMap::new();
        archive.walk(workbook, |node| {
            if let Node::Start("sheet", tag) = node {
                let path = tag.get("id").and_then(|id| Some(by_id.get(&id)?.to_string()));
                paths.extend(tag.get("name").zip(path));
            }
            Ok(())
        })?;
        let (mut shared, mut text, mut number) = (HashMap::new(), RichText::default(), 0);
        archive.walk(path_of(&parts, "/sharedStrings", "xl/sharedStrings.xml"), |node| {
            text.follow(&node);
            if let Node::End("si") = node {
                shared.extend(text.take().map(|runs| (number, runs)));
                number += 1;
            }
            Ok(())
        })?;
        Ok(Self { archive, paths, shared, tally: Tally::default() })
    }

    pub fn of_worksheet(&mut self, name: &str) -> Result<WorksheetMarks, Problem> {
        let path = self.paths.get(name).filter(|path| self.archive.has(path));
        let path = path.ok_or_else(|| unreadable("a worksheet is missing"))?;
        let (mut marks, mut text) = (WorksheetMarks::default(), RichText::default());
        let (mut row, mut column, mut cell) = (0_u32, 0_u32, CellParts::default());
        self.archive.walk(path, |node| {
            text.follow(&node);
            match node {
                Node::Start("row", tag) => {
                    (row, column) = (tag.number("r").map_or(row, |it| it.saturating_sub(1)), 0);
                    if tag.flag("hidden") == Some(true) {
                        self.tally.add_cells(1, 0)?;
                        marks.hidden_rows.push(row);
                    }
                }
                Node::Start("col", tag) if tag.flag("hidden") == Some(true) => {
                    let [first, last] = ["min", "max"].map(|end| tag.number(end).unwrap_or(0));
                    let columns = first.saturating_sub(1)..last.min(MOST_COLUMNS as u32);
                    self.tally.add_cells(columns.len(), 0)?;
                    marks.hidden_columns.extend(columns);
                }
                Node::End("row") => row = row.saturating_add(1),
                Node::Start("c", tag) => {
                    let own = tag.get("r").and_then(|name| position_of(&name));
                    (row, column) = own.unwrap_or((row, column));
                    cell = CellParts {
                        kind: tag.get("t").unwrap_or_default(),
                        ..CellParts::default()
                    };
                }
                Node::End("c") => {
                    self.tally.add_cells(1, 0)?;
                    let shared = cell.shared_string().and_then(|at| self.shared.get(&at).cloned());
                    marks.runs.extend(text.take().or(shared).map(|runs| ((row, column), runs)));
                    marks.without_result.extend(cell.lacks_result().then_some((row, column)));
                    marks
                        .formulas
                        .extend(cell.formula.take().map(|formula| ((row, column), formula)));
                    column = column.saturating_add(1);
                }
                other => cell.follow(&other),
            }
            Ok(())
        })?;
        Ok(marks)
    }
}

/// Of a name such as `B7`.
fn position_of(name: &str) -> Option<Position> {
    let (letters, digits) = name.split_at(name.find(|c: char| !c.is_ascii_alphabetic())?);
    let column = letters.bytes().try_fold(0_u32, |column, letter| {
        column.checked_mul(26)?.checked_add(u32::from(letter.to_ascii_uppercase() - b'A') + 1)
    });
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, column?.checked_sub(1)?))
}

/// The formula and the value of the cell that is being read.
#[derive(Default)]
struct CellParts {
    kind: String,
    formula: Option<String>,
    value: Option<String>,
    is_in_formula: bool,
    is_in_value: bool,
}

impl CellParts {
    fn follow(&mut self, node: &Node<'_>) {
        match node {
            Node::Start("f", _) => (self.formula, self.is_in_formula) = (Some(String::new()), true),
            Node::Start("v", _) => (self.value, self.is_in_value) = (Some(String::new()), true),
            Node::End(_) => (self.is_in_formula, self.is_in_value) = (false, false),
            Node::Text(text) if self.is_in_formula => {
                self.formula.get_or_insert_default().push_str(text)
            }
            Node::Text(text) if self.is_in_value => {
                self.value.get_or_insert_default().push_str(text)
            }
            _ => {}
        }
    }

    fn shared_string(&self) -> Option<usize> {
        self.value.as_ref().filter(|_| self.kind == "s")?.trim().parse().ok()
    }

    /// An empty text is a result, but an empty number is none.
    fn lacks_result(&self) -> bool {
        let has_value = self.value.as_ref().is_some_and(|it| !it.is_empty() || self.kind == "str");
        self.formula.is_some() && !has_value && self.kind != "inlineStr"
    }
}

/// Gathers the runs of a shared string, or of a cell's own.
#[derive(Default)]
struct RichText {
    runs: Vec<Run>,
    has_fonts: bool,
    /// Of the run that is open.
    is_struck: Option<bool>,
    is_in_text: bool,
    /// The pronunciation of a Japanese text, which is no part of it.
    is_in_phonetics: bool,
}

impl RichText {
    fn follow(&mut self, node: &Node<'_>) {
        match node {
            // A run's font replaces the cell's whole.
            Node::Start("rPr", _) => (self.is_struck, self.has_fonts) = (Some(false), true),
            Node::Start("strike", tag) => self.is_struck = Some(tag.flag("val") != Some(false)),
            Node::End("r") => self.is_struck = None,
            Node::Start("rPh", _) => self.is_in_phonetics = true,
            Node::End("rPh") => self.is_in_phonetics = false,
            Node::Start("t", _) => self.is_in_text = !self.is_in_phonetics,
            Node::End("t") => self.is_in_text = false,
            Node::Text(text) if self.is_in_text => {
                // Excel writes a carriage return so.
                Run::add(&mut self.runs, &text.replace("_x000D_", "\r"), self.is_struck);
            }
            _ => {}
        }
    }

    /// `None` if the whole text is in the cell's font.
    fn take(&mut self) -> Option<Rc<[Run]>> {
        let Self { runs, has_fonts, .. } = std::mem::take(self);
        has_fonts.then(|| runs.into())
    }
}
