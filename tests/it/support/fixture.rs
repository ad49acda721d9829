//! Small releases in the built layout.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::Site;

pub const SYMBOL: &str =
    r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 36 36"><circle r="6"/></svg>"#;

#[derive(Clone)]
pub struct Fixture {
    pub manifest: Value,
    pub datachain_type: Value,
    pub categories: Vec<Value>,
    pub elements: Vec<Value>,
    pub symbols: BTreeMap<String, String>,
}

pub fn text(english: &str) -> Value {
    json!([{"locale": "en", "value": english}])
}

pub fn category(id: &str, shape: &str) -> Value {
    json!({"id": id, "name": text(id), "description": text(id), "datachain_type": "t", "shape": shape})
}

pub fn element(id: &str, title: &str, description: &str) -> Value {
    json!({"id": id, "category_id": "a", "title": text(title), "description": text(description), "symbol_id": "dot"})
}

impl Fixture {
    pub fn new(version: &str, elements: Vec<Value>) -> Self {
        let status = if version.ends_with("-beta") { "beta" } else { "stable" };
        Self {
            manifest: json!({"version": version, "status": status, "created_at": "2026-01-01T00:00:00Z", "locales": ["en"]}),
            datachain_type: json!({"id": "t", "name": text("Test"), "categories": ["a", "b"], "locales": ["en"]}),
            categories: vec![category("a", "circle"), category("b", "hexagon")],
            elements,
            symbols: [("dot".into(), SYMBOL.into())].into(),
        }
    }

    /// `count` elements, each with `word` in its title.
    pub fn numbered(version: &str, count: usize, word: &str) -> Self {
        let numbered = |n| {
            element(
                &format!("e{n}"),
                &format!("{word} {}", n % 7),
                &format!("Number {n} of the set."),
            )
        };
        Self::new(version, (0..count).map(numbered).collect())
    }

    pub fn in_locales(mut self, locales: &[&str]) -> Self {
        self.manifest["locales"] = json!(locales);
        self
    }

    pub fn with_hash(mut self, hash: &str) -> Self {
        self.manifest["content_hash"] = hash.into();
        self
    }

    pub fn version(&self) -> &str {
        self.manifest["version"].as_str().unwrap()
    }

    pub fn write(&self, site: &Site, folder: &str) {
        let _ = std::fs::remove_dir_all(site.path(folder));
        for (name, json) in [
            ("manifest", self.manifest.clone()),
            ("datachain-type", self.datachain_type.clone()),
            ("categories", json!(self.categories)),
            ("elements", json!(self.elements)),
        ] {
            site.write(&format!("{folder}/{name}.json"), format!("{json:#}"));
        }
        for (id, svg) in &self.symbols {
            site.write(&format!("{folder}/symbols/{id}.svg"), svg);
        }
    }
}
