//! What checking a release finds, each with its file, field and line.

use std::cell::OnceCell;
use std::fmt;

use serde::Serialize;

use crate::formats::json_check::Path;
use crate::formats::problem::{Problem, file_and_line};
use crate::formats::syntax::Doubt;
use crate::formats::syntax::outline::Outline;
use crate::model::excerpt;

/// Of each severity. The rest are only counted.
const MOST_LISTED: usize = 2000;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Serialize)]
pub struct Finding {
    severity: Severity,
    file: String,
    /// The id of the record, where a file holds many.
    record: Option<String>,
    field: Option<String>,
    #[serde(flatten)]
    problem: Problem,
    /// A warning that a symbol will not look right in every icon.
    #[serde(skip)]
    is_about_drawing: bool,
}

impl Finding {
    /// The name of the symbol's file, if this is about how a symbol is drawn.
    pub fn poorly_drawn_symbol(&self) -> Option<&str> {
        self.file.rsplit('/').next().filter(|_| self.is_about_drawing)
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let severity = if self.severity == Severity::Error { "error" } else { "warning" };
        write!(formatter, "{severity}: {}: ", file_and_line(&self.file, self.problem.line))?;
        match (&self.field, &self.record) {
            (Some(field), Some(record)) => write!(formatter, "{field} (in `{record}`): ")?,
            (Some(field), None) => write!(formatter, "{field}: ")?,
            (None, _) => {}
        }
        write!(formatter, "{} {}", self.problem.message, self.problem.fix_hint)
    }
}

/// Where one record was read.
#[derive(Default)]
pub struct Origin {
    pub file: String,
    pub text: String,
    /// The record's index and first line, in a file that holds an array.
    pub item: Option<(usize, u64)>,
    pub id: Option<String>,
    /// Fields that get no further findings, such as those that hold a stand-in for a faulty value.
    pub silenced: Vec<Path>,
    pub outline: OnceCell<Outline>,
    /// For a record that was put together from several files: where each part was written.
    pub parts: Vec<(Path, Place)>,
}

/// Where something was written, in the terms of its own file.
#[derive(Clone)]
pub struct Place {
    pub file: String,
    pub line: Option<u64>,
    pub field: String,
}

impl Origin {
    pub fn line_of(&self, path: &Path) -> Option<u64> {
        let line =
            self.outline.get_or_init(|| Outline::of(&self.text).unwrap_or_default()).line_of(path);
        self.item.map(|(_, first)| first + line.unwrap_or(1) - 1).or(line)
    }

    pub fn place_of(&self, path: &Path) -> Place {
        if let Some((_, place)) = self.parts.iter().find(|(part, _)| path.is_within(part)) {
            return place.clone();
        }
        let field = match self.item {
            Some((index, _)) => format!("[{index}].{path}").trim_end_matches('.').to_owned(),
            None => path.to_string(),
        };
        Place { file: self.file.clone(), line: self.line_of(path), field }
    }

    /// A short name for the record's place, without the folder.
    pub fn place(&self) -> String {
        let name = self.file.rsplit('/').next().unwrap_or_default();
        file_and_line(name, self.item.map(|(_, line)| line))
    }
}

#[derive(Default, Serialize)]
pub struct Report {
    pub findings: Vec<Finding>,
    pub errors: usize,
    pub warnings: usize,
}

impl Report {
    /// Counts a finding, and tells whether there is room to list it.
    fn admits(&mut self, severity: Severity) -> bool {
        let count = if severity == Severity::Error { &mut self.errors } else { &mut self.warnings };
        *count += 1;
        *count <= MOST_LISTED
    }

    pub fn lists_errors(&self) -> bool {
        self.errors < MOST_LISTED
    }

    pub fn unlisted(&self) -> usize {
        self.errors + self.warnings - self.findings.len()
    }

    pub fn absorb(&mut self, other: Self) {
        self.findings.extend(other.findings);
        self.errors += other.errors;
        self.warnings += other.warnings;
    }

    pub fn of_drawing(&mut self, file: &str, problem: Problem) {
        let listed = self.findings.len();
        self.of_file(Severity::Warning, file, problem);
        self.findings[listed..].iter_mut().for_each(|it| it.is_about_drawing = true);
    }

    pub fn of_file(&mut self, severity: Severity, file: &str, problem: Problem) {
        if self.admits(severity) {
            self.findings.push(Finding {
                severity,
                is_about_drawing: false,
                file: file.into(),
                record: None,
                field: None,
                problem,
            });
        }
    }

    /// Warns of texts that YAML has probably cut short.
    pub fn of_doubts(&mut self, file: &str, doubts: Vec<Doubt>) {
        doubts.into_iter().for_each(|doubt| self.of_file(Severity::Warning, file, doubt.problem));
    }

    pub fn of_field(&mut self, severity: Severity, origin: &Origin, path: &Path, problem: Problem) {
        if origin.silenced.iter().any(|faulty| path.is_within(faulty)) || !self.admits(severity) {
            return;
        }
        let Place { file, line, field } = origin.place_of(path);
        self.findings.push(Finding {
            severity,
            is_about_drawing: false,
            file,
            record: origin.item.and(origin.id.as_deref()).map(excerpt),
            field: (!field.is_empty()).then_some(field),
            problem: Problem { line, ..problem },
        });
    }

    pub fn error(
        &mut self,
        origin: &Origin,
        path: &Path,
        message: String,
        hint: impl Into<String>,
    ) {
        self.of_field(Severity::Error, origin, path, Problem::new(message, hint));
    }

    pub fn warning(
        &mut self,
        origin: &Origin,
        path: &Path,
        message: String,
        hint: impl Into<String>,
    ) {
        self.of_field(Severity::Warning, origin, path, Problem::new(message, hint));
    }
}
