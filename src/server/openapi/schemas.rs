//! The JSON Schemas of replies and bodies.

use schemars::{JsonSchema, SchemaGenerator};
use serde_json::{Map, Value, json};

use crate::disclosure::Verdict;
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

    /// Generators name a type after its schema.
    pub fn named(&mut self, name: &str, schema: Value) -> Value {
        self.0.definitions_mut().insert(name.into(), schema);
        json!({"$ref": format!("#/components/schemas/{name}")})
    }

    /// The schema of `reply::splice`.
    pub fn spliced<Envelope: JsonSchema>(&mut self, key: &str, content: Value) -> Value {
        let mut envelope = self.inline::<Envelope>();
        let forms = match envelope.get_mut("anyOf") {
            Some(Value::Array(forms)) => &mut forms[..],
            _ => std::slice::from_mut(&mut envelope),
        };
        for form in forms {
            form["properties"][key] = content.clone();
            require(form, key);
        }
        envelope
    }

    /// The same with a list of elements as the content.
    pub fn with_elements<Envelope: JsonSchema>(&mut self, key: &str) -> Value {
        let elements = json!({"type": "array", "items": self.served_element()});
        self.spliced::<Envelope>(key, elements)
    }

    pub fn with_element<Envelope: JsonSchema>(&mut self, key: &str) -> Value {
        let element = self.served_element();
        self.spliced::<Envelope>(key, element)
    }

    pub fn with<Envelope: JsonSchema, Content: JsonSchema>(&mut self, key: &str) -> Value {
        let content = self.of::<Content>();
        self.spliced::<Envelope>(key, content)
    }

    /// A verdict is two types, so that a compiler can tell them apart by `ok`.
    pub fn verdict(&mut self, ok: bool) -> Value {
        let mut verdict = self.inline::<Verdict>();
        verdict["properties"]["ok"]["const"] = ok.into();
        if let Some(fields) = verdict["properties"].as_object_mut().filter(|_| ok) {
            fields.shift_remove("errors");
        }
        verdict["description"] = if ok { "It passes." } else { "It does not pass." }.into();
        require(&mut verdict, if ok { "warnings" } else { "errors" });
        self.named(if ok { "Valid" } else { "Invalid" }, verdict)
    }

    /// An element with its derived fields, any of which but `id` a projection may leave out.
    fn served_element(&mut self) -> Value {
        let mut fields = Map::new();
        for mut part in [self.inline::<Element>(), self.inline::<Derived>()] {
            fields
                .extend(part["properties"].as_object_mut().map(std::mem::take).unwrap_or_default());
        }
        let description = "An element, with the fields that `fields` asks for.";
        let schema = json!({"description": description, "type": "object", "properties": fields, "required": ["id"]});
        self.named("ServedElement", schema)
    }
}

pub fn any_object(_: &mut Schemas) -> Value {
    json!({"type": "object", "additionalProperties": {}})
}

pub fn require(record: &mut Value, field: &str) {
    match &mut record["required"] {
        Value::Array(names) => names.push(field.into()),
        none => *none = json!([field]),
    }
}
