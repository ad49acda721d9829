//! A disclosure as a list shows it, and the text by which a search finds it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::addresses::page_name;
use super::disclosure::Disclosure;
use super::labels::BUILT_IN_LABELS;
use crate::disclosure::identification::Identification;
use crate::disclosure::placed::{Placed, contact};
use crate::disclosure::types::{Action, Answer, PersonalData, Place, SystemStatus};
use crate::model::{Localized, Text, Timestamp, absent_not_null, best_translation};
use crate::search::DisclosureText;

#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "DisclosureSummary", transform = absent_not_null)]
pub struct Summary {
    pub id: String,
    /// What the names of its pages and its sign begin with.
    pub name: String,
    pub title: Text,
    pub description: Text,
    /// The names of the accountable organizations, other than vendors.
    pub organizations: Vec<Text>,
    pub vendors: Vec<Text>,
    /// The page's answer to "Can people be identified?".
    pub personal_data: PersonalData,
    pub status: SystemStatus,
    pub created_at: Timestamp,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub updated_at: Option<Timestamp>,
    /// When it was last checked, and found to be still true.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reviewed_at: Option<Timestamp>,
    pub schema_version: String,
    /// Each placed element, once.
    pub elements: Vec<PlacedElement>,
    pub places: Vec<Place>,
    /// Where a resident can ask or object, if the disclosure itself says so.
    pub contact: Vec<Action>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
pub struct PlacedElement {
    pub element_id: String,
    pub category_id: String,
}

impl Summary {
    pub fn of(disclosure: &Disclosure<'_>) -> Self {
        let (datachain, vocabulary) = (disclosure.datachain(), disclosure.vocabulary());
        let all = Placed::all(datachain, &vocabulary);
        let names = |of_vendors: bool| {
            let mut names: Vec<Text> = Vec::new();
            let placed = all.iter().filter(|it| it.is_vendor() == of_vendors);
            for name in placed.filter_map(|it| it.organization()) {
                // One organization can be placed in two roles, and must be counted once.
                let is_known = |entry: &Localized| {
                    names.iter().flatten().any(|known| known.value.trim() == entry.value.trim())
                };
                if !name.iter().filter(|it| !it.value.trim().is_empty()).any(is_known) {
                    names.push(name.clone());
                }
            }
            names
        };
        let element = |id: &str| {
            let category_id = vocabulary.entry(id)?.element.category_id.0.clone();
            Some(PlacedElement { element_id: id.into(), category_id })
        };
        Self {
            id: datachain.id.0.clone(),
            name: page_name(&datachain.id),
            title: datachain.title.clone(),
            description: datachain.description.clone(),
            organizations: names(false),
            vendors: names(true),
            personal_data: Identification::of(datachain, &all).answer,
            status: datachain.status(),
            created_at: datachain.created_at.clone(),
            updated_at: datachain.updated_at.clone(),
            reviewed_at: datachain.reviewed_at.clone(),
            schema_version: datachain.schema_version.0.clone(),
            elements: datachain.placed_ids().into_iter().filter_map(element).collect(),
            places: datachain.places().to_vec(),
            contact: contact(&all, &vocabulary)
                .map_or(Vec::new(), |it| it.placement.actions.clone()),
        }
    }

    /// Its id stands in for a title that it lacks.
    pub fn title_in(&self, locale: &str) -> &str {
        best_translation(&self.title, &[locale, "en"]).map_or(&self.id, |it| it.value.trim())
    }

    pub fn last_change(&self) -> &Timestamp {
        self.updated_at.as_ref().unwrap_or(&self.created_at)
    }

    /// When it was last changed or confirmed, in milliseconds.
    pub fn checked_at(&self) -> i64 {
        let reviewed_at = self.reviewed_at.as_ref().map_or(i64::MIN, Timestamp::milliseconds);
        reviewed_at.max(self.last_change().milliseconds())
    }
}

impl Disclosure<'_> {
    /// The author's words in every language, and the vocabulary's in hers and in `locales`.
    pub fn searched_text(&self, locales: &[&str]) -> DisclosureText {
        let (datachain, vocabulary) = (self.datachain(), self.vocabulary());
        let own = self.languages();
        let locales: Vec<_> =
            own.iter().map(String::as_str).chain(locales.iter().copied()).collect();
        let in_those_languages = |text: &Text| {
            let mut found: Text = Vec::new();
            for entry in locales.iter().filter_map(|it| best_translation(text, &[it, "en"])) {
                if !found.iter().any(|known| known.locale == entry.locale) {
                    found.push(entry.clone());
                }
            }
            found
        };
        let mut text = DisclosureText {
            title: datachain.title.clone(),
            description: datachain.description.clone(),
            places: datachain.places().iter().flat_map(|it| it.name.clone()).collect(),
            ..DisclosureText::default()
        };
        for fact in datachain.facts() {
            text.answers.extend(fact.label.iter().chain(&fact.value).cloned());
            let our_label = fact.id.and_then(|id| BUILT_IN_LABELS.get(id.label_key()));
            text.answers.extend(our_label.into_iter().flat_map(in_those_languages));
        }
        for placed in Placed::all(datachain, &vocabulary) {
            text.topics.extend(in_those_languages(&placed.entry.element.title));
            text.names.extend(placed.organization().into_iter().flatten().cloned());
            for given in &placed.placement.variables {
                match (&given.value, placed.entry.variables.get(&given.id)) {
                    (Answer::Text(answer), Some(_)) => text.answers.extend(answer.iter().cloned()),
                    (Answer::Options(chosen), Some(declared)) => {
                        let options = chosen.iter().filter_map(|id| declared.option(id));
                        text.answers.extend(options.flat_map(|it| in_those_languages(&it.name)));
                    }
                    (_, None) => {}
                }
            }
        }
        text
    }
}
