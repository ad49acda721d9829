//! One Markdown file: YAML between two `---` lines.

use std::ffi::OsStr;

use serde_json::Value;

use crate::formats::problem::Problem;
use crate::formats::syntax::{Syntax, parse_with_doubts};
use crate::release::check::report::{Origin, Place, Report, Severity};
use crate::release::read::folder::Folder;
use crate::release::read::record_reader::read_text;

pub struct FrontMatter {
    pub file: String,
    pub fields: Value,
    /// With its opening `---`, so that its lines are the file's.
    yaml: String,
    /// The line of any text after the front matter.
    pub body_line: Option<u64>,
}

impl FrontMatter {
    /// Reports why, if the file cannot be read.
    pub fn read(folder: &Folder, name: &OsStr, report: &mut Report) -> Option<Self> {
        let file = folder.label_of(name);
        let read = read_text(folder, name, Syntax::Yaml)
            .and_then(|text| Self::parse(&file, &text, report));
        read.map_err(|problem| report.of_file(Severity::Error, &file, problem)).ok()
    }

    fn parse(file: &str, text: &str, report: &mut Report) -> Result<Self, Problem> {
        let fault = |message| {
            Problem::new(message, "Put its fields between two lines of `---`, at the top.")
                .on_line(1)
        };
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let lines: Vec<_> = text.split_inclusive('\n').collect();
        let opening = lines.iter().position(|line| !line.trim().is_empty());
        let opening = opening.filter(|&at| lines[at].trim_end() == "---");
        let opening = opening.ok_or_else(|| fault("The file has no front matter."))?;
        let closing =
            (opening + 1..lines.len()).find(|&at| matches!(lines[at].trim_end(), "---" | "..."));
        let closing = closing.ok_or_else(|| fault("The front matter does not end."))?;
        let yaml = lines[..closing].concat();
        let (fields, doubts) = parse_with_doubts(&yaml, Syntax::Yaml)?;
        report.of_doubts(file, doubts);
        let fields = Some(fields).filter(Value::is_object);
        let fields = fields.ok_or_else(|| fault("The front matter has no fields."))?;
        let body = (closing + 1..lines.len()).find(|&at| !lines[at].trim().is_empty());
        Ok(Self { file: file.into(), fields, yaml, body_line: body.map(|at| at as u64 + 1) })
    }

    pub fn text(&self, key: &str) -> Option<&str> {
        self.fields[key].as_str()
    }

    /// A missing key is placed on the first line.
    pub fn place_of(&self, key: &str) -> Place {
        let starts_field = |line: &str| {
            let rest = line.trim_start_matches(['"', '\'']).strip_prefix(key);
            rest.is_some_and(|rest| rest.trim_start_matches(['"', '\'', ' ']).starts_with(':'))
        };
        let line = self.yaml.lines().position(starts_field).unwrap_or(0) as u64 + 1;
        Place { file: self.file.clone(), line: Some(line), field: key.into() }
    }

    /// An origin whose every finding stands at this key.
    pub fn origin_at(&self, key: &str) -> Origin {
        let parts = vec![(Default::default(), self.place_of(key))];
        Origin { file: self.file.clone(), parts, ..Origin::default() }
    }

    pub fn report(&self, report: &mut Report, severity: Severity, key: &str, problem: Problem) {
        report.of_field(severity, &self.origin_at(key), &Default::default(), problem);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_are_those_of_the_file() {
        let file = FrontMatter::parse(
            "a.md",
            "\r\n---\r\nid: a\r\nname: A --- B\r\n--- \r\n\r\nMore",
            &mut Report::default(),
        )
        .unwrap();
        assert_eq!(file.text("name"), Some("A --- B"));
        assert_eq!((file.place_of("name").line, file.body_line), (Some(4), Some(7)));
        assert!(FrontMatter::parse("a.md", "---\nid: a\n", &mut Report::default()).is_err());
    }
}
