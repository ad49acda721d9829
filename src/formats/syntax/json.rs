//! Parses JSON, and refuses an object that has a key twice. serde_json would keep the second value
//! and drop the first without a word.

use std::fmt;

use serde::de::{self, Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use crate::formats::problem::Problem;
use crate::model::excerpt;

pub fn parse(text: &str) -> Result<Value, Problem> {
    serde_json::from_str(text).map(|Strict(value)| value).map_err(|error| {
        let invalid = format!("This is not valid JSON: {error}.");
        let problem = if error.is_data() {
            Problem::new(format!("{error}."), "Join the two, or remove one of them.")
        } else if error.is_eof() {
            Problem::new(invalid, "The file seems cut short: copy it again.")
        } else {
            Problem::new(invalid, "Mend the syntax.")
        };
        problem.on_line(error.line() as u64)
    })
}

/// A value in which no object repeats a key.
struct Strict(Value);

impl<'de> Deserialize<'de> for Strict {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(StrictVisitor).map(Self)
    }
}

struct StrictVisitor;

macro_rules! scalars {
    ($($visit:ident($kind:ty)),*) => {
        $(fn $visit<E>(self, value: $kind) -> Result<Value, E> { Ok(value.into()) })*
    };
}

impl<'de> Visitor<'de> for StrictVisitor {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("any value")
    }

    scalars!(visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_f64(f64), visit_str(&str));

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        let mut list = Vec::new();
        while let Some(Strict(item)) = items.next_element()? {
            list.push(item);
        }
        Ok(list.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Value, A::Error> {
        let mut object = Map::new();
        while let Some(key) = fields.next_key::<String>()? {
            if object.contains_key(&key) {
                let message = format!("The key `{}` is given a second time", excerpt(&key));
                return Err(de::Error::custom(message));
            }
            object.insert(key, fields.next_value::<Strict>()?.0);
        }
        Ok(object.into())
    }
}
