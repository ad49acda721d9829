//! Recognizes the usual reasons why a file cannot be read as a disclosure, so that the error can name
//! the cause.

use memchr::memmem;
use serde_json::Value;

use crate::disclosure::{self, Datachain};
use crate::formats::{Problem, Syntax, decode};

const NO_BREAK_SPACE: char = '\u{a0}';

pub fn spreadsheet() -> Problem {
    Problem::new(
        "This is a spreadsheet, and not a disclosure.",
        "Give each system its own JSON or YAML file. The form of `dtpr-catalog serve` writes them, and `register import` makes drafts from a sheet.",
    )
}

/// A workbook of Excel or LibreOffice, or a table as text.
pub fn is_spreadsheet(bytes: &[u8]) -> bool {
    let holds = |part: &[u8]| memmem::find(bytes, part).is_some();
    match bytes {
        [b'P', b'K', 3, 4, ..] => holds(b"xl/work") || holds(b"opendocument.spreadsheet"),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => holds(b"W\0o\0r\0k\0b\0o\0o\0k\0"),
        _ => is_table(&decode(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes).into())),
    }
}

/// The first line of JSON or YAML has a colon or begins with punctuation. That of a table has neither.
fn is_table(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let (Some(header), Some(row)) = (lines.next(), lines.next()) else { return false };
    !header.contains(':')
        && header.starts_with(|c: char| c.is_alphanumeric() || c == '"')
        && [',', ';', '\t'].into_iter().any(|it| header.contains(it) && row.contains(it))
}

/// A no-break space in the indentation, after a dash or after a key's colon. Inside a text it is
/// harmless, so it counts only if the file did not give a datachain.
pub fn no_break_space(text: &str, document: Option<&Value>) -> Option<Problem> {
    let is_faulty = |line: &str| {
        let rest = line.trim_start_matches([' ', '\t', '-']);
        let after_key =
            rest.trim_start_matches(|c: char| c.is_ascii_lowercase() || c == '_' || c == '"');
        rest.starts_with(NO_BREAK_SPACE)
            || after_key.strip_prefix(':').is_some_and(|it| it.starts_with(NO_BREAK_SPACE))
    };
    let (_, line) = text.lines().zip(1..).find(|(line, _)| is_faulty(line))?;
    if document.is_some_and(|it| disclosure::parse::<Datachain>(it.clone()).is_ok()) {
        return None;
    }
    let message = "A no-break space (U+00A0) stands where a plain space belongs, as after pasting from a web page.";
    Some(Problem::new(message, "Replace each with a plain space.").on_line(line))
}

/// Gives a better hint where the cause of a syntax error is a comment in JSON.
pub fn explain(problem: Problem, text: &str, syntax: Syntax) -> Problem {
    let line = problem.line.and_then(|line| text.lines().nth((line as usize).saturating_sub(1)));
    let has_comment = line.is_some_and(|line| {
        [" //", "/*", " #"].iter().any(|sign| format!(" {line}").contains(sign))
    });
    if syntax == Syntax::Json && has_comment && serde_json::from_str::<Value>(text).is_err() {
        Problem { fix_hint: "JSON has no comments: remove it, or write YAML.".into(), ..problem }
    } else {
        problem
    }
}
