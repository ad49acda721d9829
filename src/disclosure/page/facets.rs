//! The four things by which a list of disclosures is filtered and counted.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::disclosure::Disclosure;
use super::summary::Summary;
use crate::disclosure::types::{PersonalData, SystemStatus};
use crate::model::{Result, Text, best_translation, listing};
use crate::paging::{Filterable, Operand, Operator, refusal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Facet {
    Organization,
    ElementId,
    PersonalData,
    Status,
}

impl Facet {
    pub const ALL: [Self; 4] =
        [Self::Organization, Self::ElementId, Self::PersonalData, Self::Status];
}

impl Filterable for Facet {
    const FILTERABLE: &[Self] = &Self::ALL;

    fn name(self) -> &'static str {
        match self {
            Self::Organization => "organization",
            Self::ElementId => "element_id",
            Self::PersonalData => "personal_data",
            Self::Status => "status",
        }
    }

    fn takes(self, operator: Operator) -> bool {
        matches!(operator, Operator::Eq | Operator::In)
    }

    /// A misspelt answer is refused, since an empty list would read as "there are none".
    fn operand(self, parameter: &str, text: &str) -> Result<Operand> {
        let known: &[&str] = match self {
            Self::PersonalData => &PersonalData::ALL.map(PersonalData::name),
            Self::Status => &SystemStatus::ALL.map(SystemStatus::name),
            Self::Organization | Self::ElementId => &[text],
        };
        if known.contains(&text) {
            Ok(Operand::Text(text.into()))
        } else {
            Err(refusal(parameter, text, &format!("one of {}", listing(known.iter().copied()))))
        }
    }
}

/// One thing that a disclosure can be filtered by, such as the element `camera`.
#[derive(Clone, Serialize, Deserialize)]
pub struct FacetValue {
    pub facet: Facet,
    /// Empty for an organization, which has only its name.
    pub id: String,
    pub label: FacetLabel,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct FacetLabel {
    /// An organization's name, or an element's title.
    pub name: Text,
    /// The id and the name of an element's category.
    pub category: Option<(String, Text)>,
}

impl FacetValue {
    pub fn all_of(disclosure: &Disclosure<'_>, summary: &Summary) -> Vec<Self> {
        let vocabulary = disclosure.vocabulary();
        let value = |facet, id: &str, label| Self { facet, id: id.into(), label };
        let organizations = summary.organizations.iter().map(|name| {
            value(Facet::Organization, "", FacetLabel { name: name.clone(), category: None })
        });
        let entries = summary.elements.iter().filter_map(|it| vocabulary.entry(&it.element_id));
        let elements = entries.map(|entry| {
            let category_name = entry.category.map_or(Vec::new(), |it| it.name.clone());
            let category = Some((entry.element.category_id.0.clone(), category_name));
            let label = FacetLabel { name: entry.element.title.clone(), category };
            value(Facet::ElementId, &entry.element.id, label)
        });
        let answers = [
            value(Facet::PersonalData, summary.personal_data.name(), FacetLabel::default()),
            value(Facet::Status, summary.status.name(), FacetLabel::default()),
        ];
        organizations.chain(elements).chain(answers).collect()
    }

    /// What a filter names it by. That is its id, or an organization's name in this language.
    pub fn value_in(&self, locale: &str) -> &str {
        match self.facet {
            Facet::Organization => organization_in(&self.label.name, locale),
            _ => &self.id,
        }
    }
}

pub fn organization_in<'a>(name: &'a Text, locale: &str) -> &'a str {
    best_translation(name, &[locale, "en"]).map_or("", |it| it.value.trim())
}

pub struct Counted<'a> {
    pub label: &'a FacetLabel,
    pub count: u64,
}

/// The number of disclosures for each value of a facet, by what a filter names it in this language.
/// An element whose title differs between releases is one value.
pub fn tally<'a>(
    counts: &'a [(FacetValue, u64)],
    facet: Facet,
    locale: &str,
) -> BTreeMap<&'a str, Counted<'a>> {
    let mut all = BTreeMap::new();
    for (value, count) in counts.iter().filter(|(it, _)| it.facet == facet) {
        all.entry(value.value_in(locale))
            .or_insert(Counted { label: &value.label, count: 0 })
            .count += count;
    }
    all
}
