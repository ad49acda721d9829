//! Guesses which added element takes the place of a removed one.

use std::collections::HashSet;

use schemars::JsonSchema;
use serde::Serialize;

use crate::model::{Element, Text, best_translation};

const RENAME_FROM: f64 = 0.6;

#[derive(Serialize, JsonSchema)]
pub struct Rename {
    pub old: String,
    pub new: String,
}

/// Pairs the likest first, each element at most once.
pub fn renames(removed: &[Element], added: &[Element], locale: &str) -> Vec<Rename> {
    let words = |text: &str| -> HashSet<String> {
        text.split(|c: char| !c.is_alphanumeric())
            .filter(|w| !w.is_empty())
            .map(str::to_lowercase)
            .collect()
    };
    let text =
        |text: &Text| words(best_translation(text, &[locale]).map_or("", |entry| &entry.value));
    let traits =
        |element: &Element| [words(&element.id), text(&element.title), text(&element.description)];
    let overlap = |a: &HashSet<String>, b: &HashSet<String>| {
        2.0 * a.intersection(b).count() as f64 / (a.len() + b.len()).max(1) as f64
    };
    let added: Vec<_> = added.iter().map(|element| (element, traits(element))).collect();
    let mut pairs = Vec::new();
    for (old, was) in removed.iter().map(|element| (element, traits(element))) {
        for (new, is) in &added {
            let [id, title, description] = [0, 1, 2].map(|at| overlap(&was[at], &is[at]));
            let alike = [old.symbol_id == new.symbol_id, old.category_id == new.category_id];
            let bonus = 0.1 * alike.iter().filter(|alike| **alike).count() as f64;
            let likeness =
                0.45 * title.max(description) + 0.2 * (title.min(description) + id) + bonus;
            pairs.extend((likeness >= RENAME_FROM).then_some((likeness, &old.id.0, &new.id.0)));
        }
    }
    pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut renames: Vec<Rename> = Vec::new();
    for (_, old, new) in pairs {
        if !renames.iter().any(|taken| taken.old == *old || taken.new == *new) {
            renames.push(Rename { old: old.clone(), new: new.clone() });
        }
    }
    renames.sort_by(|a, b| a.old.cmp(&b.old));
    renames
}
