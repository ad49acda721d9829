//! A valid disclosure with all that its page needs, as text that can be stored. It needs no release.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::{Value, json};

use super::page::disclosure::{Content, Disclosure};
use super::types::{Datachain, ResolvedDatachain, SchemaSnapshot};
use crate::model::{Category, DatachainType, Element};

#[derive(Clone)]
pub struct SelfContained {
    /// With no snapshot, and none of the keys that would not be published.
    pub datachain: Value,
    /// A JSON object with `datachain_type` and `categories`.
    pub head: String,
    /// The JSON of each placed element.
    pub elements: Vec<String>,
    /// SVG by symbol id.
    pub symbols: BTreeMap<String, String>,
}

#[derive(Deserialize)]
struct Head {
    datachain_type: DatachainType,
    categories: Vec<Category>,
}

impl SelfContained {
    /// `head` and `elements` are the definitions that the disclosure was checked against.
    pub fn new(
        disclosure: &Disclosure<'_>,
        head: String,
        elements: Vec<String>,
    ) -> serde_json::Result<Self> {
        let mut datachain = serde_json::to_value(disclosure.datachain())?;
        if let Content::Resolved(resolved) = &disclosure.content
            && !resolved.suggested_elements.is_empty()
        {
            datachain["suggested_elements"] = serde_json::to_value(&resolved.suggested_elements)?;
        }
        remove_nulls(&mut datachain);
        Ok(Self {
            datachain,
            head,
            elements,
            symbols: disclosure.symbols.clone().into_iter().collect(),
        })
    }

    pub fn id(&self) -> &str {
        self.datachain["id"].as_str().unwrap_or_default()
    }

    pub fn disclosure(&self) -> serde_json::Result<Disclosure<'static>> {
        let Head { datachain_type, categories } = serde_json::from_str(&self.head)?;
        let elements =
            self.elements.iter().map(|it| serde_json::from_str(it)).collect::<Result<_, _>>()?;
        let suggested = self.datachain.get("suggested_elements").map(Vec::<Element>::deserialize);
        let resolved = ResolvedDatachain {
            datachain: Datachain::deserialize(&self.datachain)?,
            schema_snapshot: SchemaSnapshot { datachain_type, categories, elements },
            suggested_elements: suggested.transpose()?.unwrap_or_default(),
        };
        let symbols = self.symbols.clone().into_iter().collect();
        Ok(Disclosure { content: Content::Resolved(resolved.into()), symbols })
    }

    /// Whether the two differ in nothing but their dates. New definitions or drawings are a difference.
    pub fn says_the_same_as(&self, other: &Self) -> serde_json::Result<bool> {
        Ok(self.symbols == other.symbols && undated(self.resolved()?) == undated(other.resolved()?))
    }

    /// The datachain type in a stored `head`.
    pub fn type_in(head: &str) -> serde_json::Result<DatachainType> {
        Ok(serde_json::from_str::<Head>(head)?.datachain_type)
    }

    /// The standard's resolved datachain. That has no place for the drawings.
    pub fn resolved(&self) -> serde_json::Result<Value> {
        let (mut resolved, mut snapshot) = (self.datachain.clone(), self.head.parse::<Value>()?);
        snapshot["elements"] =
            self.elements.iter().map(|it| it.parse::<Value>()).collect::<Result<_, _>>()?;
        resolved["schema_snapshot"] = snapshot;
        if resolved.get("suggested_elements").is_none() {
            resolved["suggested_elements"] = json!([]);
        }
        Ok(resolved)
    }
}

pub fn undated(mut datachain: Value) -> Value {
    datachain["created_at"] = Value::Null;
    datachain["updated_at"] = Value::Null;
    datachain
}

/// The standard leaves an optional key out, and does not set it to null.
fn remove_nulls(value: &mut Value) {
    match value {
        Value::Object(fields) => {
            fields.retain(|_, it| !it.is_null());
            fields.values_mut().for_each(remove_nulls);
        }
        Value::Array(items) => items.iter_mut().for_each(remove_nulls),
        _ => {}
    }
}
