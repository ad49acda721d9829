//! A valid datachain, with all that its page needs.

use std::collections::{HashMap, HashSet};

use crate::disclosure::identification::Identification;
use crate::disclosure::placed::Placed;
use crate::disclosure::types::{Datachain, PersonalData, ResolvedDatachain};
use crate::disclosure::vocabulary::Vocabulary;
use crate::model::{
    DatachainType, Element, Head, Locale, best_translation, closest_locale, is_language_tag,
    spelt_as_usual,
};

pub enum Content<'a> {
    Plain { datachain: Box<Datachain>, head: &'a Head, elements: Vec<Element> },
    Resolved(Box<ResolvedDatachain>),
}

pub struct Disclosure<'a> {
    pub content: Content<'a>,
    /// SVG by symbol id.
    pub symbols: HashMap<String, String>,
}

impl Disclosure<'_> {
    pub fn datachain(&self) -> &Datachain {
        match &self.content {
            Content::Plain { datachain, .. } => datachain,
            Content::Resolved(resolved) => &resolved.datachain,
        }
    }

    pub fn vocabulary(&self) -> Vocabulary<'_> {
        match &self.content {
            Content::Plain { head, elements, .. } => {
                Vocabulary::new(&head.datachain_type, &head.categories, elements)
            }
            Content::Resolved(resolved) => resolved.vocabulary(),
        }
    }

    /// Elements that are proposals, and not in the release.
    pub(super) fn suggested(&self) -> &[Element] {
        match &self.content {
            Content::Plain { .. } => &[],
            Content::Resolved(resolved) => &resolved.suggested_elements,
        }
    }

    /// A page's language, then its fallbacks. A datachain may be in a language that its release lacks.
    pub(in crate::disclosure) fn locales_for(&self, wanted: Option<&str>) -> Vec<&str> {
        let of_release: &[Locale] = match &self.content {
            Content::Plain { head, .. } => head.locales(),
            Content::Resolved(resolved) => &resolved.schema_snapshot.datachain_type.locales,
        };
        let Datachain { title, description, .. } = self.datachain();
        let written = title.iter().chain(description).map(|entry| &entry.locale);
        let known = of_release.iter().chain(written).map(|locale| &**locale);
        let closest = |tag: &str| known.clone().nth(closest_locale(tag, known.clone())?);
        wanted.into_iter().chain(["en"]).filter_map(closest).chain(known.clone().next()).collect()
    }

    /// The languages that its author wrote the title in, or else the description, in her order.
    pub fn languages(&self) -> Vec<String> {
        let Datachain { title, description, .. } = self.datachain();
        let text = if best_translation(title, &[]).is_some() { title } else { description };
        let written = text.iter().filter(|entry| !entry.value.trim().is_empty());
        distinct_languages(written.map(|entry| &*entry.locale))
    }

    pub fn datachain_type(&self) -> &DatachainType {
        match &self.content {
            Content::Plain { head, .. } => &head.datachain_type,
            Content::Resolved(resolved) => &resolved.schema_snapshot.datachain_type,
        }
    }

    pub(super) fn personal_data(&self) -> PersonalData {
        let (datachain, vocabulary) = (self.datachain(), self.vocabulary());
        Identification::of(datachain, &Placed::all(datachain, &vocabulary)).answer
    }
}

/// Each language tag once, in its usual spelling. They name files, so anything else is left out.
pub fn distinct_languages<'a>(tags: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let mut seen = HashSet::new();
    let tags = tags.into_iter().map(spelt_as_usual);
    tags.filter(|tag| is_language_tag(tag) && seen.insert(tag.clone())).collect()
}
