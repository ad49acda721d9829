//! The part of a release that a datachain is read with.

use std::collections::HashMap;

use crate::model::{Category, DatachainType, Element};

/// What a datachain is checked against. It needs no elements but the placed ones.
pub struct Vocabulary<'a> {
    pub datachain_type: &'a DatachainType,
    pub categories: &'a [Category],
    elements: HashMap<&'a str, (&'a Element, Option<&'a Category>)>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(
        datachain_type: &'a DatachainType,
        categories: &'a [Category],
        elements: impl IntoIterator<Item = &'a Element>,
    ) -> Self {
        let by_id: HashMap<_, _> = categories.iter().map(|c| (&*c.id, c)).collect();
        let entry = |e: &'a Element| (&*e.id, (e, by_id.get(&*e.category_id).copied()));
        Self { datachain_type, categories, elements: elements.into_iter().map(entry).collect() }
    }

    pub fn element(&self, id: &str) -> Option<(&'a Element, Option<&'a Category>)> {
        self.elements.get(id).copied()
    }

    pub fn element_ids(&self) -> Vec<String> {
        self.elements.keys().map(|id| (*id).to_owned()).collect()
    }
}
