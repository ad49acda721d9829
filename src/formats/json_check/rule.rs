//! A type's derived JSON Schema, compiled to the few rules that our types use.

use std::any::TypeId;
use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde_json::Value;

use crate::model::{FORMS, Form};

pub enum Rule {
    Any,
    Boolean,
    Integer { min: i64, max: i64 },
    Number { min: f64, max: f64 },
    String(Option<&'static Form>),
    OneOfNames(Vec<String>),
    List { item: Box<Rule>, min: usize, max: usize },
    Record(Vec<Field>),
    Map(Box<Rule>),
    Either(Vec<Rule>),
}

pub struct Field {
    pub name: String,
    pub rule: Rule,
    pub required: bool,
    pub default: Option<Value>,
    /// The field exists only when the record's `kind` is this.
    pub for_kind: Option<Value>,
}

impl Rule {
    pub fn of<T: JsonSchema + 'static>() -> &'static Self {
        static COMPILED: Mutex<BTreeMap<TypeId, &'static Rule>> = Mutex::new(BTreeMap::new());
        let mut compiled = COMPILED.lock().unwrap_or_else(PoisonError::into_inner);
        compiled.entry(TypeId::of::<T>()).or_insert_with(|| {
            let settings = SchemaSettings::default().with(|s| s.inline_subschemas = true);
            let schema = settings.into_generator().into_root_schema_for::<T>();
            Box::leak(Box::new(Self::compile(schema.as_value())))
        })
    }

    fn compile(schema: &Value) -> Self {
        if let Some(choices) = schema["anyOf"].as_array() {
            return match &choices[..] {
                [only] => Self::compile(only),
                _ => Self::Either(choices.iter().map(Self::compile).collect()),
            };
        }
        if let Some(names) = schema["enum"].as_array() {
            return Self::OneOfNames(
                names.iter().filter_map(Value::as_str).map(Into::into).collect(),
            );
        }
        match schema["type"].as_str().or(schema["type"][0].as_str()) {
            Some("boolean") => Self::Boolean,
            Some("integer") => Self::Integer {
                min: schema["minimum"].as_i64().unwrap_or(i64::MIN),
                max: schema["maximum"].as_i64().unwrap_or(i64::MAX),
            },
            Some("number") => Self::Number {
                min: schema["minimum"].as_f64().unwrap_or(f64::MIN),
                max: schema["maximum"].as_f64().unwrap_or(f64::MAX),
            },
            Some("string") => {
                Self::String(FORMS.iter().find(|f| schema[f.keyword.0] == f.keyword.1))
            }
            Some("array") => Self::List {
                item: Box::new(Self::compile(&schema["items"])),
                min: schema["minItems"].as_u64().map_or(0, |n| n as usize),
                max: schema["maxItems"].as_u64().map_or(usize::MAX, |n| n as usize),
            },
            Some("object") => Self::compile_object(schema),
            _ => Self::Any,
        }
    }

    fn compile_object(schema: &Value) -> Self {
        let Some(fields) = schema["properties"].as_object() else {
            return Self::Map(Box::new(Self::compile(&schema["additionalProperties"])));
        };
        let required = schema["required"].as_array().map_or(&[][..], Vec::as_slice);
        let fields = fields.iter().map(|(name, field)| Field {
            name: name.clone(),
            rule: Self::compile(field),
            required: required.iter().any(|required| required == name),
            default: field.get("default").cloned(),
            for_kind: field.get("x-for-kind").cloned(),
        });
        Self::Record(fields.collect())
    }

    /// Whether this is a list of `{locale, value}`.
    pub fn is_text(&self) -> bool {
        let Self::List { item, .. } = self else { return false };
        matches!(&**item, Self::Record(fields) if fields.iter().map(|f| &f.name).eq(["locale", "value"]))
    }

    /// What a person should write here.
    pub fn expected(&self) -> String {
        match self {
            Self::Any => "any value".into(),
            Self::Boolean => "true or false".into(),
            Self::Integer { min: i64::MIN, max: i64::MAX } => "an integer".into(),
            Self::Integer { min, max: i64::MAX } => format!("an integer of {min} or more"),
            Self::Integer { min, max } => format!("an integer from {min} to {max}"),
            Self::Number { min, max } => format!("a number from {min} to {max}"),
            Self::String(form) => form.map_or("a string", |form| form.expected).into(),
            Self::OneOfNames(names) => format!("one of: {}", names.join(", ")),
            _ if self.is_text() => {
                r#"a list of translations such as [{"locale": "en", "value": "…"}]"#.into()
            }
            Self::List { item, min, .. } => {
                let list = if *min > 0 { "a list of one or more items" } else { "a list" };
                format!("{list}, each {}", item.expected())
            }
            Self::Record(fields) => {
                let names: Vec<_> =
                    fields.iter().filter(|f| f.required).map(|f| &*f.name).collect();
                if names.is_empty() {
                    "an object".into()
                } else {
                    format!("an object with {}", names.join(", "))
                }
            }
            Self::Map(_) => "an object".into(),
            Self::Either(rules) => {
                rules.iter().map(Self::expected).collect::<Vec<_>>().join(", or ")
            }
        }
    }

    /// Stands in for a faulty value, so that the rest of its record can still be checked.
    pub fn stand_in(&self) -> Value {
        match self {
            Self::Any => Value::Null,
            Self::Boolean => false.into(),
            Self::Integer { min, .. } => (*min).max(0).into(),
            Self::Number { min, .. } => min.max(0.0).into(),
            Self::String(_) => "".into(),
            Self::OneOfNames(names) => names.first().cloned().into(),
            Self::List { .. } => Value::Array(Vec::new()),
            Self::Map(_) => Value::Object(Default::default()),
            Self::Either(rules) => rules.first().map_or(Value::Null, Self::stand_in),
            Self::Record(fields) => {
                fields.iter().filter(|f| f.required).map(|f| (&f.name, f.rule.stand_in())).collect()
            }
        }
    }
}
