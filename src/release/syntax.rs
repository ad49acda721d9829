//! Parses YAML or JSON to JSON's types.

use serde_json::Value;
use serde_saphyr::Options;

use super::problem::Problem;

#[derive(Clone, Copy, PartialEq)]
pub enum Syntax {
    Json,
    Yaml,
}

impl Syntax {
    pub const fn record_limit_mib(self) -> u64 {
        match self {
            Self::Json => 16,
            Self::Yaml => 1,
        }
    }
}

pub fn yaml_options() -> Options {
    serde_saphyr::options! {
        strict_booleans: true,
        with_snippet: false,
        budget: serde_saphyr::budget! { max_total_scalar_bytes: 8 << 20, enforce_alias_anchor_ratio: false },
    }
}

pub fn parse(text: &str, syntax: Syntax) -> Result<Value, Problem> {
    match syntax {
        Syntax::Json => serde_json::from_str(text).map_err(|error| json_problem(&error)),
        Syntax::Yaml => serde_saphyr::from_str_with_options(text, yaml_options()).map_err(|error| {
            let message = error.to_string();
            let hint = match message.contains("budget") || message.contains("limit") {
                true => "Use fewer nested aliases and less nesting.",
                false => "Mend the syntax. Indent with spaces, and quote text that holds `: ` or ` #`.",
            };
            let problem = Problem::new(format!("This is not valid YAML: {message}."), hint);
            Problem { line: error.location().map(|location| location.line()), ..problem }
        }),
    }
}

fn json_problem(error: &serde_json::Error) -> Problem {
    let hint = if error.is_eof() {
        "The file seems cut short: copy it again."
    } else {
        "Mend the syntax."
    };
    Problem::new(format!("This is not valid JSON: {error}."), hint).on_line(error.line() as u64)
}
