//! Reads YAML or JSON into JSON's types. A text that would lose part of what its author wrote is
//! refused, and one that probably does is reported.

mod cut_text;
mod json;
pub mod outline;
mod yaml;

use serde_json::Value;

pub use self::cut_text::Doubt;
pub use self::yaml::{inline_yaml, to_yaml};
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

/// For callers that have nobody to tell of doubts.
pub fn parse(text: &str, syntax: Syntax) -> Result<Value, Problem> {
    parse_with_doubts(text, syntax).map(|(value, _)| value)
}

pub fn parse_with_doubts(text: &str, syntax: Syntax) -> Result<(Value, Vec<Doubt>), Problem> {
    match syntax {
        Syntax::Json => Ok((json::parse(text)?, Vec::new())),
        Syntax::Yaml => {
            // This comes first, as it explains some of the parser's errors better than the parser.
            let doubts = cut_text::find(text)?;
            Ok((yaml::parse(text)?, doubts))
        }
    }
}
