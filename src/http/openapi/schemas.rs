//! The JSON Schemas of replies and bodies.

use schemars::{JsonSchema, SchemaGenerator};
use serde_json::{Map, Value, json};

use crate::model::{Derived, Element};

/// Collects the named schemas that operations refer to.
pub struct Schemas(pub SchemaGenerator);

impl Schemas {
    pub fn of<T: JsonSchema>(&mut self) -> Value {
        self.0.subschema_for::<T>().to_value()
    }

    pub fn inline<T: JsonSchema>(&mut self) -> Value {
        T::json_schema(&mut self.0).to_value()
    }

    /// The schema of `reply::splice`.
    pub fn spliced<Envelope: JsonSchema>(&mut self, key: &str, content: Value) -> Value {
        json!({"allOf": [self.inline::<Envelope>(), {"type": "object", "properties": {key: content}, "required": [key]}]})
    }

    /// An element with its derived fields, any of which but `id` a projection may leave out.
    pub fn served_element(&mut self) -> Value {
        let mut fields = Map::new();
        for mut part in [self.inline::<Element>(), self.inline::<Derived>()] {
            fields
                .extend(part["properties"].as_object_mut().map(std::mem::take).unwrap_or_default());
        }
        let description = "An element, with the fields that `fields` asks for.";
        let schema = json!({"description": description, "type": "object", "properties": fields, "required": ["id"]});
        self.0.definitions_mut().insert("ServedElement".into(), schema);
        json!({"$ref": "#/components/schemas/ServedElement"})
    }
}
