//! Rewrites derived schemas into forms that client generators turn into true types.

use schemars::Schema;
use schemars::transform::{RecursiveTransform, Transform};
use serde_json::{Value, json};

use super::schemas::require;

/// Import fills in their defaults, and no projection cuts them.
const SERVED_WHOLE: [&str; 6] =
    ["Manifest", "DatachainType", "Category", "ContextValue", "Variable", "VariableOption"];
const UTC_TIME: &str = r"^[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)?Z$";

pub fn rewrite(name: &str, schema: &mut Value) {
    if SERVED_WHOLE.contains(&name) {
        require_defaults(schema);
    }
    if name == "Answer" {
        // A Python client takes any list for the first of two kinds, and then fails on the second.
        let kinds = schema["anyOf"].as_array().into_iter().flatten();
        let items: Value = kinds.map(|kind| kind["items"].clone()).collect();
        let description = "Either translations of a text or option ids, and not a mix.";
        *schema = json!({"description": description, "type": "array", "items": {"anyOf": items}});
    }
    if let Ok(schema) = <&mut Schema>::try_from(schema) {
        RecursiveTransform(simplify).transform(schema);
    }
}

fn require_defaults(record: &mut Value) {
    let fields = record["properties"].as_object().cloned().unwrap_or_default();
    for (name, field) in &fields {
        if field.get("default").is_some() && field.get("x-for-kind").is_none() {
            require(record, name);
        }
    }
}

fn simplify(schema: &mut Schema) {
    // Not every generator takes `true` for a schema.
    let keywords = schema.ensure_object();
    // Some take a field with a default for one that is always there.
    keywords.shift_remove("default");
    // Beside a type, some overlook a constant, and then read any verdict as a valid one.
    if keywords.contains_key("const") {
        keywords.shift_remove("type");
    }
    // They write a date-time with an offset, which a datachain may not have.
    if keywords.get("format").is_some_and(|format| format == "date-time") {
        keywords.shift_remove("format");
        keywords.insert("pattern".into(), json!(UTC_TIME));
    }
    if let Some(Value::Array(choices)) = keywords.get("anyOf")
        && let [Value::Object(only)] = &choices[..]
    {
        let only = only.clone();
        keywords.shift_remove("anyOf");
        keywords.extend(only);
    }
}
