//! Reads an OpenDocument workbook. Its file holds each cell's text as it is shown, with its links and
//! fonts. calamine gives only the values, and would publish struck words, so this reads the XML itself.

use std::collections::HashMap;

use calamine::{Dimensions, Sheet, SheetType, SheetVisible};

use super::archive::Archive;
use super::worksheet::{Cell, Run, Worksheet};
use super::xml::{Node, Tag};
use crate::formats::Problem;
use crate::formats::sheet::grid::{MOST_COLUMNS, TableRow, Tally, tidied};
use crate::formats::sheet::marks::Link;

pub const CONTENT: &str = "content.xml";
/// Comments, drawings and the record of changes have paragraphs too, which are no cell's text.
const ASIDES: [&str; 6] =
    ["annotation", "frame", "custom-shape", "shapes", "tracked-changes", "content-validations"];

pub struct Ods {
    pub sheets: Vec<Sheet>,
    rows: HashMap<String, Vec<TableRow>>,
}

impl Ods {
    pub fn open(mut archive: Archive) -> Result<Self, Problem> {
        let mut styles = Styles::default();
        for part in ["styles.xml", CONTENT] {
            archive.walk(part, |node| {
                styles.follow(&node);
                Ok(())
            })?;
        }
        let (mut workbook, mut tally) =
            (Self { sheets: Vec::new(), rows: HashMap::new() }, Tally::default());
        let mut table = TableReader::new(&styles, &mut tally);
        let mut asides = 0_usize;
        archive.walk(CONTENT, |node| {
            match node {
                Node::Start(name, _) if ASIDES.contains(&name) => asides += 1,
                Node::End(name) if ASIDES.contains(&name) => asides = asides.saturating_sub(1),
                _ if asides > 0 => {}
                Node::Start("table", tag) => {
                    let is_hidden = styles.of(tag.get("style-name")).is_hidden;
                    workbook.sheets.push(Sheet {
                        name: tag.get("name").unwrap_or_default(),
                        typ: SheetType::WorkSheet,
                        visible: if is_hidden {
                            SheetVisible::Hidden
                        } else {
                            SheetVisible::Visible
                        },
                    });
                }
                Node::End("table") => {
                    let name = workbook.sheets.last().map(|sheet| sheet.name.clone());
                    workbook.rows.insert(name.unwrap_or_default(), table.finish()?);
                }
                other => table.follow(other)?,
            }
            Ok(())
        })?;
        Ok(workbook)
    }

    pub fn take_rows(&mut self, name: &str) -> Vec<TableRow> {
        self.rows.remove(name).unwrap_or_default()
    }
}

#[derive(Clone, Copy, Default)]
struct Style {
    is_struck: Option<bool>,
    /// For a worksheet or a column.
    is_hidden: bool,
}

#[derive(Default)]
struct Styles {
    by_name: HashMap<String, Style>,
    /// The name of the one that is being read.
    open: Option<String>,
}

impl Styles {
    fn of(&self, name: Option<String>) -> Style {
        name.and_then(|name| self.by_name.get(&name).copied()).unwrap_or_default()
    }

    fn follow(&mut self, node: &Node<'_>) {
        let open = self.open.as_ref().and_then(|name| self.by_name.get_mut(name));
        match (node, open) {
            (Node::Start("style", tag), _) => {
                let inherited = self.of(tag.get("parent-style-name"));
                self.open = tag.get("name");
                self.by_name.extend(self.open.clone().map(|name| (name, inherited)));
            }
            (Node::End("style"), _) => self.open = None,
            (Node::Start("text-properties", tag), Some(style)) => {
                // For a part of a text, LibreOffice writes only the type.
                let line = tag.get("text-line-through-style").or(tag.get("text-line-through-type"));
                style.is_struck = line.map(|line| line != "none").or(style.is_struck);
            }
            (Node::Start("table-properties", tag), Some(style)) => {
                style.is_hidden = tag.flag("display") == Some(false);
            }
            _ => {}
        }
    }
}

/// The number of times that a row, a column or a cell stands for itself and those after it.
fn count(tag: &Tag<'_>, name: &str) -> u32 {
    tag.number(name).unwrap_or(1).max(1)
}

/// For a row or a column.
fn is_hidden(tag: &Tag<'_>) -> bool {
    tag.get("visibility").is_some_and(|it| it != "visible")
}

struct TableReader<'a> {
    styles: &'a Styles,
    worksheet: Worksheet<'a>,
    /// For each column, the style of its cells that name none.
    column_styles: Vec<Style>,
    merged: Vec<Dimensions>,
    row: u32,
    column: u32,
    row_repeats: u32,
    is_row_hidden: bool,
    /// Those of the open row that are not blank, with their columns.
    cells: Vec<(u32, Cell)>,
    open: Option<CellReader>,
}

impl<'a> TableReader<'a> {
    fn new(styles: &'a Styles, tally: &'a mut Tally) -> Self {
        Self {
            styles,
            worksheet: Worksheet::new(tally),
            column_styles: Vec::new(),
            merged: Vec::new(),
            row: 0,
            column: 0,
            row_repeats: 1,
            is_row_hidden: false,
            cells: Vec::new(),
            open: None,
        }
    }

    fn follow(&mut self, node: Node<'_>) -> Result<(), Problem> {
        match node {
            Node::Start("table-column", tag) => {
                let style = Style {
                    is_hidden: is_hidden(&tag),
                    ..self.styles.of(tag.get("default-cell-style-name"))
                };
                let columns =
                    self.column_styles.len() + count(&tag, "number-columns-repeated") as usize;
                self.column_styles.resize(columns.min(MOST_COLUMNS), style);
            }
            Node::Start("table-row", tag) => {
                (self.column, self.row_repeats) = (0, count(&tag, "number-rows-repeated"));
                self.is_row_hidden = is_hidden(&tag);
            }
            Node::End("table-row") => self.end_row()?,
            // It lies under a merged cell, so whatever it holds is not seen.
            Node::Start("covered-table-cell", tag) => {
                self.column = self.column.saturating_add(count(&tag, "number-columns-repeated"));
            }
            Node::Start("table-cell", tag) => self.start_cell(&tag)?,
            Node::End("table-cell") => self.end_cell()?,
            other => {
                if let Some(cell) = &mut self.open {
                    cell.follow(other, self.styles);
                }
            }
        }
        Ok(())
    }

    fn start_cell(&mut self, tag: &Tag<'_>) -> Result<(), Problem> {
        let [rows, columns] =
            ["number-rows-spanned", "number-columns-spanned"].map(|it| count(tag, it) - 1);
        if rows > 0 || columns > 0 {
            self.worksheet.tally.add_cells(1, 0)?;
            let end = (self.row.saturating_add(rows), self.column.saturating_add(columns));
            self.merged.push(Dimensions { start: (self.row, self.column), end });
        }
        let style = match tag.get("style-name") {
            None => self.column_styles.get(self.column as usize).copied().unwrap_or_default(),
            name => self.styles.of(name),
        };
        self.open = Some(CellReader::new(tag, style));
        Ok(())
    }

    fn end_cell(&mut self) -> Result<(), Problem> {
        let Some(open) = self.open.take() else { return Ok(()) };
        let columns = self.column..self.column.saturating_add(open.repeats);
        self.column = columns.end;
        let mut cell = open.finish();
        if !cell.is_blank() {
            // Each is put at once, so that the limits hold for a cell that is repeated.
            for column in columns {
                cell.marks.is_in_hidden_column =
                    self.column_styles.get(column as usize).is_some_and(|it| it.is_hidden);
                self.worksheet.put((self.row, column), cell.clone())?;
                self.cells.extend((self.row_repeats > 1).then(|| (column, cell.clone())));
            }
        }
        Ok(())
    }

    fn end_row(&mut self) -> Result<(), Problem> {
        let (rows, cells) =
            (self.row..self.row.saturating_add(self.row_repeats), std::mem::take(&mut self.cells));
        self.row = rows.end;
        // An empty row is often repeated a million times.
        for row in rows.clone().take(if cells.is_empty() { 1 } else { usize::MAX }) {
            for (column, cell) in cells.iter().filter(|_| row > rows.start) {
                self.worksheet.put((row, *column), cell.clone())?;
            }
            if self.is_row_hidden {
                self.worksheet.hide(row);
            }
        }
        Ok(())
    }

    /// Gives the rows, and is then ready for the next worksheet.
    fn finish(&mut self) -> Result<Vec<TableRow>, Problem> {
        self.merged.drain(..).try_for_each(|range| self.worksheet.merge(range))?;
        (self.row, self.column_styles) = (0, Vec::new());
        Ok(self.worksheet.take_rows())
    }
}

struct CellReader {
    repeats: u32,
    has_struck_font: bool,
    number: Option<f64>,
    /// In ISO 8601, as for the other formats.
    date: Option<String>,
    formula: Option<String>,
    has_value: bool,
    runs: Vec<Run>,
    paragraphs: usize,
    /// For the paragraph and each span that is open in it, whether it is struck.
    fonts: Vec<Option<bool>>,
    links: Vec<Link>,
    /// The address and the words so far.
    open_link: Option<(String, String)>,
}

impl CellReader {
    fn new(tag: &Tag<'_>, style: Style) -> Self {
        Self {
            repeats: count(tag, "number-columns-repeated"),
            has_struck_font: style.is_struck == Some(true),
            number: tag.get("value").and_then(|value| value.parse().ok()),
            date: tag
                .get("date-value")
                .map(|it| it.trim_end_matches("T00:00:00").replace('T', " ")),
            formula: tag.get("formula"),
            has_value: tag.get("value-type").is_some(),
            runs: Vec::new(),
            paragraphs: 0,
            fonts: Vec::new(),
            links: Vec::new(),
            open_link: None,
        }
    }

    fn follow(&mut self, node: Node<'_>, styles: &Styles) {
        match node {
            Node::Start("p", _) => {
                self.fonts = vec![None];
                self.add(if self.paragraphs > 0 { "\n" } else { "" });
                self.paragraphs += 1;
            }
            Node::Start("span", tag) => {
                let outer = self.fonts.last().copied().flatten();
                self.fonts.push(styles.of(tag.get("style-name")).is_struck.or(outer));
            }
            Node::End("p" | "span") => drop(self.fonts.pop()),
            Node::Start("a", tag) => {
                self.open_link = tag.get("href").map(|href| (href, String::new()))
            }
            Node::End("a") => {
                let link = self.open_link.take();
                self.links
                    .extend(link.and_then(|(address, label)| Link::new(&tidied(&label), &address)));
            }
            Node::Start("s", tag) => self.add(&" ".repeat(count(&tag, "c").min(16) as usize)),
            Node::Start("tab", _) => self.add("\t"),
            Node::Start("line-break", _) => self.add("\n"),
            Node::Text(text) => self.add(text),
            _ => {}
        }
    }

    /// Text outside a paragraph is only the indentation of the XML.
    fn add(&mut self, text: &str) {
        let Some(is_struck) = self.fonts.last().copied() else { return };
        Run::add(&mut self.runs, text, is_struck);
        if let Some((_, label)) = &mut self.open_link
            && !is_struck.unwrap_or(self.has_struck_font)
        {
            *label += text;
        }
    }

    fn finish(mut self) -> Cell {
        // A date that is shown without its day, such as "Jan 2024", has fewer than three parts.
        let shown: String = self.runs.iter().map(|run| run.text.as_str()).collect();
        let parts = shown.split(|c: char| !c.is_alphanumeric()).filter(|it| !it.is_empty()).count();
        let date = self.date.filter(|_| parts == 0 || parts >= 3);
        let unshown = self.number.filter(|_| self.paragraphs == 0).map(|number| number.to_string());
        if let Some(text) = date.or(unshown) {
            self.runs = vec![Run { text, is_struck: None }];
        }
        let mut cell = Cell::of_runs(&self.runs, self.has_struck_font);
        cell.marks.number =
            self.number.filter(|it| !cell.marks.has_struck_words && it.to_string() != cell.text);
        cell.marks.lacks_result = self.formula.is_some() && !self.has_value && self.paragraphs == 0;
        cell.marks.links = self.links;
        cell.link_by_formula(self.formula.as_deref().unwrap_or_default());
        cell
    }
}
