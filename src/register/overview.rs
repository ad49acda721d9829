//! What every public page needs to know of the register as a whole. It is read once after each
//! public change, and kept in memory.

use std::collections::HashMap;

use std::sync::OnceLock;

use super::store::Tables;
use crate::disclosure::{Facet, FacetValue, SelfContained, Settings};
use crate::model::{DatachainType, Locale, Result, closest_locale};
use crate::search::Spellings;

pub struct Overview {
    pub version: String,
    pub settings: Settings,
    /// Those of the list pages. There is at least one.
    pub locales: Vec<String>,
    /// Those of the settings and of the titles, by which the list can be sorted.
    pub languages: Vec<Locale>,
    language_keys: Vec<i64>,
    pub labelled_type: Option<DatachainType>,
    /// All that the list can be filtered by, with the number of disclosures that have it.
    pub counts: Vec<(FacetValue, u64)>,
    /// The key of each of `counts`, in ascending order.
    pub value_keys: Vec<i64>,
    pub total: u64,
    /// Made when a search first finds nothing.
    pub spellings: OnceLock<Spellings>,
}

impl Overview {
    pub fn load(tables: Tables<'_>, version: String) -> Result<Self> {
        let settings: Settings = serde_json::from_str(&tables.settings()?)?;
        let (language_keys, languages): (Vec<_>, Vec<_>) =
            tables.languages()?.into_iter().map(|(key, tag)| (key, Locale(tag))).unzip();
        let locales = if settings.locales.is_empty() { &languages } else { &settings.locales };
        let mut locales: Vec<_> = locales.iter().map(|tag| tag.0.clone()).collect();
        locales.extend(locales.is_empty().then(|| "en".into()));
        let (mut value_keys, mut counts) = (Vec::new(), Vec::<(FacetValue, u64)>::new());
        for (key, json, count) in tables.facet_values()? {
            value_keys.push(key);
            counts.push((serde_json::from_str(&json)?, count.into()));
        }
        // Each disclosure has one status.
        let total =
            counts.iter().filter(|(value, _)| value.facet == Facet::Status).map(|row| row.1).sum();
        let labelled_type =
            tables.labelled_head()?.map(|head| SelfContained::type_in(&head)).transpose()?;
        Ok(Self {
            version,
            settings,
            locales,
            languages,
            language_keys,
            labelled_type,
            counts,
            value_keys,
            total,
            spellings: OnceLock::new(),
        })
    }

    /// The key and the tag of the language that is closest to `wanted`, or else of the first.
    pub fn language(&self, wanted: Option<&str>) -> (i64, &str) {
        let at = wanted
            .and_then(|wanted| closest_locale(wanted, self.languages.iter().map(|tag| &**tag)))
            .unwrap_or(0);
        self.language_keys
            .get(at)
            .zip(self.languages.get(at))
            .map_or((0, "en"), |(key, tag)| (*key, tag))
    }

    /// The facet values with these keys, each with the count that is given for it.
    pub fn counted(&self, counts: Vec<(i64, u32)>) -> Vec<(FacetValue, u64)> {
        let counts: HashMap<_, _> = counts.into_iter().collect();
        let values = self.value_keys.iter().zip(&self.counts);
        values
            .filter_map(|(key, (value, _))| {
                counts.get(key).map(|count| (value.clone(), u64::from(*count)))
            })
            .collect()
    }
}
