//! Parses and writes YAML, and puts the parser's errors in an author's terms.

use serde_json::Value;
use serde_saphyr::{Error, UserMessageFormatter};

use crate::formats::problem::Problem;
use crate::model::excerpt;

const QUOTE_IT: &str = "Indent with spaces, and put double quotes around any text that has \
    punctuation, such as `: `, ` #` or a bracket.";

/// Empty documents do not count, so a file may end with `---`.
pub fn parse(text: &str) -> Result<Value, Problem> {
    let options = serde_saphyr::options! {
        strict_booleans: true,
        with_snippet: false,
        // The parser holds comments back while it looks ahead, and limits how many it will hold.
        emit_comments: false,
        budget: serde_saphyr::budget! { max_total_scalar_bytes: 8 << 20, enforce_alias_anchor_ratio: false },
    };
    let mut documents: Vec<Value> = serde_saphyr::from_str_multiple_with_options(text, options)
        .map_err(|error| explain(&error))?;
    match documents.len() {
        0 | 1 => Ok(documents.pop().unwrap_or_default()),
        count => Err(Problem::new(
            format!("The file holds {count} YAML documents, with `---` between them."),
            "Give each its own file.",
        )),
    }
}

fn explain(error: &Error) -> Problem {
    let problem = match error.original_error() {
        Error::DuplicateMappingKey { key, .. } => Problem::new(
            format!("The key `{}` is given a second time.", excerpt(key.as_deref().unwrap_or(""))),
            "Join the two, or remove one of them. If a new item of a list begins here, put `- ` before it.",
        ),
        Error::Budget { .. }
        | Error::AliasReplayCounterOverflow { .. }
        | Error::AliasReplayLimitExceeded { .. }
        | Error::AliasExpansionLimitExceeded { .. }
        | Error::AliasReplayStackDepthExceeded { .. }
        | Error::RecursiveReferencesRequireWeakTypes { .. } => Problem::new(
            "This YAML is over the limit of size or depth.",
            "Use fewer nested aliases and less nesting.",
        ),
        Error::UnknownAnchor { .. } => Problem::new(
            "A value that begins with `*` refers to an earlier `&name`, and there is none.",
            "If it is text, put double quotes around it.",
        ),
        _ => {
            let message = error.render_with_formatter(&UserMessageFormatter);
            let message: String = message.chars().take(300).collect();
            Problem::new(format!("This is not valid YAML: {message}."), QUOTE_IT)
        }
    };
    Problem { line: error.location().map(|location| location.line()), ..problem }
}

/// In block style if that reads back as the same value. Otherwise as JSON, which is YAML too and
/// can spell any string.
pub fn to_yaml(value: &Value) -> String {
    let reads_back = |yaml: &String| parse(yaml).is_ok_and(|read| read == *value);
    let yaml = serde_saphyr::to_string(value).ok().filter(reads_back);
    yaml.unwrap_or_else(|| escape_for_yaml(&format!("{value:#}\n")))
}

/// On one line, as JSON.
pub fn inline_yaml(value: &Value) -> String {
    escape_for_yaml(&value.to_string())
}

/// YAML forbids some characters that JSON lets stand unescaped.
fn escape_for_yaml(json: &str) -> String {
    let mut escaped = String::with_capacity(json.len());
    for c in json.chars() {
        match c {
            '\u{7f}'..='\u{9f}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}' => {
                escaped += &format!("\\u{:04x}", u32::from(c));
            }
            _ => escaped.push(c),
        }
    }
    escaped
}
