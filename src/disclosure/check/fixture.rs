//! A tiny vocabulary, for the unit tests of the rules.

use serde_json::{Value, from_value, json};

use super::rules::check;
use super::verdict::{Finding, Verdict, parse};
use crate::disclosure::types::Datachain;
use crate::disclosure::vocabulary::Vocabulary;
use crate::model::{Category, Element};

pub fn en(value: &str) -> Value {
    json!([{"locale": "en", "value": value}])
}

/// An accountable organization that can be reached at this address, if it is not empty.
pub fn city(role: &str, email: &str) -> Value {
    let actions = Vec::from_iter(
        (!email.is_empty()).then(|| json!({"type": "email", "label": [], "target": email})),
    );
    let variables = json!([{"id": "name", "value": en("Parks")}]);
    json!({"element_id": "city", "context_type_id": role, "variables": variables, "actions": actions})
}

/// Checks a disclosure that is ready to publish, after setting these fields of it.
pub fn verdict_with(fields: Value) -> Verdict {
    let named = |id: &str| json!({"id": id, "name": en(id), "description": en(id)});
    let category = |id: &str, values: [&str; 2]| {
        let (mut category, mut context) = (named(id), named("kind"));
        context["values"] = values.map(named).into();
        category["element_context"] = context;
        category["datachain_type"] = "t".into();
        category["shape"] = "circle".into();
        category
    };
    let mut accountable = category("accountable", ["operator", "vendor"]);
    accountable["required"] = true.into();
    accountable["element_variables"] =
        json!([{"id": "name", "label": en("Name"), "required": true}]);
    let categories: Vec<Category> =
        from_value(json!([accountable, category("data", ["anonymous", "identifiable"])])).unwrap();
    let elements = ["city", "camera", "biometric", "shared", "not_shared"].map(|id| -> Element {
        let category = if id == "city" { "accountable" } else { "data" };
        let description = en(if id == "shared" { "With {{whom}}" } else { id });
        from_value(json!({"id": id, "category_id": category, "title": en(id), "description": description, "symbol_id": id})).unwrap()
    });
    let kind = from_value(json!({"id": "t", "name": en("T"), "categories": [], "locales": ["en"]}))
        .unwrap();

    let mut document = json!({
        "id": "gate",
        "title": en("Gate"),
        "schema_version": "t@2026-01-01",
        "created_at": "2026-01-01T00:00:00Z",
        "personal_data": "none",
        "elements": [city("operator", "desk@town.example")],
    });
    document.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    let parsed = parse::<Datachain>(document).unwrap();
    check(parsed.verdict, &parsed.typed, &Vocabulary::new(&kind, &categories, &elements), |_| {
        String::new()
    })
}

/// The same with these placements after the organization.
pub fn verdict_placing(placements: &[Value]) -> Verdict {
    let elements = [&[city("operator", "desk@town.example")], placements].concat();
    verdict_with(json!({"elements": elements}))
}

/// Each finding's code, path and values on one line.
pub fn told(findings: &[Finding]) -> Vec<String> {
    let line = |finding: &Finding| {
        let values = finding.values.iter().map(|(name, value)| format!(" {name}={value}"));
        format!("{} {}{}", finding.code, finding.path, values.collect::<String>())
    };
    findings.iter().map(line).collect()
}
