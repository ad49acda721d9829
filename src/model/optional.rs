//! How a record's optional fields appear in its JSON Schema.

use schemars::Schema;
use serde_json::Value;

/// A schema transform for records whose optional fields are left out, and never null.
pub fn absent_not_null(record: &mut Schema) {
    let Some(Value::Object(fields)) = record.get_mut("properties") else { return };
    for field in fields.values_mut().filter_map(Value::as_object_mut) {
        if let Some(Value::Array(types)) = field.get("type") {
            field["type"] = types[0].clone();
        }
        if let Some(Value::Array(values)) = field.get_mut("enum") {
            values.retain(|value| !value.is_null());
        }
        if let Some(Value::Array(choices)) = field.get_mut("anyOf") {
            choices.retain(|choice| choice["type"] != "null");
        }
    }
}

/// A schema transform for replies whose optional fields are null, and never left out.
pub fn null_not_absent(record: &mut Schema) {
    let Some(Value::Object(fields)) = record.get("properties") else { return };
    let names = fields.keys().cloned().collect();
    record.insert("required".into(), names);
}
