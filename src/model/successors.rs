//! What may take the place of an element that a release lacks.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::suggest::offer;

/// Where a list of successors comes from.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(rename = "SuccessorBasis")]
pub enum Basis {
    Stewards,
    Model,
    Likeness,
    Search,
    Spelling,
}

#[derive(Clone, Serialize, JsonSchema)]
pub struct Successors {
    /// Element ids, the likeliest first. Empty if there is no successor.
    pub new: Vec<String>,
    pub basis: Basis,
    /// What the old element said about personal data, as the id of a context value.
    #[serde(skip)]
    pub context: Option<String>,
}

impl Successors {
    pub fn of(new: Vec<String>, basis: Basis) -> Self {
        Self { new, basis, context: None }
    }

    /// The successor that `--accept-renames` applies: the stewards' only one, or an added element
    /// that is nearly the same as the old one. All else is a suggestion for a person to judge.
    pub fn rename(&self) -> Option<&str> {
        match (self.basis, &self.new[..]) {
            (Basis::Stewards | Basis::Likeness, [only]) => Some(only),
            _ => None,
        }
    }

    /// One sentence and a space, to start a hint with. Empty if there is nothing to say.
    pub fn sentence(&self) -> String {
        let quoted: Vec<_> = self.new.iter().map(|id| format!("`{id}`")).collect();
        let ids = quoted.join(" or ");
        match self.basis {
            Basis::Spelling => offer(&self.new),
            Basis::Search if ids.is_empty() => "A search finds no successor. ".into(),
            _ if ids.is_empty() => "It has no successor. ".into(),
            Basis::Stewards => format!("DTPR's stewards replace it with {ids}. "),
            Basis::Model => format!("A model-written list suggests {ids}. "),
            Basis::Likeness => format!("It may now be {ids}. "),
            Basis::Search => format!("A search for its words finds {ids}. "),
        }
    }
}
