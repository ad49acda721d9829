//! A resolved datachain carries a snapshot, which is a copy of the definitions that it uses. This
//! file makes the snapshot, and checks one that a client sends back.

use std::collections::{BTreeSet, HashMap, HashSet};

use schemars::JsonSchema;
use serde_json::{Value, json};

use super::rules::check;
use super::verdict::{PARSE_ERROR, Parsed, Verdict, parse};
use crate::disclosure::types::ResolvedDatachain;
use crate::disclosure::vocabulary::Vocabulary;
use crate::formats::json_check::{self, Policy};
use crate::model::{Category, DatachainType, Element, Head, did_you_mean, listing};
use crate::paging::record::is_text;

/// `datachain` has passed the rules, and `elements` are those that it places, as served, by id.
pub fn resolve(mut datachain: Value, head: &Head, elements: Vec<Value>) -> Value {
    let required = head.categories.iter().filter(|c| c.required).map(|c| &*c.id);
    let used = elements.iter().filter_map(|element| element["category_id"].as_str());
    let categories: BTreeSet<_> = required.chain(used).collect();
    let categories: Vec<_> = categories.iter().filter_map(|id| head.category_json(id)).collect();
    datachain["schema_snapshot"] = json!({
        "datachain_type": head.datachain_type_json,
        "categories": categories,
        "elements": elements,
    });
    datachain["suggested_elements"] = json!([]);
    let place = |tag: &str| {
        head.locales().iter().position(|l| l.eq_ignore_ascii_case(tag)).unwrap_or(usize::MAX)
    };
    for key in ["title", "description", "schema_snapshot"] {
        sort_texts(&mut datachain[key], &place);
    }
    datachain
}

fn sort_texts<K: Ord>(value: &mut Value, key: &impl Fn(&str) -> K) {
    match value {
        Value::Array(items) if is_text(items) => {
            items.sort_by_cached_key(|entry| key(entry["locale"].as_str().unwrap_or_default()));
        }
        Value::Array(items) => items.iter_mut().for_each(|item| sort_texts(item, key)),
        Value::Object(fields) => fields.values_mut().for_each(|field| sort_texts(field, key)),
        _ => {}
    }
}

pub fn parse_resolved(document: Value) -> Result<Parsed<ResolvedDatachain>, Verdict> {
    let parsed = parse::<ResolvedDatachain>(document)?;
    let resolved = &parsed.typed;
    let mut verdict = Verdict::default();
    if !resolved.suggested_elements.is_empty() && !resolved.datachain.is_ai_generated() {
        verdict.error(
            PARSE_ERROR,
            "authoring_provenance".into(),
            "Only a datachain with `ai_generated` provenance may suggest elements.".into(),
            r#"Set authoring_provenance to {"kind": "ai_generated"}, or drop the suggestions."#
                .into(),
        );
    }
    let known: HashSet<_> = resolved.schema_snapshot.elements.iter().map(|e| &*e.id).collect();
    let suggested = resolved.suggested_elements.iter().map(|element| &*element.id);
    let taken: Vec<_> = suggested.filter(|id| known.contains(id)).collect();
    if !taken.is_empty() {
        verdict.error(
            PARSE_ERROR,
            "suggested_elements".into(),
            format!("The snapshot already has these suggested ids: {}.", listing(taken)),
            "Give each suggested element an id of its own.".into(),
        );
    }
    if verdict.errors.is_empty() { Ok(parsed) } else { Err(verdict) }
}

impl ResolvedDatachain {
    pub fn vocabulary(&self) -> Vocabulary<'_> {
        let snapshot = &self.schema_snapshot;
        let elements = snapshot.elements.iter().chain(&self.suggested_elements);
        Vocabulary::new(&snapshot.datachain_type, &snapshot.categories, elements)
    }
}

/// The rules, against the datachain's own snapshot and suggestions.
pub fn check_resolved(verdict: Verdict, resolved: &ResolvedDatachain) -> Verdict {
    let vocabulary = resolved.vocabulary();
    let mut verdict = check(verdict, &resolved.datachain, &vocabulary, |id| {
        did_you_mean(id, vocabulary.element_ids())
    });
    for (index, placement) in resolved.datachain.elements.iter().enumerate() {
        if vocabulary.entry(&placement.element_id).is_none() {
            verdict.error(
                "unknown_element_id",
                format!("elements[{index}].element_id"),
                format!("`{}` is neither in the snapshot nor suggested.", placement.element_id),
                "Resolve the datachain again, or add the element to suggested_elements.".into(),
            );
        }
    }
    verdict
}

/// Compares a snapshot with the stored release that it claims to come from.
pub fn drift(verdict: &mut Verdict, snapshot: &Value, head: &Head, stored: &[Value]) {
    let stored: HashMap<_, _> = stored.iter().map(|element| (id(element), element)).collect();
    let items = |part: &str| snapshot[part].as_array().into_iter().flatten();
    let own_type = Some(&head.datachain_type_json);
    let parts = [
        ("datachain_type", differing::<DatachainType>([&snapshot["datachain_type"]], |_| own_type)),
        ("categories", differing::<Category>(items("categories"), |id| head.category_json(id))),
        ("elements", differing::<Element>(items("elements"), |id| stored.get(id).copied())),
    ];
    for (part, ids) in parts.into_iter().filter(|(_, ids)| !ids.is_empty()) {
        verdict.error(
            "snapshot_drift",
            format!("schema_snapshot.{part}"),
            format!("The snapshot differs from {} in: {}.", head.manifest.version, listing(ids)),
            "Resolve the datachain again to take the release's present content.".into(),
        );
    }
}

fn id(record: &Value) -> &str {
    record["id"].as_str().unwrap_or_default()
}

/// The JSON check drops derived and unknown fields, which do not count.
fn differing<'a, T: JsonSchema + 'static>(
    records: impl IntoIterator<Item = &'a Value>,
    stored: impl Fn(&str) -> Option<&'a Value>,
) -> Vec<&'a str> {
    let comparable = |record: &Value| {
        let mut record = json_check::check::<T>(record.clone(), Policy::default()).value;
        sort_texts(&mut record, &str::to_owned);
        record
    };
    let mut originals = HashMap::new();
    let differs = |record: &&'a Value| {
        let original =
            originals.entry(id(record)).or_insert_with(|| stored(id(record)).map(comparable));
        original.as_ref() != Some(&comparable(record))
    };
    records.into_iter().filter(differs).map(id).collect()
}
