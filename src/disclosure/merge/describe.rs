//! Puts a field in words that the staff know, for a review or a conflict.

use std::collections::HashMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::field::{Field, Step};
use super::walk::changed_fields;
use crate::disclosure::check::own_keys::spell_out_place_names;
use crate::disclosure::document::Document;
use crate::disclosure::fact::FactId;
use crate::disclosure::page::differences::Difference;
use crate::disclosure::page::labels::{answer_label, language_name, short_status_label};
use crate::disclosure::page::wording::Wording;
use crate::disclosure::types::{PersonalData, SystemStatus};
use crate::model::{Category, Element, Variable, absent_not_null};
use crate::util::hex::hex;

/// The definitions that name a disclosure's elements and answers. What they lack goes by its id.
#[derive(Default)]
pub struct Terms {
    categories: HashMap<String, Category>,
    elements: HashMap<String, Element>,
}

/// A field that two versions have changed in different ways. A version that has removed it has no text.
#[derive(Serialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct Conflict {
    /// Names the field in a later request.
    pub field: String,
    /// What it is about, such as "Title", or an element and one of its questions.
    pub subject: String,
    /// For the author's own words, their language.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub language: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ours: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub theirs: Option<String>,
    /// Where it stands in the merged disclosure, as the path of a finding does.
    path: String,
    /// For an answer under an element.
    #[serde(skip_serializing_if = "Option::is_none")]
    variable_id: Option<String>,
}

impl Terms {
    /// Those that it has already stay.
    pub fn add(&mut self, categories: &[Category], elements: impl IntoIterator<Item = Element>) {
        for category in categories {
            self.categories.entry(category.id.0.clone()).or_insert_with(|| category.clone());
        }
        for element in elements {
            self.elements.entry(element.id.0.clone()).or_insert(element);
        }
    }

    /// Every way in which `new` differs from `old`. `locale` is the language of the subjects.
    pub fn differences(
        &self,
        old: &Document,
        new: &Document,
        locale: Option<&str>,
    ) -> Vec<Difference> {
        let locales = [locale.unwrap_or("en"), "en"];
        let describer = Describer { terms: self, words: Wording::new(&locales, None) };
        let [old, new] = [old, new].map(|document| {
            let mut json = Value::from(document.clone());
            spell_out_place_names(&mut json);
            Document::try_from(json).unwrap_or_default()
        });
        let fields = changed_fields(&old, &new);
        let with_contents = fields.into_iter().flat_map(|field| {
            let contents = contents_of_placement(&field);
            [field].into_iter().chain(contents)
        });
        with_contents.map(|field| describer.difference(&field)).collect()
    }

    pub fn conflicts(&self, fields: &[Field], locale: Option<&str>) -> Vec<Conflict> {
        let locales = [locale.unwrap_or("en"), "en"];
        let describer = Describer { terms: self, words: Wording::new(&locales, None) };
        fields.iter().map(|field| describer.conflict(field)).collect()
    }
}

/// For a placement that is added or removed whole, the fields within it. For any other field, none.
fn contents_of_placement(field: &Field) -> Vec<Field> {
    let [Step::Key(key), Step::Item { name, .. }] = &field.steps[..] else { return Vec::new() };
    if key != "elements" {
        return Vec::new();
    }
    let [ours, theirs] = [&field.ours, &field.theirs].map(|placement| {
        let mut placement = if placement.is_object() { placement.clone() } else { json!({}) };
        placement["element_id"] = name.as_str().into();
        placement
    });
    // With the same keys that identify it, the empty placement is paired with the full one.
    let alike = |bare: &Value, full: &Value| {
        let mut bare = bare.clone();
        for key in ["element_instance_id", "context_type_id"]
            .into_iter()
            .filter(|key| full.get(key).is_some())
        {
            bare[key] = full[key].clone();
        }
        Document::try_from(json!({"elements": [bare]})).unwrap_or_default()
    };
    let mut fields = changed_fields(&alike(&ours, &theirs), &alike(&theirs, &ours));
    let contexts = [&ours, &theirs].map(|placement| placement["context_type_id"].clone());
    if contexts[0] != contexts[1] {
        let [ours, theirs] = contexts;
        let steps = [&field.steps[..], &[Step::Key("context_type_id".into())]].concat();
        fields.insert(0, Field { steps, base: ours.clone(), ours, theirs, same_in: Vec::new() });
    }
    fields
}

struct Describer<'a> {
    terms: &'a Terms,
    words: Wording<'a>,
}

/// A field's steps as plain names, with an empty one for an order.
fn names_of(field: &Field) -> Vec<&str> {
    fn name(step: &Step) -> &str {
        match step {
            Step::Key(name) | Step::Item { name, .. } => name,
            Step::Order => "",
        }
    }
    field.steps.iter().map(name).collect()
}

impl Describer<'_> {
    fn difference(&self, field: &Field) -> Difference {
        let names = names_of(field);
        let text =
            |value: &Value| Some(self.text(field, &names, value)).filter(|text| !text.is_empty());
        let (before, after) = (text(&field.ours), text(&field.theirs));
        let language =
            [&field.theirs, &field.ours].into_iter().find_map(|value| value["locale"].as_str());
        Difference {
            subject: self.subject(field, &names),
            language: language.map(Into::into),
            unchanged_in: if before.is_some() && after.is_some() {
                field.same_in.clone()
            } else {
                Vec::new()
            },
            before,
            after,
            is_rewording: false,
            is_first_language: field.is_order() && names[0] == "title",
        }
    }

    fn conflict(&self, field: &Field) -> Conflict {
        let Difference { subject, language, before, after, .. } = self.difference(field);
        // Nobody should give up a placement without seeing what is written under it.
        let with_contents = |title: Option<String>, placement: &Value| {
            let added = Field { ours: Value::Null, theirs: placement.clone(), ..field.clone() };
            let contents = contents_of_placement(&added)
                .into_iter()
                .filter_map(|part| self.difference(&part).after);
            Some([title?].into_iter().chain(contents).collect::<Vec<_>>().join("\n"))
        };
        let names = names_of(field);
        let path = match &field.steps[..] {
            [Step::Key(list), Step::Item { position, .. }, rest @ ..]
                if ["elements", "places", "facts"].contains(&&**list)
                    && (!rest.is_empty() || !field.ours.is_null()) =>
            {
                format!("{list}[{position}].{}", names.get(2).unwrap_or(&""))
            }
            _ => names[0].to_owned(),
        };
        Conflict {
            field: field.key(),
            subject,
            language,
            ours: with_contents(before, &field.ours),
            theirs: with_contents(after, &field.theirs),
            path: path.trim_end_matches('.').into(),
            variable_id: if let ["elements", _, "variables", id, ..] = names[..] {
                Some(id.into())
            } else {
                None
            },
        }
    }

    fn subject(&self, field: &Field, names: &[&str]) -> String {
        let label = |key| self.words.labels.text(key);
        let topic = match names {
            ["title", ..] => label("title").into(),
            ["description", ..] => label("description").into(),
            ["status"] => label("status").into(),
            ["personal_data"] => label("identifiable").into(),
            ["logo"] => label("logo").into(),
            ["sources", ..] => label("sources").into(),
            ["schema_version"] => label("vocabulary").into(),
            ["places", name, _, ..] => format!("{}: {name}", label("places")),
            ["places", ..] => label("places").into(),
            ["facts", name, _, ..] => self.fact_name(name).into(),
            ["facts", ..] => label("facts").into(),
            ["elements", _] if field.is_order() => label("vocabulary").into(),
            ["elements", id] => match self.category_of(id) {
                Some(category) => self.words.string(&category.name).into(),
                None => label("vocabulary").into(),
            },
            ["elements", id, rest @ ..] => {
                let context = self
                    .terms
                    .elements
                    .get(*id)
                    .and_then(|element| element.effective_context(self.category_of(id)));
                let question = match rest {
                    ["variables", variable, ..] => self
                        .variable(id, variable)
                        .map_or(*variable, |found| self.words.string(&found.label)),
                    ["context_type_id"] if let Some(context) = context => {
                        self.words.string(&context.name)
                    }
                    ["actions", ..] => label("contact"),
                    ["sources", ..] => label("sources"),
                    ["priority"] => label("order"),
                    ["element_id"] => label("vocabulary"),
                    _ => label("other_details"),
                };
                format!("{}: {question}", self.title_of(id))
            }
            _ => format!("{}: {}", label("other_details"), names.first().unwrap_or(&"")),
        };
        if field.is_order() { format!("{topic}: {}", label("order")) } else { topic }
    }

    /// Empty for a version that lacks the field.
    fn text(&self, field: &Field, names: &[&str], value: &Value) -> String {
        let (label, id) =
            (|key| self.words.labels.text(key).to_owned(), value.as_str().unwrap_or_default());
        match names {
            ["status"] if value.is_null() => label("status_in_use"),
            ["elements", _, "priority"] => {
                (value.as_u64().unwrap_or(0).saturating_add(1)).to_string()
            }
            _ if value.is_null() => String::new(),
            ["title", _] if field.is_order() => language_name(id),
            _ if field.is_order() => {
                let items =
                    value.as_array().into_iter().flatten().filter_map(|item| item[0].as_str());
                let title = |name| match names[0] {
                    "facts" => self.fact_name(name).into(),
                    _ => self.title_of(name),
                };
                items.map(title).collect::<Vec<_>>().join(", ")
            }
            ["status"] => {
                label(SystemStatus::deserialize(value).map_or("not_stated", short_status_label))
            }
            ["personal_data"] => {
                label(PersonalData::deserialize(value).map_or("not_stated", answer_label))
            }
            ["logo"] => format!("{} {}", label("logo"), hex(&Sha256::digest(id)[..3])),
            ["places", _] if value.is_object() => {
                let point =
                    plain(&json!([value["latitude"], value["longitude"]])).replace(" / ", ", ");
                if point.is_empty() {
                    plain(&value["name"])
                } else {
                    format!("{} ({point})", plain(&value["name"]))
                }
            }
            ["facts", _] if value.is_object() => {
                let ours = self.fact_name(value["id"].as_str().unwrap_or_default());
                format!("{}: {}", plain(&json!([ours, value["label"]])), plain(&value["value"]))
            }
            ["facts", _, "id"] => self.fact_name(id).into(),
            ["elements", element] => self.title_of(element),
            ["elements", _, "element_id"] => self.title_of(id),
            ["elements", element, "context_type_id"] => {
                let found = self.terms.elements.get(*element);
                let context =
                    found.and_then(|found| found.effective_context(self.category_of(element)));
                context
                    .and_then(|context| context.value(id))
                    .map_or(id, |chosen| self.words.string(&chosen.name))
                    .into()
            }
            ["elements", element, "variables", variable, "value", _] if value.is_string() => {
                let option = self.variable(element, variable).and_then(|found| found.option(id));
                option.map_or(id, |option| self.words.string(&option.name)).into()
            }
            ["elements", _, "actions", _] => plain(&json!([value["label"], value["target"]])),
            _ => plain(value),
        }
    }

    /// `name` is a fact's id or its label.
    fn fact_name<'n>(&'n self, name: &'n str) -> &'n str {
        FactId::named(name).map_or(name, |id| self.words.labels.text(id.label_key()))
    }

    fn title_of(&self, element: &str) -> String {
        self.terms
            .elements
            .get(element)
            .map_or(element.into(), |found| self.words.without_blanks(&found.title))
    }

    fn category_of(&self, element: &str) -> Option<&Category> {
        self.terms.categories.get(&*self.terms.elements.get(element)?.category_id)
    }

    fn variable(&self, element: &str, id: &str) -> Option<&Variable> {
        self.category_of(element)?.variable(id)
    }
}

/// The words in any value, without its keys.
fn plain(value: &Value) -> String {
    let join = |parts: &mut dyn Iterator<Item = &Value>, separator| {
        parts.map(plain).filter(|part| !part.is_empty()).collect::<Vec<_>>().join(separator)
    };
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => join(&mut items.iter(), " / "),
        Value::Object(entry) if entry.contains_key("locale") => plain(&value["value"]),
        Value::Object(fields) => join(&mut fields.values(), ", "),
        other => other.to_string(),
    }
}
