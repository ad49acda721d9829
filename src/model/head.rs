//! A release's head: its manifest, datachain type and categories. That is everything but the
//! elements and symbols, and is small enough to keep in memory.

use std::collections::HashMap;

use serde::Deserialize;
use serde_json::Value;

use super::content::{Category, DatachainType, Manifest};
use super::locale_match::closest_locale;
use super::scalar::Locale;
use super::translation_status::TranslationStatus;

/// Each record both typed and as the JSON that is served.
#[derive(Clone)]
pub struct Head {
    pub manifest: Manifest,
    pub datachain_type: DatachainType,
    pub categories: Vec<Category>,
    pub manifest_json: Value,
    pub datachain_type_json: Value,
    pub categories_json: Vec<Value>,
    /// `None` if the release came without it.
    pub translation_status: Option<TranslationStatus>,
    category_places: HashMap<String, usize>,
}

impl Head {
    pub fn new(
        manifest_json: Value,
        datachain_type_json: Value,
        categories_json: Vec<Value>,
    ) -> serde_json::Result<Self> {
        let categories: Vec<Category> =
            categories_json.iter().map(Category::deserialize).collect::<Result<_, _>>()?;
        let places = categories.iter().enumerate().rev();
        Ok(Self {
            manifest: Manifest::deserialize(&manifest_json)?,
            datachain_type: DatachainType::deserialize(&datachain_type_json)?,
            category_places: places.map(|(at, category)| (category.id.0.clone(), at)).collect(),
            categories,
            manifest_json,
            datachain_type_json,
            categories_json,
            translation_status: None,
        })
    }

    pub fn set_content_hash(&mut self, hash: String) {
        self.manifest_json["content_hash"] = hash.clone().into();
        self.manifest.content_hash = hash;
    }

    pub fn category(&self, id: &str) -> Option<&Category> {
        self.category_places.get(id).map(|&at| &self.categories[at])
    }

    pub fn category_json(&self, id: &str) -> Option<&Value> {
        self.category_places.get(id).map(|&at| &self.categories_json[at])
    }

    pub fn locales(&self) -> &[Locale] {
        &self.manifest.locales
    }

    /// The place among `locales()` of the locale that serves a request for `wanted`: the closest
    /// of that language, the closest to English, or the first.
    pub fn locale_for<'a>(&self, wanted: impl IntoIterator<Item = &'a str>) -> usize {
        let closest = |tag: &str| closest_locale(tag, self.locales().iter().map(|l| &**l));
        wanted.into_iter().chain(["en"]).find_map(closest).unwrap_or(0)
    }

    pub fn locale(&self, place: usize) -> &str {
        self.locales().get(place).map_or("en", |locale| locale)
    }

    pub fn fallback_locale(&self) -> &str {
        self.locale(self.locale_for(None))
    }
}
