//! Reads a disclosure's JSON or YAML file, and writes changes back while keeping the author's
//! comments and formatting.

mod align;
mod misread;
pub mod package;
mod rewrite;

use serde_json::Value;

use self::align::Pairing;
pub use self::misread::{is_spreadsheet, spreadsheet};
pub use self::rewrite::LARGEST_FILE;
use super::{Finding, Upgrade};
use crate::formats::{Doubt, Problem, Syntax, decode, parse, parse_with_doubts, to_yaml};
use crate::model::utc_time;

/// Where a datachain has times, as JSON pointers.
const TIMES: [&str; 4] =
    ["/created_at", "/updated_at", "/reviewed_at", "/authoring_provenance/generated_at"];

pub struct DisclosureFile {
    /// With its times in UTC, however the file has them.
    pub document: Value,
    /// About text that YAML has probably cut short.
    pub advice: Vec<Finding>,
    pub text: String,
    pub syntax: Syntax,
    /// The first bytes, which tell the encoding.
    start: Vec<u8>,
}

impl DisclosureFile {
    /// `is_yaml` says that its name or media type does. Otherwise its content decides.
    pub fn read(bytes: &[u8], is_yaml: bool) -> Result<Self, Problem> {
        if is_spreadsheet(bytes) {
            return Err(spreadsheet());
        }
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
        let parsed =
            parse_with_doubts(&text, syntax).map(|(it, doubts)| (with_utc_times(it), doubts));
        if let Some(problem) = misread::no_break_space(&text, parsed.as_ref().ok().map(|it| &it.0))
        {
            return Err(problem);
        }
        let (document, doubts) = parsed.map_err(|it| misread::explain(it, &text, syntax))?;
        let advice = doubts.into_iter().map(advice).collect();
        Ok(Self { document, advice, text, syntax, start: bytes.iter().copied().take(3).collect() })
    }

    /// Another document in this file's syntax, with as much of its layout as can stay.
    pub fn changed_to(&self, document: &Value) -> Result<String, Problem> {
        self.rewritten(document, Pairing::ByIdentity)
    }

    /// The draft in this file's syntax, layout and encoding.
    pub fn upgraded(&self, upgrade: &Upgrade) -> Result<Vec<u8>, Problem> {
        let text = self.rewritten(&upgrade.datachain, Pairing::ByPosition)?;
        let utf16 = || "\u{feff}".encode_utf16().chain(text.encode_utf16());
        Ok(match self.start[..] {
            [0xff, 0xfe, _] => utf16().flat_map(u16::to_le_bytes).collect(),
            [0xfe, 0xff, _] => utf16().flat_map(u16::to_be_bytes).collect(),
            [0xef, 0xbb, 0xbf] => [&self.start, text.as_bytes()].concat(),
            _ => text.into_bytes(),
        })
    }

    /// An edit in place counts only if it reads back as `document`. Where it does not, as when a
    /// value behind a YAML anchor changes, the file is written afresh below all of its comments.
    fn rewritten(&self, document: &Value, pairing: Pairing) -> Result<String, Problem> {
        require_writable(document)?;
        let reads_back = |text: &String| {
            parse(text, self.syntax)
                .is_ok_and(|read| with_utc_times(read) == with_utc_times(document.clone()))
        };
        let edited = rewrite::in_place(&self.text, self.syntax, &self.document, document, pairing);
        match edited.filter(reads_back) {
            Some(text) => Ok(text),
            None => Ok(rewrite::comments_of(&self.text) + &new_file(document, self.syntax)?),
        }
    }
}

pub fn new_file(document: &Value, syntax: Syntax) -> Result<String, Problem> {
    require_writable(document)?;
    Ok(match syntax {
        Syntax::Json => format!("{document:#}\n"),
        Syntax::Yaml => to_yaml(document),
    })
}

/// Indentation can make a file hundreds of times larger than the request that held it, so its size
/// is worked out before it is written.
fn require_writable(document: &Value) -> Result<(), Problem> {
    fn size(value: &Value, indent: usize) -> usize {
        indent
            + match value {
                Value::Array(items) => items.iter().map(|it| size(it, indent + 2)).sum(),
                Value::Object(fields) => {
                    fields.iter().map(|(key, it)| key.len() + size(it, indent + 2)).sum()
                }
                Value::String(text) => text.len() + indent * text.matches('\n').count(),
                _ => 4,
            }
    }
    if size(document, 0) <= LARGEST_FILE {
        Ok(())
    } else {
        Err(Problem::new(
            "The file would be over the limit of 4 MiB.",
            "Leave out what is not part of the disclosure.",
        ))
    }
}

fn with_utc_times(mut document: Value) -> Value {
    for pointer in TIMES {
        if let Some(Value::String(time)) = document.pointer_mut(pointer)
            && let Some(utc) = utc_time(time)
        {
            *time = utc;
        }
    }
    document
}

fn advice(Doubt { path, problem }: Doubt) -> Finding {
    let line = problem.line.map_or(String::new(), |line| format!("Line {line}: "));
    let message = line + &problem.message;
    Finding::advice("TEXT_CUT_SHORT", format!("instance.{path}"), message, problem.fix_hint)
}

#[cfg(test)]
mod tests;
