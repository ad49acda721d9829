//! Every text of a release, at any depth, under a key such as `elements.camera.title`.

use anyhow::Result;
use icu_normalizer::ComposingNormalizerBorrowed;
use serde_json::{Map, Value, json};

use crate::disclosure::BUILT_IN_LABELS;
use crate::paging::record::is_text;
use crate::release::{Content, as_authored};

pub const TYPE_KEY: &str = "datachain_type";
pub const LABELS_KEY: &str = "page_labels";

/// One text's translations.
pub struct Text<'a>(&'a mut Vec<Value>);

impl Text<'_> {
    /// A blank value counts as none.
    pub fn get(&self, locale: &str) -> Option<&str> {
        let entry = self.0.iter().find(|entry| is_in(entry, locale))?;
        entry["value"].as_str().filter(|value| !value.trim().is_empty())
    }

    /// What is translated from: the text in `locale`, or else in its first.
    pub fn source(&self, locale: &str) -> Option<&str> {
        let mut values = self.0.iter().filter_map(|entry| entry["value"].as_str());
        self.get(locale).or_else(|| values.find(|value| !value.trim().is_empty()))
    }

    pub fn locales(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|entry| entry["locale"].as_str())
    }

    pub fn set(&mut self, locale: &str, value: &str) {
        match self.0.iter_mut().find(|entry| is_in(entry, locale)) {
            Some(entry) => entry["value"] = value.into(),
            None => self.0.push(json!({"locale": locale, "value": value})),
        }
    }
}

fn is_in(entry: &Value, locale: &str) -> bool {
    entry["locale"].as_str().is_some_and(|its| its.eq_ignore_ascii_case(locale))
}

pub type VisitText<'a> = &'a mut dyn FnMut(&str, Text<'_>);

/// `part` is `elements` or `categories`.
pub fn each_in_record(part: &str, record: &mut Value, visit: VisitText<'_>) {
    each_under(&format!("{part}.{}", record["id"].as_str().unwrap_or_default()), record, visit);
}

/// An item of a list goes by its id if it has one, so that its key outlasts a reordering.
fn each_under(key: &str, value: &mut Value, visit: VisitText<'_>) {
    match value {
        Value::Array(items) if is_text(items) => visit(key, Text(items)),
        Value::Array(items) => {
            for (at, item) in items.iter_mut().enumerate() {
                let name = item["id"].as_str().map_or((at + 1).to_string(), str::to_owned);
                each_under(&format!("{key}.{name}"), item, visit);
            }
        }
        Value::Object(fields) => {
            fields
                .iter_mut()
                .for_each(|(name, field)| each_under(&format!("{key}.{name}"), field, visit));
        }
        _ => {}
    }
}

/// The texts of a datachain type, and then the labels of a disclosure's page and sign. The type keeps
/// only the labels that differ from the program's own, so most editions have none.
pub fn each_in_type(datachain_type: &mut Value, visit: VisitText<'_>) {
    let own = datachain_type.as_object_mut().and_then(|fields| fields.shift_remove(LABELS_KEY));
    each_under(TYPE_KEY, datachain_type, visit);
    let mut kept = Map::new();
    for (key, built_in) in BUILT_IN_LABELS.iter() {
        let built_in: Vec<_> = built_in.iter().map(|entry| json!(entry)).collect();
        let mut entries = built_in.clone();
        for entry in own.iter().filter_map(|own| own[key].as_array()).flatten() {
            if let (Some(locale), Some(value)) = (entry["locale"].as_str(), entry["value"].as_str())
            {
                Text(&mut entries).set(locale, value);
            }
        }
        visit(&format!("{LABELS_KEY}.{key}"), Text(&mut entries));
        entries.retain(|entry| !built_in.contains(entry));
        kept.extend((!entries.is_empty()).then(|| (key.clone(), entries.into())));
    }
    if !kept.is_empty() {
        datachain_type[LABELS_KEY] = kept.into();
    }
}

/// Whether this is the program's own wording of a label. Tallies leave those out, as they are not the
/// translator's work.
pub fn is_built_in_label(key: &str, translation: &str) -> bool {
    let built_in = key.strip_prefix(LABELS_KEY).and_then(|key| BUILT_IN_LABELS.get(key.get(1..)?));
    built_in.is_some_and(|text| text.iter().any(|entry| entry.value == translation))
}

/// The variables that elements inherit are visited once, with their category.
pub fn each_in_release(release: &dyn Content, visit: VisitText<'_>) -> Result<()> {
    let head = release.head();
    each_in_type(&mut head.datachain_type_json.clone(), visit);
    for category in &head.categories_json {
        each_in_record("categories", &mut category.clone(), visit);
    }
    release.each_element(&mut |element| {
        each_in_record("elements", &mut as_authored(serde_json::from_slice(element)?, head), visit);
        Ok(())
    })
}

/// Equal for texts that differ only in white space, or in how their accents are encoded.
pub fn gist(text: &str) -> String {
    let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
    ComposingNormalizerBorrowed::new_nfc().normalize(&words).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_name_ids_where_there_are_any() {
        let text = json!([{"locale": "en", "value": "A"}]);
        let mut record = json!({"id": "a", "title": text, "examples": [{"scenario": text}], "context": {"values": [{"id": "v", "name": text}]}});
        let mut keys = Vec::new();
        each_in_record("elements", &mut record, &mut |key, _| keys.push(key.to_owned()));
        assert_eq!(
            keys,
            [
                "elements.a.title",
                "elements.a.examples.1.scenario",
                "elements.a.context.values.v.name"
            ]
        );
    }
}
