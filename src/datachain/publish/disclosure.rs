//! A valid datachain, with all that its page needs.

use std::collections::HashMap;

use crate::datachain::types::{Datachain, ResolvedDatachain};
use crate::datachain::vocabulary::Vocabulary;
use crate::model::{Element, Head, Locale, closest_locale};

pub enum Content<'a> {
    Plain { datachain: Box<Datachain>, head: &'a Head, elements: Vec<Element> },
    Resolved(Box<ResolvedDatachain>),
}

pub struct Disclosure<'a> {
    pub content: Content<'a>,
    /// SVG by symbol id.
    pub symbols: HashMap<String, String>,
}

/// Whether the data is about people who can be told. Of several placements, the greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Identifiability {
    No,
    NotStated,
    WithOtherData,
    Yes,
}

impl Identifiability {
    /// The context values of the real vocabularies, and of the sample.
    pub fn of(context_value: &str) -> Option<Self> {
        match context_value {
            "identifiable" | "identifying" => Some(Self::Yes),
            "pseudonymous" => Some(Self::WithOtherData),
            "de_identified" | "anonymous" | "masked" => Some(Self::No),
            _ => None,
        }
    }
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
    pub(super) fn locales_for(&self, wanted: Option<&str>) -> Vec<&str> {
        let of_release: &[Locale] = match &self.content {
            Content::Plain { head, .. } => head.locales(),
            Content::Resolved(resolved) => &resolved.schema_snapshot.datachain_type.locales,
        };
        let written = self.datachain().title.iter().map(|title| &title.locale);
        let known = of_release.iter().chain(written).map(|locale| &**locale);
        let closest = |tag: &str| known.clone().nth(closest_locale(tag, known.clone())?);
        wanted.into_iter().chain(["en"]).filter_map(closest).chain(known.clone().next()).collect()
    }

    pub(super) fn identifiability(&self, vocabulary: &Vocabulary<'_>) -> Identifiability {
        const MOST_VALUES: usize = 20;
        let stated = self.datachain().elements.iter().filter_map(|placement| {
            let entry = vocabulary.entry(&placement.element_id)?;
            let mut values = entry.context()?.values.iter().take(MOST_VALUES);
            values.find_map(|value| Identifiability::of(&value.id))?;
            let chosen = entry.shown_value(placement.context_type_id.as_deref());
            Some(
                chosen
                    .and_then(|it| Identifiability::of(&it.id))
                    .unwrap_or(Identifiability::NotStated),
            )
        });
        stated.max().unwrap_or(Identifiability::NotStated)
    }
}
