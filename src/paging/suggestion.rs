//! The request for suggestions, which REST, MCP and the command line share.

use schemars::JsonSchema;
use serde::Deserialize;

use crate::model::{Fault, Result, absent_not_null};

const LONGEST_TEXT: usize = 10_000;
const DEFAULT_LIMIT: u16 = 10;

#[derive(Clone, Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct SuggestionRequest {
    /// A description of the system in plain words, of up to 10,000 characters.
    pub text: String,
    /// The text's language. The default is `en`.
    pub locale: Option<String>,
    /// Only elements of this category.
    pub category_id: Option<String>,
    /// The most elements to give. The default is 10.
    #[schemars(range(min = 1, max = 200))]
    pub limit: Option<u16>,
    /// Only the elements that the text gives real evidence for, which may be none.
    #[serde(default)]
    pub only_likely: bool,
}

impl SuggestionRequest {
    pub fn check_text(&self) -> Result<()> {
        let (problem, hint) = match self.text.chars().count() {
            _ if self.text.trim().is_empty() => {
                ("is empty".into(), "Describe the system in a few sentences.")
            }
            length if length > LONGEST_TEXT => (
                format!("has {length} characters, and the limit is {LONGEST_TEXT}"),
                "Send the part that says what the system does.",
            ),
            _ => return Ok(()),
        };
        Err(Fault::bad_request(format!("`text` {problem}.")).hint(hint).at("text"))
    }

    pub fn limit(&self) -> usize {
        self.limit.unwrap_or(DEFAULT_LIMIT).into()
    }
}
