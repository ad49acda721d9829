//! A valid disclosure with all that its page needs, as text that can be stored. It needs no release.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::Value;

use super::document::Document;
use super::merge::describe::Terms;
use super::page::disclosure::{Content, Disclosure};
use super::types::{ResolvedDatachain, SchemaSnapshot};
use crate::model::{Category, DatachainType, Element};

#[derive(Clone)]
pub struct SelfContained {
    /// With no snapshot, and none of the keys that would not be published.
    pub datachain: Document,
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
            datachain: serde_json::from_value(datachain)?,
            head,
            elements,
            symbols: disclosure.symbols.clone().into_iter().collect(),
        })
    }

    pub fn id(&self) -> &str {
        self.datachain.id()
    }

    pub fn disclosure(&self) -> serde_json::Result<Disclosure<'static>> {
        let Head { datachain_type, categories } = serde_json::from_str(&self.head)?;
        let elements =
            self.elements.iter().map(|it| serde_json::from_str(it)).collect::<Result<_, _>>()?;
        let suggested = self.datachain.suggested_elements().iter().map(Element::deserialize);
        let resolved = ResolvedDatachain {
            datachain: serde_json::from_value(self.datachain.clone().into())?,
            schema_snapshot: SchemaSnapshot { datachain_type, categories, elements },
            suggested_elements: suggested.collect::<Result<_, _>>()?,
        };
        let symbols = self.symbols.clone().into_iter().collect();
        Ok(Disclosure { content: Content::Resolved(resolved.into()), symbols })
    }

    /// Adds its definitions to those that name a disclosure's fields.
    pub fn add_terms(&self, terms: &mut Terms) -> serde_json::Result<()> {
        let Head { categories, .. } = serde_json::from_str(&self.head)?;
        let elements = self.elements.iter().map(|json| serde_json::from_str(json));
        terms.add(&categories, elements.collect::<Result<Vec<_>, _>>()?);
        Ok(())
    }

    /// Whether the two differ in nothing but their dates. New definitions or drawings are a difference.
    pub fn says_the_same_as(&self, other: &Self) -> serde_json::Result<bool> {
        Ok(self.symbols == other.symbols
            && self.resolved()?.equals_but_for_dates(&other.resolved()?))
    }

    /// The datachain type in a stored `head`.
    pub fn type_in(head: &str) -> serde_json::Result<DatachainType> {
        Ok(serde_json::from_str::<Head>(head)?.datachain_type)
    }

    /// The standard's resolved datachain. That has no place for the drawings.
    pub fn resolved(&self) -> serde_json::Result<Document> {
        let mut snapshot = self.head.parse::<Value>()?;
        snapshot["elements"] =
            self.elements.iter().map(|json| json.parse::<Value>()).collect::<Result<_, _>>()?;
        Ok(self.datachain.clone().resolved(snapshot))
    }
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
