//! A disclosure as its author wrote it, which may be incomplete or invalid.

use std::collections::BTreeSet;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::placed::{COMPANY, DEPLOYER, PUBLIC_BODY, VENDOR};
use super::types::SystemStatus;
use crate::model::{Fault, Localized, Text};

const DATES: [&str; 3] = ["created_at", "updated_at", "reviewed_at"];
/// The keys whose strings are words, and not ids.
const WRITTEN: [&str; 6] = ["value", "target", "name", "title", "url", "citation"];

// It keeps every key and their order, so storing it loses nothing. A getter gives an empty value for
// a field that is missing or has the wrong shape. `Datachain` is the type of one that has been checked.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
#[schemars(inline)]
pub struct Document(#[schemars(with = "Value")] Map<String, Value>);

impl TryFrom<Value> for Document {
    type Error = Fault;

    fn try_from(value: Value) -> Result<Self, Fault> {
        let Value::Object(fields) = value else {
            return Err(Fault::bad_request("This is not a datachain.")
                .hint("Give a JSON object or a YAML map."));
        };
        Ok(Self(fields))
    }
}

impl From<Document> for Value {
    fn from(document: Document) -> Self {
        Self::Object(document.0)
    }
}

impl Document {
    /// With only an id.
    pub fn empty(id: &str) -> Self {
        Self(Map::from_iter([("id".into(), id.into())]))
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    fn field(&self, key: &str) -> &Value {
        self.0.get(key).unwrap_or(&Value::Null)
    }

    fn list(&self, key: &str) -> &[Value] {
        self.field(key).as_array().map_or(&[], Vec::as_slice)
    }

    pub fn id(&self) -> &str {
        self.field("id").as_str().unwrap_or_default()
    }

    pub fn set_id(&mut self, id: &str) {
        self.0.insert("id".into(), id.into());
    }

    /// Gives it this id if it has none. Tells whether that is its id now.
    pub fn take_id(&mut self, id: &str) -> bool {
        self.0.entry("id").or_insert(id.into()) == id
    }

    pub fn schema_version(&self) -> &str {
        self.field("schema_version").as_str().unwrap_or_default()
    }

    pub fn title(&self) -> Text {
        self.list("title").iter().filter_map(|entry| Localized::deserialize(entry).ok()).collect()
    }

    /// In its first language.
    pub fn first_title(&self) -> &str {
        self.field("title")[0]["value"].as_str().unwrap_or_default()
    }

    pub fn set_schema_version(&mut self, version: &str) {
        self.0.insert("schema_version".into(), version.into());
    }

    pub fn placed_ids(&self) -> BTreeSet<&str> {
        self.list("elements").iter().filter_map(|placed| placed["element_id"].as_str()).collect()
    }

    pub fn status(&self) -> &str {
        self.field("status").as_str().unwrap_or(SystemStatus::InUse.name())
    }

    /// All that its author has written, and the addresses of its contacts.
    pub fn texts(&self) -> Vec<&str> {
        fn gather<'a>(key: &str, value: &'a Value, texts: &mut Vec<&'a str>) {
            match value {
                Value::String(text) if WRITTEN.contains(&key) => texts.push(text),
                Value::Array(items) => items.iter().for_each(|item| gather(key, item, texts)),
                Value::Object(fields) if key != "schema_snapshot" => {
                    fields.iter().for_each(|(key, value)| gather(key, value, texts));
                }
                _ => {}
            }
        }
        let mut texts = Vec::new();
        self.0.iter().for_each(|(key, value)| gather(key, value, &mut texts));
        texts
    }

    /// The names of those that run the system, as far as the usual ids tell without the vocabulary.
    pub fn organizations(&self) -> Vec<Text> {
        let is_one_of = |value: &Value, ids: &[&str]| ids.iter().any(|id| value == id);
        let runs_it = |placed: &&Value| {
            let role = &placed["context_type_id"];
            let is_organization =
                is_one_of(&placed["element_id"], &[PUBLIC_BODY, COMPANY].concat());
            is_one_of(role, &DEPLOYER) || (is_organization && !is_one_of(role, &VENDOR))
        };
        let name_of = |placed: &Value| {
            let answers = placed["variables"].as_array()?;
            let name =
                answers.iter().find(|answer| is_one_of(&answer["id"], &["name", "title"]))?;
            Text::deserialize(&name["value"]).ok()
        };
        self.list("elements").iter().filter(runs_it).filter_map(name_of).collect()
    }

    pub fn is_retired(&self) -> bool {
        self.field("status") == SystemStatus::Retired.name()
    }

    pub fn retire(&mut self) {
        self.0.insert("status".into(), SystemStatus::Retired.name().into());
    }

    pub fn created_at(&self) -> Option<&str> {
        self.field("created_at").as_str()
    }

    pub fn set_created_at(&mut self, time: &str) {
        self.0.insert("created_at".into(), time.into());
    }

    /// Sets `created_at` only if the author has left it out.
    pub fn default_created_at(&mut self, time: &str) {
        self.0.entry("created_at").or_insert(time.into());
    }

    pub fn set_updated_at(&mut self, time: &str) {
        self.0.insert("updated_at".into(), time.into());
    }

    pub fn reviewed_at(&self) -> Option<&str> {
        self.field("reviewed_at").as_str()
    }

    pub fn set_reviewed_at(&mut self, time: Option<&str>) {
        match time {
            Some(time) => self.0.insert("reviewed_at".into(), time.into()),
            None => self.0.shift_remove("reviewed_at"),
        };
    }

    pub fn equals_but_for_dates(&self, other: &Self) -> bool {
        let keys = self.0.keys().chain(other.0.keys());
        keys.filter(|key| !DATES.contains(&key.as_str()))
            .all(|key| self.0.get(key) == other.0.get(key))
    }

    /// The elements that the author proposes, and that no release has.
    pub fn suggested_elements(&self) -> &[Value] {
        self.list("suggested_elements")
    }

    /// The definitions that a resolved disclosure carries, or null.
    pub fn snapshot(&self) -> &Value {
        self.field("schema_snapshot")
    }

    pub fn take_snapshot(&mut self) -> Option<Value> {
        self.0.shift_remove("schema_snapshot")
    }

    pub fn set_snapshot(&mut self, snapshot: Value) {
        self.0.insert("schema_snapshot".into(), snapshot);
    }

    /// With a snapshot and a list of suggested elements, as the standard has a resolved disclosure.
    pub fn resolved(mut self, snapshot: Value) -> Self {
        self.set_snapshot(snapshot);
        self.0.entry("suggested_elements").or_insert(Value::Array(Vec::new()));
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn document(json: &str) -> Document {
        serde_json::from_str(json).unwrap()
    }

    #[test]
    fn a_change_keeps_unknown_keys_and_their_order() {
        let mut draft = document(r#"{"z":1,"status":"planned","id":"a","x-note":[null]}"#);
        draft.retire();
        assert_eq!(draft.to_json(), r#"{"z":1,"status":"retired","id":"a","x-note":[null]}"#);
    }

    #[test]
    fn a_field_of_the_wrong_shape_reads_as_empty() {
        let mut draft = document(r#"{"id":7,"title":"Gate","elements":[3,{"element_id":"a"}]}"#);
        assert_eq!((draft.id(), draft.first_title(), draft.title().len()), ("", "", 0));
        assert_eq!(draft.placed_ids(), ["a"].into());
        assert!(!draft.take_id("7"));
    }

    #[test]
    fn only_dates_and_the_order_of_keys_make_no_difference() {
        let first = document(r#"{"id":"a","created_at":"1","status":"planned"}"#);
        assert!(
            first.equals_but_for_dates(&document(
                r#"{"status":"planned","id":"a","updated_at":"2"}"#
            ))
        );
        assert!(!first.equals_but_for_dates(&document(r#"{"id":"a"}"#)));
        assert!(!document(r#"{"id":"a"}"#).equals_but_for_dates(&first));
    }
}
