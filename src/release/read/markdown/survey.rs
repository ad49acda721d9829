//! A first pass over the English files: which records are the device vocabulary's, and of what date.

use std::collections::{BTreeSet, HashMap};

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::Offset;
use serde_json::Value;

use super::front_matter::FrontMatter;
use super::translations::LocaleFolders;
use crate::formats::problem::Problem;
use crate::model::{did_you_mean, excerpt};
use crate::release::check::across_records::Unreadable;
use crate::release::check::report::{Report, Severity};

pub const TYPE: &str = "device";
/// The v2 releases replace this layout's other type.
const REPLACED_TYPE: &str = "ai";

#[derive(Default)]
pub struct Survey {
    pub categories: Vec<Listed>,
    pub elements: Vec<Listed>,
    pub unreadable_categories: Unreadable,
    /// The paths that the elements' `symbol` fields name.
    pub symbols: BTreeSet<String>,
    pub updated_at: Option<Timestamp>,
    /// Each category's type, by its id.
    types: HashMap<String, String>,
}

pub struct Listed {
    pub stem: String,
    /// Of the category itself, or of the one that the element is in.
    pub category_id: String,
}

impl Survey {
    pub fn of(categories: &LocaleFolders, elements: &LocaleFolders, report: &mut Report) -> Self {
        let mut survey = Self::default();
        for stem in categories.stems() {
            match categories.english(stem, report) {
                Some(file) => survey.category(stem, &file, report),
                None => survey.unreadable_categories.any = true,
            }
        }
        for stem in elements.stems() {
            if let Some(file) = elements.english(stem, report) {
                survey.element(stem, &file, report);
            }
        }
        survey
    }

    fn category(&mut self, stem: &str, file: &FrontMatter, report: &mut Report) {
        let id = file.text("id").unwrap_or_default();
        // One that only its id or its name places here is read too, so that its fault is reported.
        let is_ours = [id, stem].iter().any(|name| type_in(name) == TYPE);
        let its_type = file.text("datachain_type").filter(|_| !is_ours).unwrap_or(TYPE);
        self.types.insert(id.into(), its_type.into());
        if its_type == TYPE {
            self.unreadable_categories.any |= id.is_empty();
            self.categories.push(Listed { stem: stem.into(), category_id: id.into() });
            self.note_time(file, report);
        } else if its_type != REPLACED_TYPE {
            let message =
                "Skipped, with its elements: only the type `device` is read from Markdown.";
            let problem = Problem::new(message, "Write other types in the source layout.");
            file.report(report, Severity::Warning, "datachain_type", problem);
        }
    }

    fn element(&mut self, stem: &str, file: &FrontMatter, report: &mut Report) {
        let listed: Vec<_> = match &file.fields["category"] {
            Value::Array(ids) => ids.iter().filter_map(Value::as_str).collect(),
            id => id.as_str().into_iter().collect(),
        };
        let type_of = |id: &str| match self.types.get(id) {
            Some(its_type) => Some(its_type.as_str()),
            None => [TYPE, REPLACED_TYPE].into_iter().find(|name| *name == type_in(id)),
        };
        let ours: Vec<_> = listed.iter().filter(|id| type_of(id) == Some(TYPE)).collect();
        let mut tell = |severity, message: &str, hint: &str| {
            file.report(report, severity, "category", Problem::new(message, hint));
        };
        let Some(first) = ours.first() else {
            if listed.is_empty() {
                tell(
                    Severity::Error,
                    "The element has no category.",
                    "List the ids of its categories.",
                );
            } else if let Some(id) = listed.iter().find(|id| type_of(id).is_none()) {
                let near = did_you_mean(id, self.types.keys().map(String::as_str));
                let message = format!("There is no category `{}`.", excerpt(id));
                let hint = format!("{near}Use an existing category, or add this one.");
                tell(Severity::Error, &message, &hint);
            }
            return;
        };
        if ours.len() > 1 {
            let message = format!("An element has one category, so only `{first}` is kept.");
            tell(Severity::Warning, &message, "List only one category of devices.");
        }
        self.elements.push(Listed { stem: stem.into(), category_id: (**first).into() });
        self.symbols.extend(file.text("symbol").map(str::to_owned));
        self.note_time(file, report);
    }

    fn note_time(&mut self, file: &FrontMatter, report: &mut Report) {
        let time = file.text("updated_at").and_then(time_of);
        if time.is_none() && !file.fields["updated_at"].is_null() {
            let problem =
                Problem::new("This is not a time.", "Write one such as 2025-08-29T00:00:00Z.");
            file.report(report, Severity::Error, "updated_at", problem);
        }
        self.updated_at = self.updated_at.max(time);
    }
}

/// `device` in `device__tech`.
fn type_in(id: &str) -> &str {
    id.split_once("__").map_or("", |(its_type, _)| its_type)
}

/// A time without an offset, or a bare date, is in UTC.
fn time_of(text: &str) -> Option<Timestamp> {
    let in_utc = || Offset::UTC.to_timestamp(text.parse::<DateTime>().ok()?).ok();
    text.parse().ok().or_else(in_utc)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_may_be_written_in_any_iso_form() {
        for text in ["2025-08-29", "2025-08-29 00:00", "2025-08-28T20:00:00-04:00"] {
            assert_eq!(time_of(text).unwrap().to_string(), "2025-08-29T00:00:00Z");
        }
        assert_eq!(time_of("29/08/2025"), None);
    }
}
