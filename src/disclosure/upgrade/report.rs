//! The options of an upgrade, and the report that it returns.

use std::collections::{BTreeMap, HashMap};

use schemars::JsonSchema;
use serde::Serialize;
use serde_json::Value;

use crate::disclosure::check::verdict::{Finding, Values};
use crate::disclosure::vocabulary::Vocabulary;
use crate::model::{Basis, Localized, Successors, absent_not_null, best_translation};

/// New ids by old ones. Each applies only where the new release lacks the old id and has the new.
pub type Renames = BTreeMap<String, String>;

/// The release to move to.
pub struct Target<'a> {
    pub version: &'a str,
    /// Has the placed elements, those in `choices` and `successors`, and those renamed to.
    pub vocabulary: &'a Vocabulary<'a>,
    /// The ids of the elements of each category that the to-do list may ask about.
    pub choices: &'a HashMap<String, Vec<String>>,
    /// For each placed element that the release lacks.
    pub successors: &'a HashMap<String, Successors>,
    /// The language of questions and titles, then its fallbacks.
    pub locales: &'a [&'a str],
}

impl Target<'_> {
    pub(super) fn words(&self, text: &[Localized]) -> String {
        best_translation(text, self.locales)
            .map_or(String::new(), |entry| entry.value.trim().to_owned())
    }
}

#[derive(Serialize, JsonSchema)]
pub struct Upgrade {
    /// Whether the draft is valid, with nothing left to do.
    pub ok: bool,
    /// The draft: the datachain as it was sent, with the changes made.
    pub datachain: Value,
    pub changes: Vec<Change>,
    pub todo: Vec<Task>,
}

#[derive(Serialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct Change {
    /// `pinned`, `renamed`, `context_stated`, `variable_added`, `element_added` or `reworded`.
    pub code: &'static str,
    pub path: String,
    pub message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub before: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub after: Option<String>,
    /// For `reworded`, the element's id.
    #[serde(skip)]
    pub reworded_element: Option<String>,
}

/// Something that only a person can settle. Its code is that of the error in the draft.
#[derive(Serialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct Task {
    pub code: &'static str,
    pub path: String,
    pub message: String,
    pub fix_hint: String,
    /// Possible answers, or likely successors.
    pub choices: Vec<Choice>,
    /// For an element that is gone, where its successors come from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub basis: Option<Basis>,
    /// Those of the error in the draft.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub values: Values,
}

#[derive(Serialize, JsonSchema)]
pub struct Choice {
    pub id: String,
    pub title: String,
}

impl From<Finding> for Task {
    fn from(Finding { code, path, message, fix_hint, values, .. }: Finding) -> Self {
        Self { code, path, message, fix_hint, choices: Vec::new(), basis: None, values }
    }
}

impl Upgrade {
    /// For a document that cannot be upgraded until these faults are mended.
    pub fn refused(datachain: Value, faults: Vec<Finding>) -> Self {
        let todo = faults.into_iter().map(Task::from).collect();
        Self { ok: false, datachain, changes: Vec::new(), todo }
    }
}
