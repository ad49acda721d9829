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
    pub translation_status: Option<Value>,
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
        let name = version.split('@').next().unwrap();
        let of_type = |mut category: Value| {
            category["datachain_type"] = name.into();
            category
        };
        Self {
            manifest: json!({"version": version, "status": status, "created_at": "2026-01-01T00:00:00Z", "locales": ["en"]}),
            datachain_type: json!({"id": name, "name": text("Test"), "categories": ["a", "b"], "locales": ["en"]}),
            categories: [category("a", "circle"), category("b", "hexagon")].map(of_type).into(),
            elements,
            symbols: [("dot".into(), SYMBOL.into())].into(),
            translation_status: None,
        }
    }

    /// `count` elements, each with `word` in its title. Titles repeat every seven elements.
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

    /// A release that a server does not verify before it serves it, because that would take too long.
    pub fn large(version: &str) -> Self {
        let locales = ["en", "fr", "es", "pt", "de", "nl", "it", "sv", "da", "fi"];
        Self::numbered(version, 501, "x").in_locales(&locales)
    }

    pub fn in_locales(mut self, locales: &[&str]) -> Self {
        self.manifest["locales"] = json!(locales);
        self
    }

    /// Makes the category `b` required, which is a breaking change.
    pub fn breaking(mut self) -> Self {
        self.categories[1]["required"] = true.into();
        self
    }

    pub fn with_hash(mut self, hash: &str) -> Self {
        self.manifest["content_hash"] = hash.into();
        self
    }

    /// Writes the source layout. JSON is YAML too.
    pub fn write_source(&self, site: &Site, folder: &str) {
        let write = |name: &str, json: &Value| {
            site.write(&format!("{folder}/{name}.yaml"), format!("{json:#}"))
        };
        write("meta", &self.manifest);
        write("datachain-type", &self.datachain_type);
        for (part, records) in [("categories", &self.categories), ("elements", &self.elements)] {
            for record in records {
                write(&format!("{part}/{}", record["id"].as_str().unwrap()), record);
            }
        }
        for (id, svg) in &self.symbols {
            site.write(&format!("{folder}/symbols/{id}.svg"), svg);
        }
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
        if let Some(status) = &self.translation_status {
            site.write(&format!("{folder}/translations.json"), status.to_string());
        }
        for (id, svg) in &self.symbols {
            site.write(&format!("{folder}/symbols/{id}.svg"), svg);
        }
    }
}
