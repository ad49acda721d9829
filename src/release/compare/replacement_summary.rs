//! The ids that a release loses and gains when it is replaced.

use serde::Serialize;

use super::diff::Diff;
use crate::model::Head;

#[derive(Serialize)]
pub struct ReplacementSummary {
    pub lost: Ids,
    pub gained: Ids,
    /// How many elements both have, with other content.
    changed_elements: usize,
}

#[derive(Serialize)]
pub struct Ids {
    pub elements: Vec<String>,
    pub categories: Vec<String>,
    pub locales: Vec<String>,
}

impl ReplacementSummary {
    pub fn of(diff: &Diff, old: &Head, new: &Head) -> Self {
        let locales_only_in = |one: &Head, other: &Head| {
            let locales = one.locales().iter().filter(|locale| !other.locales().contains(locale));
            locales.map(|locale| locale.0.clone()).collect()
        };
        Self {
            lost: Ids {
                elements: diff.elements.removed.clone(),
                categories: diff.categories.removed.clone(),
                locales: locales_only_in(old, new),
            },
            gained: Ids {
                elements: diff.elements.added.clone(),
                categories: diff.categories.added.clone(),
                locales: locales_only_in(new, old),
            },
            changed_elements: diff.elements.changed.len(),
        }
    }
}
