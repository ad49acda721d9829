//! What a row says, by target, and the draft that follows from it.
//!
//! The register keeps this, and not the draft. The old and the new version of a row are then made into
//! drafts in the same way, so the two differ only where the row does.

use std::collections::{BTreeMap, HashSet};

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::facts::{FactCell, facts};
use super::matching::Target;
use super::organizations::{Accountable, name_variable};
use crate::catalog::Choices;
use crate::disclosure::{Document, VENDOR, role_of};
use crate::model::Element;
use crate::register::store::hash_of;

/// Stands where a word of the sheet has not been matched. It is no valid answer, so the draft cannot
/// be published with a default in its place.
pub const UNMATCHED: &str = "unmatched";
/// Our own export names the revision that each row was made from.
const REVISION: &str = "#revision";
/// Its value is a list of `FactCell`s as JSON text. As values of their own, they would double the memory
/// that a large sheet takes.
const FACTS: &str = "#facts";

/// It has a key for each matched column, in the order of the matches, even if the cell is empty.
/// `place` is a list of names, and `latitude` has the point or null of each, as `[north, east]`.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Said(Map<String, Value>);

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn is_blank(value: &Value) -> bool {
    value.is_null()
        || value == ""
        || value == UNMATCHED
        || value.as_array().is_some_and(Vec::is_empty)
}

impl Said {
    pub fn set(&mut self, target: &Target, value: impl Into<Value>) {
        self.0.insert(target.name(), value.into());
    }

    /// For a target that holds a list.
    pub fn add(&mut self, target: &Target, more: impl IntoIterator<Item = impl Into<Value>>) {
        if let Value::Array(list) = self.0.entry(target.name()).or_insert(json!([])) {
            list.extend(more.into_iter().map(Into::into));
        }
    }

    fn facts(&self) -> Vec<FactCell> {
        self.get(FACTS)
            .as_str()
            .and_then(|json| serde_json::from_str(json).ok())
            .unwrap_or_default()
    }

    pub fn set_facts(&mut self, cells: &[FactCell]) {
        if cells.is_empty() {
            self.0.shift_remove(FACTS);
        } else {
            let mut json = serde_json::to_string(cells).unwrap_or_default();
            json.shrink_to_fit();
            self.0.insert(FACTS.into(), json.into());
        }
    }

    /// Makes it as if the sheet lacked the columns in which this says nothing, so that they change nothing.
    pub fn forget_blanks(&mut self) {
        self.0.retain(|_, value| value == UNMATCHED || !is_blank(value));
        let mut facts = self.facts();
        facts.retain(|cell| !cell.text.is_empty());
        self.set_facts(&facts);
    }

    /// Adds the places of `earlier` that it lacks.
    pub fn keep_places_of(&mut self, earlier: &Self) {
        let key = |(name, point): (&str, &Value)| {
            if name.is_empty() { point.to_string() } else { name.into() }
        };
        let own: HashSet<_> = self.places().into_iter().map(key).collect();
        for (name, point) in
            earlier.places().into_iter().filter(|place| !own.contains(&key(*place)))
        {
            for (target, part) in [(Target::Place, name.into()), (Target::Latitude, point.clone())]
            {
                if self.has(&target) {
                    self.add(&target, [part]);
                }
            }
        }
    }

    pub fn has(&self, target: &Target) -> bool {
        self.0.contains_key(&target.name())
    }

    fn get(&self, key: &str) -> &Value {
        self.0.get(key).unwrap_or(&Value::Null)
    }

    /// Empty if the sheet gives none.
    pub fn id(&self) -> &str {
        self.get("id").as_str().unwrap_or_default()
    }

    pub fn revision(&self) -> Option<u32> {
        self.get(REVISION).as_u64()?.try_into().ok()
    }

    pub fn set_revision(&mut self, number: u32) {
        self.0.insert(REVISION.into(), number.into());
    }

    /// The locale and the text of each `title` or `description` that is not empty.
    pub fn texts(&self, kind: &str) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().filter_map(move |(key, value)| {
            Some((
                key.strip_prefix(kind)?.strip_prefix('.')?,
                value.as_str().filter(|text| !text.is_empty())?,
            ))
        })
    }

    pub fn first_title(&self) -> &str {
        self.texts("title").next().map_or("", |(_, title)| title)
    }

    /// In all its languages, in an order that does not depend on the columns'.
    pub fn description(&self) -> String {
        self.texts("description").collect::<BTreeMap<_, _>>().into_values().collect()
    }

    /// Of `organization`, `vendor` or `place`.
    pub fn names(&self, target: &Target) -> Vec<&str> {
        items(self.get(&target.name())).filter_map(Value::as_str).collect()
    }

    /// Each name, which may be empty, and its point or null.
    fn places(&self) -> Vec<(&str, &Value)> {
        let (names, points) = (self.get("place"), self.get("latitude"));
        let count = items(names).count().max(items(points).count());
        (0..count).map(|at| (names[at].as_str().unwrap_or_default(), &points[at])).collect()
    }

    /// Whether it has places, and shares none with `earlier`, which had several.
    pub fn replaces_all_places_of(&self, earlier: &Self) -> bool {
        let (own, old) = (self.places_key(), earlier.places_key());
        let old: HashSet<_> = old.lines().collect();
        old.len() > 1 && !own.is_empty() && own.lines().all(|place| !old.contains(place))
    }

    /// The same for rows with the same places, in any order. Empty if it has none.
    pub fn places_key(&self) -> String {
        let key = |(name, point): (&str, &Value)| {
            if name.is_empty() { point.to_string() } else { name.to_lowercase() }
        };
        let mut keys: Vec<_> = self.places().into_iter().map(key).collect();
        keys.sort();
        keys.join("\n")
    }

    /// The same for rows that say the same, in any order of columns.
    pub fn canonical(&self) -> String {
        let mut json = json!(self);
        json.sort_all_objects();
        json.to_string()
    }

    /// Only the targets that `other` has too, in its order.
    pub fn restricted_to(&self, other: &Self) -> Self {
        Self(other.0.keys().map(|key| (key.clone(), self.get(key).clone())).collect())
    }

    /// The same, in its own order.
    pub fn only_targets_of(mut self, other: &Self) -> Self {
        self.0.retain(|key, _| other.0.contains_key(key));
        self
    }

    /// What `earlier` said, with this row's columns written over it. So a column that the sheet now
    /// lacks changes nothing, and the first title's language stays first.
    pub fn over(&self, earlier: &Self, forgotten: &[String]) -> Self {
        let mut all = earlier.clone();
        all.0.retain(|key, _| !forgotten.contains(key));
        let old_places = all.clone();
        let old_places = old_places.places();
        all.0.extend(self.0.clone());
        let mut facts = earlier.facts();
        facts.retain(|cell| !forgotten.contains(&cell.target));
        for cell in self.facts() {
            match facts.iter_mut().find(|known| known.target == cell.target) {
                Some(known) => known.text = cell.text,
                None => facts.push(cell),
            }
        }
        all.set_facts(&facts);
        let places = self.places().into_iter();
        match (self.has(&Target::Place), self.has(&Target::Latitude)) {
            (true, false) if all.has(&Target::Latitude) => {
                let point = |name| old_places.iter().find(|old| old.0 == name).map(|old| old.1);
                all.set(
                    &Target::Latitude,
                    json!(places.map(|(name, _)| point(name)).collect::<Vec<_>>()),
                );
            }
            (false, true) if all.has(&Target::Place) => {
                let name =
                    |point| old_places.iter().find(|old| old.1 == point).map_or("", |old| old.0);
                all.set(&Target::Place, places.map(|(_, point)| name(point)).collect::<Vec<_>>());
            }
            _ => {}
        }
        all
    }

    /// This row, but with what `other` says wherever this one says something.
    pub fn with_answers_of(&self, other: &Self) -> Self {
        let value = |key: &String, own: &Value| {
            if is_blank(own) { own.clone() } else { other.get(key).clone() }
        };
        Self(self.0.iter().map(|(key, own)| (key.clone(), value(key, own))).collect())
    }

    /// Its id is empty if the sheet gives none.
    pub fn draft(&self, choices: &Choices) -> Document {
        let version = self.get("schema_version").as_str().unwrap_or(&choices.version);
        let mut draft = json!({"id": self.id(), "title": [], "schema_version": version});
        for (key, value) in
            self.0.iter().filter(|(_, value)| value.as_str().is_some_and(|text| !text.is_empty()))
        {
            match key.split_once('.') {
                Some((kind @ ("title" | "description"), locale)) => {
                    let entries = items(&draft[kind])
                        .cloned()
                        .chain([json!({"locale": locale, "value": value})]);
                    draft[kind] = entries.collect();
                }
                None if key == "status" || key == "personal_data" => draft[key] = value.clone(),
                _ => {}
            }
        }
        let mut elements = self.organizations(choices).0;
        let mut placed: HashSet<_> =
            elements.iter().map(|placement| placement["element_id"].clone()).collect();
        let others = self.element_ids().filter(|id| placed.insert((*id).clone()));
        elements.extend(others.map(|id| json!({"element_id": id})));
        draft["elements"] = elements.into();
        let place = |(name, point): (&str, &Value)| {
            let [north, east] =
                [&point[0], &point[1]].map(|degrees| degrees.as_f64().unwrap_or_default());
            let name = if name.is_empty() { format!("{north}, {east}") } else { name.into() };
            let mut place = json!({"name": self.text(&name)});
            if !point.is_null() {
                (place["latitude"], place["longitude"]) = (north.into(), east.into());
            }
            place
        };
        let places =
            self.places().into_iter().filter(|(name, point)| !name.is_empty() || !point.is_null());
        let places: Vec<_> = places.map(place).collect();
        if !places.is_empty() {
            draft["places"] = places.into();
        }
        let facts = facts(self.facts());
        if !facts.is_empty() {
            draft["facts"] = facts.into();
        }
        draft.try_into().unwrap_or_default()
    }

    /// The hash that format 1 kept of a row.
    pub fn first_format_hash(&self, choices: &Choices) -> String {
        hash_of(&self.draft(choices).to_json())
    }

    /// The targets that the release has no place for.
    pub fn unplaced(&self, choices: &Choices) -> Vec<Target> {
        self.organizations(choices).1
    }

    /// Those in the categories' columns.
    fn element_ids(&self) -> impl Iterator<Item = &Value> {
        let in_categories = self.0.iter().filter(|(key, _)| Target::parse(key, &[]).is_none());
        in_categories.flat_map(|(_, ids)| items(ids))
    }

    /// A name counts as being in the language of the first title.
    fn text(&self, name: &str) -> Value {
        let locale = self.0.keys().find_map(|key| key.strip_prefix("title."));
        json!([{"locale": locale.unwrap_or("und"), "value": name}])
    }

    /// The placements, and the targets that got none.
    fn organizations(&self, choices: &Choices) -> (Vec<Value>, Vec<Target>) {
        let category =
            choices.categories.iter().find(|(category, _)| role_of(&category.id) == "accountable");
        let listed = self.element_ids().filter_map(|id| id.as_str().map(String::from)).collect();
        let accountable =
            category.map(|(category, elements)| Accountable { category, elements, listed });
        let place = |name, is_vendor| accountable.as_ref()?.placement(name, is_vendor);
        let (mut placements, mut unplaced, actions) = (Vec::new(), Vec::new(), self.get("contact"));
        for target in [Target::Organization, Target::Vendor] {
            for name in self.names(&target) {
                match place(Some(self.text(name)), target == Target::Vendor) {
                    Some(placement) => placements.push(placement),
                    None => unplaced.push(target.clone()),
                }
            }
            if target == Target::Organization && !is_blank(actions) {
                placements.extend(placements.is_empty().then(|| place(None, false)).flatten());
                match placements.first_mut() {
                    Some(first) => first["actions"] = actions.clone(),
                    None => unplaced.push(Target::Contact),
                }
            }
        }
        (placements, unplaced)
    }

    /// What a row would have to say to give this disclosure, as far as a row can say it. Names are in the
    /// language of its first title, or else in their own first.
    pub fn of_document(document: &Document, choices: &Choices) -> Self {
        let (json, mut said) = (Value::from(document.clone()), Self::default());
        for kind in ["title", "description"] {
            for entry in items(&json[kind]) {
                let locale = entry["locale"].as_str().unwrap_or_default();
                said.0.insert(format!("{kind}.{locale}"), entry["value"].clone());
            }
        }
        let name_in = |text: &Value| {
            let in_first = items(text).find(|entry| entry["locale"] == json["title"][0]["locale"]);
            in_first
                .or(text.get(0))
                .map_or(text, |entry| &entry["value"])
                .as_str()
                .map(String::from)
        };
        said.set(&Target::Status, json["status"].clone());
        said.set(&Target::PersonalData, json["personal_data"].clone());
        for placement in items(&json["elements"]) {
            let id = &placement["element_id"];
            let has_it = |elements: &[Element]| elements.iter().any(|element| id == &*element.id);
            let Some((category, _)) =
                choices.categories.iter().find(|(_, elements)| has_it(elements))
            else {
                continue;
            };
            if role_of(&category.id) != "accountable" {
                said.add(&Target::Category(category.id.0.clone()), [id.clone()]);
                continue;
            }
            let is_vendor = VENDOR.iter().any(|role| placement["context_type_id"] == *role);
            let variable = name_variable(category).map(|variable| &*variable.id);
            let name =
                items(&placement["variables"]).find(|answer| answer["id"].as_str() == variable);
            let target = if is_vendor { Target::Vendor } else { Target::Organization };
            said.add(&target, name.and_then(|answer| name_in(&answer["value"])));
            said.add(
                &Target::Contact,
                items(&placement["actions"]).filter(|_| !is_vendor).cloned(),
            );
        }
        for place in items(&json["places"]) {
            said.add(&Target::Place, [name_in(&place["name"]).unwrap_or_default()]);
            said.add(
                &Target::Latitude,
                [json!(place["latitude"].as_f64().zip(place["longitude"].as_f64()))],
            );
        }
        said
    }
}
