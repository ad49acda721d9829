//! What replacing a release loses and gains. Unlike a diff it holds only ids, so it stays small.

use std::collections::HashSet;

use anyhow::Result;
use serde::Serialize;

use crate::paging::record;
use crate::release::content::Content;

#[derive(Serialize)]
pub struct ReplacementSummary {
    pub lost: Ids,
    pub gained: Ids,
    /// How many elements both have, with other content.
    pub changed_elements: usize,
}

#[derive(Serialize)]
pub struct Ids {
    pub elements: Vec<String>,
    pub categories: Vec<String>,
    pub locales: Vec<String>,
}

/// `old_element` finds an element of `old` by its id.
pub fn replacement_summary(
    old: &dyn Content,
    old_element: &dyn Fn(&str) -> Result<Option<Vec<u8>>>,
    new: &dyn Content,
) -> Result<ReplacementSummary> {
    let mut changed_elements = 0;
    new.each_element(&mut |after| {
        let before = old_element(record::id_of(after))?;
        changed_elements += usize::from(before.is_some_and(|before| before != after));
        Ok(())
    })?;
    let (old, new) = (Ids::of(old)?, Ids::of(new)?);
    Ok(ReplacementSummary { lost: old.without(&new), gained: new.without(&old), changed_elements })
}

impl Ids {
    fn of(content: &dyn Content) -> Result<Self> {
        let elements = content.element_ids()?;
        let categories =
            content.head().categories.iter().map(|category| category.id.0.clone()).collect();
        let locales = content.head().locales().iter().map(|locale| locale.0.clone()).collect();
        Ok(Self { elements, categories, locales })
    }

    fn without(&self, other: &Self) -> Self {
        let without = |these: &[String], those: &[String]| {
            let those: HashSet<_> = those.iter().collect();
            these.iter().filter(|id| !those.contains(id)).cloned().collect()
        };
        Self {
            elements: without(&self.elements, &other.elements),
            categories: without(&self.categories, &other.categories),
            locales: without(&self.locales, &other.locales),
        }
    }
}
