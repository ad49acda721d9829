//! One text in a translation file.

use std::collections::BTreeSet;

use super::damage::damage;
use crate::formats::Problem;
use crate::model::{excerpt, placeholders};

/// Begins the note of a translation whose source has changed.
pub const OUTDATED: &str = "Outdated.";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct TranslationEntry {
    pub key: String,
    pub source: String,
    pub translation: String,
    pub note: String,
    /// Only a `.po` has these two. Neither is served.
    pub is_fuzzy: bool,
    pub is_obsolete: bool,
    /// What the translator's tools have added: a CSV's further cells, or a `.po`'s further comments.
    pub extras: Vec<String>,
    pub line: u64,
    /// As a spreadsheet counts, where a cell may have many lines.
    pub row: Option<u64>,
}

impl TranslationEntry {
    pub fn has_translation(&self) -> bool {
        !self.translation.trim().is_empty()
    }

    pub fn is_translated(&self) -> bool {
        self.has_translation() && !self.is_fuzzy && self.damage().is_none()
    }

    /// Why a translation that would be served cannot be.
    pub fn damage(&self) -> Option<Problem> {
        damage(&self.source, &self.translation).filter(|_| !self.is_fuzzy && !self.is_obsolete)
    }

    /// What a message calls it, such as `row 7, elements.camera.title`.
    pub fn label(&self) -> String {
        self.row.map_or(String::new(), |row| format!("row {row}, ")) + &excerpt(&self.key)
    }

    /// Whether it waits for a person to look at an earlier translation.
    pub fn awaits_review(&self) -> bool {
        if self.has_translation() { self.is_fuzzy } else { self.note.contains(OUTDATED) }
    }

    pub fn holds_work(&self) -> bool {
        self.has_translation()
            || !self.note.is_empty()
            || self.extras.iter().any(|it| !it.is_empty())
    }

    pub fn add_note(&mut self, note: &str) {
        if !self.note.contains(note) {
            self.note =
                if self.note.is_empty() { note.into() } else { format!("{}\n{note}", self.note) };
        }
    }
}

/// The names of a text's `{{variables}}`.
pub fn variables_in(text: &str) -> BTreeSet<&str> {
    placeholders(text).map(|(_, name)| name).collect()
}
