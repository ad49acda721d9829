//! Finds the line that a field stands on.

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_saphyr::Spanned;

use crate::json_check::{Path, Step};
use crate::release::syntax::yaml_options;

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
