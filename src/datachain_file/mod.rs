//! A datachain as its author's JSON or YAML, which can be changed and stay the author's.

mod difference;
mod outline;
mod rewrite;

use serde_json::Value;

use crate::datachain::{self, Datachain, Upgrade};
use crate::json_check::Path;
use crate::release::parts::Problem;
use crate::release::{Syntax, decode, parse};

const NO_BREAK_SPACE: char = '\u{a0}';

pub struct DatachainFile {
    pub document: Value,
    text: String,
    pub syntax: Syntax,
    /// The first bytes, which tell the encoding.
    start: Vec<u8>,
}

impl DatachainFile {
    /// `is_yaml` says that its name or media type does. Otherwise its content decides.
    pub fn read(bytes: &[u8], is_yaml: bool) -> Result<Self, Problem> {
        let text = decode(bytes)?;
        let content = text.trim_start();
        if content.is_empty() {
            return Err(Problem::new(
                "This is empty.",
                "Write the datachain in it, as JSON or YAML.",
            ));
        }
        let is_json =
            !is_yaml && ["{", "[", "//", "/*"].iter().any(|start| content.starts_with(start));
        let syntax = if is_json { Syntax::Json } else { Syntax::Yaml };
        let document = parse(&text, syntax).map_err(|problem| explain(problem, &text, syntax));
        let is_misread =
            || !document.as_ref().is_ok_and(|it| datachain::parse::<Datachain>(it.clone()).is_ok());
        if let Some(line) = line_with_no_break_indent(&text).filter(|_| is_misread()) {
            let message = "A no-break space (U+00A0) stands where a plain space belongs, as after pasting from a web page.";
            return Err(Problem::new(message, "Replace each with a plain space.").on_line(line));
        }
        Ok(Self {
            document: document?,
            text,
            syntax,
            start: bytes.iter().copied().take(3).collect(),
        })
    }

    /// Another document in this file's syntax, with as much of its layout as can stay.
    pub fn changed_to(&self, document: &Value) -> anyhow::Result<String> {
        let mut edits = Vec::new();
        difference::collect(&self.document, document, &Path::default(), &mut edits);
        rewrite::rewrite(&self.text, self.syntax, &edits, document)
    }

    /// The draft in this file's syntax, layout and encoding.
    pub fn upgraded(&self, upgrade: &Upgrade) -> anyhow::Result<Vec<u8>> {
        let text = rewrite::rewrite(&self.text, self.syntax, &upgrade.edits, &upgrade.datachain)?;
        let utf16 = || "\u{feff}".encode_utf16().chain(text.encode_utf16());
        Ok(match self.start[..] {
            [0xff, 0xfe, _] => utf16().flat_map(u16::to_le_bytes).collect(),
            [0xfe, 0xff, _] => utf16().flat_map(u16::to_be_bytes).collect(),
            [0xef, 0xbb, 0xbf] => [&self.start, text.as_bytes()].concat(),
            _ => text.into_bytes(),
        })
    }
}

fn explain(problem: Problem, text: &str, syntax: Syntax) -> Problem {
    let line = problem.line.and_then(|line| text.lines().nth((line as usize).saturating_sub(1)));
    let has_comment = line.is_some_and(|line| {
        [" //", "/*", " #"].iter().any(|sign| format!(" {line}").contains(sign))
    });
    match syntax == Syntax::Json && has_comment {
        true => Problem {
            fix_hint: "JSON has no comments: remove it, or write YAML.".into(),
            ..problem
        },
        false => problem,
    }
}

/// In the indentation, after a dash, or after a key's colon.
fn line_with_no_break_indent(text: &str) -> Option<u64> {
    let is_faulty = |line: &str| {
        let rest = line.trim_start_matches([' ', '\t', '-']);
        let after_key =
            rest.trim_start_matches(|c: char| c.is_ascii_lowercase() || c == '_' || c == '"');
        rest.starts_with(NO_BREAK_SPACE)
            || after_key.strip_prefix(':').is_some_and(|it| it.starts_with(NO_BREAK_SPACE))
    };
    text.lines().zip(1..).find(|(line, _)| is_faulty(line)).map(|(_, number)| number)
}
