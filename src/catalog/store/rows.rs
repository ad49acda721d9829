//! Derives the table rows for one element. Writing stores them, and `verify` compares them with
//! what is stored.

use rusqlite::types::Value;
use serde::Deserialize;

use super::slot::Scope;
use crate::model::{Head, Text, best_translation, translation};

/// The fields of a served element that have columns.
#[derive(Deserialize)]
pub struct Columns {
    id: String,
    pub category_id: String,
    symbol_id: String,
    shape: String,
    title: Text,
    description: Text,
}

impl Columns {
    /// A row of `elements`.
    pub fn element(&self, release: i64, position: i64) -> Vec<Value> {
        let numbers = [Scope::of(release).slot(position), release].map(Value::from);
        let texts = [&self.id, &self.category_id, &self.symbol_id, &self.shape];
        numbers.into_iter().chain(texts.map(|text| text.clone().into())).collect()
    }

    /// The rows of `strings`, one for each locale.
    pub fn strings(&self, head: &Head, release: i64, position: i64) -> Vec<Vec<Value>> {
        let texts = [&self.title, &self.description];
        let row = |locale: usize| -> Vec<Value> {
            let locales = [head.locale(locale), head.fallback_locale()];
            let translated = texts.map(|text| translation(text, locales[0]).is_some().into());
            let shown = texts.map(|text| {
                best_translation(text, &locales).map_or(String::new(), |e| e.value.clone()).into()
            });
            let slot = Scope { release, locale }.slot(position);
            [Value::from(slot)].into_iter().chain(translated).chain(shown).collect()
        };
        (0..head.locales().len()).map(row).collect()
    }
}
