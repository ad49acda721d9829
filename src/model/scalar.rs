//! Strings with a required form. `json_check` enforces the form; these types only declare it.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize};

use super::id::is_id;
use super::picture::is_picture;
use super::suggest::excerpt;
use super::version::{VersionId, is_date};

/// A form of string: the JSON Schema keyword that names it, its test, and its description.
pub struct Form {
    pub keyword: (&'static str, &'static str),
    pub accepts: fn(&str) -> bool,
    pub expected: &'static str,
}

macro_rules! forms {
    ($($name:ident: $keyword:literal = $value:literal, $accepts:expr, $expected:literal;)*) => {
        pub const FORMS: &[Form] = &[$($name::FORM),*];
        $(
            #[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
            pub struct $name(pub String);

            impl $name {
                pub const FORM: Form =
                    Form { keyword: ($keyword, $value), accepts: $accepts, expected: $expected };
            }

            impl std::ops::Deref for $name {
                type Target = str;
                fn deref(&self) -> &str {
                    &self.0
                }
            }

            impl std::fmt::Display for $name {
                fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                    formatter.write_str(&excerpt(&self.0))
                }
            }

            impl JsonSchema for $name {
                fn inline_schema() -> bool {
                    true
                }
                fn schema_name() -> Cow<'static, str> {
                    stringify!($name).into()
                }
                fn json_schema(_: &mut SchemaGenerator) -> Schema {
                    json_schema!({"type": "string", $keyword: $value})
                }
            }
        )*
    };
}

forms! {
    Picture: "pattern" = r"^data:image/(png|jpeg|svg\+xml);base64,[A-Za-z0-9+/=]+$", is_picture,
        "a PNG, JPEG or SVG picture of up to 200 kB, as a data: address in base64";
    Filled: "pattern" = r"[\s\S]", |text| !text.is_empty(), "a string that is not empty";
    Id: "pattern" = "^[A-Za-z0-9_-]+$", is_id, "an id of up to 240 ASCII letters, digits, `_` and `-`";
    Locale: "pattern" = "^[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*$", is_locale,
        "a BCP 47 language tag such as `en` or `pt-BR`";
    Color: "pattern" = "^#[0-9A-Fa-f]{6}$", is_color, "a colour such as \"#1A7F64\", or null";
    Version: "pattern" = "^[A-Za-z0-9_-]+@[0-9]{4}-[0-9]{2}-[0-9]{2}(-beta)?$", VersionId::is_valid,
        "a release's id with a real date, such as `dtpr@2026-09-01-beta`, and not an alias";
    Timestamp: "format" = "date-time", is_timestamp, "a UTC time ending in Z, with no offset, such as `2026-09-01T10:00:00Z`";
    Url: "format" = "iri", |text| url::Url::parse(text).is_ok(),
        "an absolute URL such as `https://example.org/page`";
}

impl Timestamp {
    /// Such as `2026-09-01`.
    pub fn day(&self) -> &str {
        self.get(.."2026-09-01".len()).unwrap_or_default()
    }

    /// Since 1970.
    pub fn milliseconds(&self) -> i64 {
        self.parse().map_or(0, jiff::Timestamp::as_millisecond)
    }
}

fn is_locale(text: &str) -> bool {
    text.split('-').enumerate().all(|(index, part)| {
        (1..=8).contains(&part.len())
            && part.bytes().all(|b| b.is_ascii_alphabetic() || (index > 0 && b.is_ascii_digit()))
    })
}

/// Stricter than a release's locales: `spanish` has their form, but is no language's code.
pub fn is_language_tag(text: &str) -> bool {
    is_locale(text)
        && text.split('-').next().is_some_and(|language| (2..=3).contains(&language.len()))
}

/// `pt-BR` for `pt_br`, and `zh-Hant` for `ZH-HANT`.
pub fn spelt_as_usual(locale: &str) -> String {
    let parts = locale.split(['-', '_']).enumerate().map(|(index, part)| {
        let mut part = part.to_ascii_lowercase();
        let capitals = match part.len() {
            2 if index > 0 => 2,
            4 if index > 0 => 1,
            _ => 0,
        };
        if let Some(start) = part.get_mut(..capitals) {
            start.make_ascii_uppercase();
        }
        part
    });
    parts.collect::<Vec<_>>().join("-")
}

fn is_color(text: &str) -> bool {
    text.strip_prefix('#')
        .is_some_and(|hex| hex.len() == 6 && hex.bytes().all(|b| b.is_ascii_hexdigit()))
}

fn is_timestamp(text: &str) -> bool {
    let Some((date, time)) = text.strip_suffix('Z').and_then(|text| text.split_once('T')) else {
        return false;
    };
    let digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    let below = |part: &str, limit: &str| part.len() == 2 && digits(part) && part < limit;
    is_date(date)
        && match time.split(':').collect::<Vec<_>>()[..] {
            [hour, minute] => below(hour, "24") && below(minute, "60"),
            [hour, minute, second] => {
                let (second, fraction) = second.split_once('.').unwrap_or((second, "0"));
                below(hour, "24") && below(minute, "60") && below(second, "60") && digits(fraction)
            }
            _ => false,
        }
}
