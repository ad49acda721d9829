//! Facts that the standard's guide gives in prose and the Markdown files leave out. They are kept
//! in `words.yaml`.

use std::sync::LazyLock;

use serde_json::{Value, json};

use crate::formats::syntax::{Syntax, parse};
use crate::model::Outline;

pub const NOTES: &str = "Converted by dtpr-catalog from the Markdown layout of the DTPR repository. \
    The program supplies the categories' order, shapes and variables, and the contexts. Their words \
    are model-written, in every locale.";

/// Each supplied word, by its key and then its locale.
static WORDS: LazyLock<Value> =
    LazyLock::new(|| parse(include_str!("words.yaml"), Syntax::Yaml).unwrap_or_default());

pub struct KnownCategory {
    pub id: &'static str,
    pub outline: Outline,
    pub is_required: bool,
    variables: &'static [&'static str],
}

const fn category(
    id: &'static str,
    outline: Outline,
    is_required: bool,
    variables: &'static [&'static str],
) -> KnownCategory {
    KnownCategory { id, outline, is_required, variables }
}

const MORE: &str = "additional_description";
const ORGANIZATION: &str = "title";

/// In display order.
pub const CATEGORIES: [KnownCategory; 8] = [
    category("device__accountable", Outline::Hexagon, true, &[ORGANIZATION, "description"]),
    category("device__purpose", Outline::Hexagon, true, &[MORE]),
    category("device__tech", Outline::Hexagon, false, &[MORE]),
    category("device__data", Outline::Circle, false, &[MORE]),
    category("device__process", Outline::Circle, false, &[MORE]),
    category("device__access", Outline::RoundedSquare, false, &[MORE]),
    category("device__retention", Outline::RoundedSquare, false, &[MORE, "duration"]),
    category("device__storage", Outline::RoundedSquare, false, &[MORE]),
];

pub const OTHER_CATEGORY: KnownCategory = category("", Outline::Circle, false, &[MORE]);

/// What the fill of an element's icon says about the people that it records.
pub struct Identifiability {
    id: &'static str,
    pub color: &'static str,
}

pub const IDENTIFIABILITIES: [Identifiability; 2] = [
    Identifiability { id: "identifiable", color: "#FFDD00" },
    Identifiability { id: "de_identified", color: "#36B2E6" },
];

impl KnownCategory {
    pub fn variables(&self, locales: &[String]) -> Value {
        let variable = |id: &&str| json!({"id": id, "label": text(id, locales), "required": *id == ORGANIZATION});
        self.variables.iter().map(variable).collect()
    }
}

impl Identifiability {
    pub fn context(&self, locales: &[String]) -> Value {
        let named = |id: &str| json!({"id": id, "name": text(id, locales), "description": text(&format!("{id}_means"), locales)});
        let (mut context, mut value) = (named("identifiability"), named(self.id));
        value["color"] = self.color.into();
        context["values"] = json!([value]);
        context
    }
}

/// In those of `locales` that the program has words for.
fn text(key: &str, locales: &[String]) -> Value {
    let entry = |locale: &String| {
        let language = locale.split('-').next()?.to_ascii_lowercase();
        Some(json!({"locale": locale, "value": WORDS[key].get(language)?}))
    };
    locales.iter().filter_map(entry).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_word_is_in_six_locales() {
        let locales = ["en", "es", "fr", "km", "pt", "tl"].map(String::from);
        let words = WORDS.as_object().unwrap();
        assert_eq!(words.len(), 10);
        for key in words.keys() {
            assert_eq!(text(key, &locales).as_array().unwrap().len(), 6, "{key}");
        }
    }
}
