//! Short forms for describing parameters, and those that several endpoints share.

use std::ops::RangeInclusive;

use serde_json::{Value, json};

use crate::paging::{Field, Filterable, Operator};

pub fn path(name: &str, description: &str, example: &str) -> Value {
    let schema = json!({"type": "string", "minLength": 1});
    json!({"name": name, "in": "path", "required": true, "description": description, "schema": schema, "example": example})
}

pub fn header(name: &str, description: &str) -> Value {
    json!({"name": name, "in": "header", "description": description, "schema": {"type": "string"}})
}

pub fn query(name: &str, description: &str, schema: Value) -> Value {
    json!({"name": name, "in": "query", "description": description, "schema": schema})
}

pub fn text(name: &str, description: &str) -> Value {
    query(name, description, json!({"type": "string"}))
}

pub fn integer(name: &str, description: &str, allowed: RangeInclusive<u64>, default: u64) -> Value {
    let (minimum, maximum) = allowed.into_inner();
    // Given a `default`, generated clients always send it, and so mix the ways to page.
    let description = format!("{description} The default is {default}.");
    query(name, &description, json!({"type": "integer", "minimum": minimum, "maximum": maximum}))
}

pub fn flag(name: &str, description: &str) -> Value {
    query(name, description, json!({"type": "boolean"}))
}

pub fn one_of(name: &str, description: &str, values: &[&str]) -> Value {
    query(name, description, json!({"type": "string", "enum": values}))
}

pub fn size(name: &str, default: u64, largest: u64) -> Value {
    integer(name, "Elements on a page.", 1..=largest, default)
}

pub fn names(fields: &[Field]) -> String {
    fields.iter().map(|field| field.name()).collect::<Vec<_>>().join(", ")
}

pub fn locales() -> Value {
    text("locales", "A comma list of the languages to keep in each text. The default is all.")
}

pub fn view(default_fields: &str) -> Vec<Value> {
    vec![
        text(
            "fields",
            &format!("A comma list of fields, or `all`. The default is `{default_fields}`."),
        ),
        locales(),
    ]
}

/// One parameter for each operator, since generators do not agree on how to send an object.
fn filters(field: Field) -> impl Iterator<Item = Value> {
    let value = json!({"type": if field == Field::Position { "integer" } else { "string" }});
    let operators = Operator::ALL.into_iter().filter(move |operator| field.takes(*operator));
    operators.map(move |operator| {
        let test = match operator {
            Operator::Eq => "is this",
            Operator::Ne => "is not this",
            Operator::Gt => "sorts after this",
            Operator::Gte => "is this or sorts after it",
            Operator::Lt => "sorts before this",
            Operator::Lte => "is this or sorts before it",
            Operator::In => "is one of these",
            Operator::Like => "fits this in any case, where `%` is any text",
        };
        let schema = match operator {
            Operator::In => json!({"type": "array", "items": value}),
            _ => value.clone(),
        };
        let name = format!("{}[{}]", field.name(), operator.name());
        query(&name, &format!("Only elements whose {} {test}.", field.name()), schema)
    })
}

pub fn search(name: &str) -> Value {
    query(
        name,
        "Plain words to search for: at most 64.",
        json!({"type": "string", "maxLength": 512}),
    )
}

pub fn sort() -> Value {
    text(
        "sort",
        &format!(
            "A comma list of keys, `-` before one for descending: {}.",
            names(Field::SORTABLE)
        ),
    )
}

pub fn sign_locales() -> Value {
    text("locale", "A comma list of the sign's languages, of which the first two count.")
}

/// Those of a list of elements in any style, around the style's `own`.
pub fn element_list(search_name: &str, default_fields: &str, own: Vec<Value>) -> Vec<Value> {
    let first = vec![
        search(search_name),
        text("locale", "The language to search, sort and filter in. The default is `en`."),
        text("category_id", "Only this category."),
    ];
    let filters = Field::FILTERABLE.iter().copied().flat_map(filters).collect();
    [first, own, view(default_fields), filters].concat()
}
