//! Parses YAML or JSON to JSON's types, and finds the line of a field afterwards.

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::Value;
use serde_saphyr::{Options, Spanned};

use super::check::report::Problem;
use crate::json_check::{Path, Step};

#[derive(Clone, Copy, PartialEq)]
pub enum Syntax {
    Json,
    Yaml,
}

fn yaml_options() -> Options {
    serde_saphyr::options! {
        strict_booleans: true,
        with_snippet: false,
        budget: serde_saphyr::budget! { max_total_scalar_bytes: 8 << 20, enforce_alias_anchor_ratio: false },
    }
}

pub fn parse(text: &str, syntax: Syntax) -> Result<Value, Problem> {
    match syntax {
        Syntax::Json => serde_json::from_str(text).map_err(|error| json_problem(&error)),
        Syntax::Yaml => serde_saphyr::from_str_with_options(text, yaml_options()).map_err(|error| {
            let message = error.to_string();
            let hint = match message.contains("budget") || message.contains("limit") {
                true => "Use fewer nested aliases and less nesting.",
                false => "Mend the syntax. Indent with spaces, and quote text that holds `: ` or ` #`.",
            };
            let problem = Problem::new(format!("This is not valid YAML: {message}."), hint);
            Problem { line: error.location().map(|location| location.line()), ..problem }
        }),
    }
}

fn json_problem(error: &serde_json::Error) -> Problem {
    let hint = if error.is_eof() {
        "The file seems cut short: copy it again."
    } else {
        "Mend the syntax."
    };
    Problem::new(format!("This is not valid JSON: {error}."), hint).on_line(error.line() as u64)
}

/// A document's structure with the line of each part. JSON is read as the YAML that it also is.
pub enum Lines {
    Map(Vec<(Spanned<String>, Lines)>),
    List(Vec<Spanned<Lines>>),
    Scalar,
}

impl Lines {
    pub fn of(text: &str) -> Self {
        serde_saphyr::from_str_with_options(text, yaml_options()).unwrap_or(Self::Scalar)
    }

    /// The line of the field, or of the nearest part above it that exists.
    pub fn find(&self, path: &Path) -> Option<u64> {
        let (mut node, mut line) = (self, None);
        for step in &path.0 {
            let child = match (node, step) {
                (Self::Map(fields), Step::Key(name)) => {
                    let field = fields.iter().find(|(key, _)| key.value == *name);
                    field.map(|(key, value)| (key.referenced, value))
                }
                (Self::List(items), Step::Index(at)) => {
                    items.get(*at).map(|i| (i.referenced, &i.value))
                }
                _ => None,
            };
            let Some((location, child)) = child else { break };
            (node, line) = (child, Some(location.line()));
        }
        line
    }
}

impl<'de> Deserialize<'de> for Lines {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self::Scalar)
    }
}

macro_rules! scalars {
    ($($visit:ident($($kind:ty)?)),*) => {
        $(fn $visit<E>(self $(, _: $kind)?) -> Result<Self, E> { Ok(Self::Scalar) })*
    };
}

impl<'de> Visitor<'de> for Lines {
    type Value = Self;

    fn expecting(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("any value")
    }

    scalars!(
        visit_bool(bool),
        visit_i64(i64),
        visit_u64(u64),
        visit_f64(f64),
        visit_str(&str),
        visit_unit(),
        visit_none()
    );

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose())
            .collect::<Result<_, _>>()
            .map(Self::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Self, A::Error> {
        std::iter::from_fn(|| fields.next_entry().transpose())
            .collect::<Result<_, _>>()
            .map(Self::Map)
    }
}
