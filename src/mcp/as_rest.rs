//! Renames a tool's arguments to the REST parameters, so that one parser reads both.

use serde::Serialize;
use serde_json::{Map, Value};

use crate::paging::{Field, Filterable, Params, is_foreign_filter};

pub fn as_params(arguments: &impl Serialize) -> Params {
    let mut params = Params::default();
    let Ok(Value::Object(arguments)) = serde_json::to_value(arguments) else { return params };
    for (name, value) in &arguments {
        match value {
            Value::Object(filters) => {
                filters.iter().for_each(|(field, test)| push_filter(&mut params, field, test))
            }
            Value::Null => {}
            _ => params.push(name, as_text(value)),
        }
    }
    params
}

fn push_filter(params: &mut Params, name: &str, test: &Value) {
    match test {
        Value::Object(by_operator) => {
            for (operator, value) in by_operator {
                push_filter(params, &format!("{name}[{operator}]"), value);
            }
        }
        Value::Array(_) if !name.contains('[') => push_filter(params, &format!("{name}[in]"), test),
        Value::Array(items) => {
            // A comma list of nothing, so that an empty array is a filter too.
            params.push(name, ",");
            items.iter().for_each(|item| params.push(format!("{name}[]"), as_text(item)));
        }
        _ if name.contains('[') || is_foreign_filter::<Field>(name) => {
            params.push(name, as_text(test))
        }
        _ => params.push(format!("{name}[eq]"), as_text(test)),
    }
}

fn as_text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(as_text).collect::<Vec<_>>().join(","),
        other => other.to_string(),
    }
}

/// Copies filters that are given as in a URL, such as `shape` or `title[like]`, under `filters`.
pub fn gather_filters(arguments: &mut Map<String, Value>) {
    let is_loose = |name: &str| {
        !["category_id", "filters"].contains(&name)
            && (name.contains('[')
                || Field::named(name).is_some()
                || is_foreign_filter::<Field>(name))
    };
    let loose = arguments.iter().filter(|(name, _)| is_loose(name));
    let loose: Vec<_> = loose.map(|(name, value)| (name.clone(), value.clone())).collect();
    if !loose.is_empty()
        && let Value::Object(filters) = arguments.entry("filters").or_insert(Map::new().into())
    {
        filters.extend(loose);
    }
}
