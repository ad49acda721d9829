//! The records of a release. These are typed views: what is stored and served is the JSON that
//! passed the JSON check, which may hold more keys.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::locale_match::closest_locale;
use super::optional::absent_not_null;
use super::scalar::{Color, Filled, Id, Locale, Timestamp, Url, Version};

/// One translation of a text.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Localized {
    /// A language tag, such as `en`.
    pub locale: Locale,
    /// Plain text.
    pub value: String,
}

pub type Text = Vec<Localized>;

/// A blank value counts as a missing translation.
pub fn translation<'a>(text: &'a [Localized], locale: &str) -> Option<&'a str> {
    text.iter()
        .find(|entry| entry.locale.eq_ignore_ascii_case(locale) && !entry.value.trim().is_empty())
        .map(|entry| entry.value.as_str())
}

/// The entry closest to the first of `locales` whose language the text has, or else its first.
pub fn best_translation<'a>(text: &'a [Localized], locales: &[&str]) -> Option<&'a Localized> {
    let filled = || text.iter().filter(|entry| !entry.value.trim().is_empty());
    locales
        .iter()
        .find_map(|locale| filled().nth(closest_locale(locale, filled().map(|e| &*e.locale))?))
        .or_else(|| filled().next())
}

/// Each `{{name}}` in a text, with its byte range.
pub fn placeholders(text: &str) -> impl Iterator<Item = (std::ops::Range<usize>, &str)> {
    text.match_indices("{{").filter_map(|(start, _)| {
        let inner = &text[start + 2..];
        let end = inner.find(['{', '}']).filter(|&end| inner[end..].starts_with("}}"))?;
        let name = inner[..end].trim();
        (!name.is_empty() && !name.contains(' ')).then_some((start..start + end + 4, name))
    })
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Beta,
    Stable,
}

/// What identifies a release.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Manifest {
    pub version: Version,
    pub status: Status,
    pub created_at: Timestamp,
    #[serde(default)]
    pub notes: String,
    #[serde(default)]
    pub content_hash: String,
    #[schemars(length(min = 1, max = 200))]
    pub locales: Vec<Locale>,
}

/// The kind of system that a release describes, and the order of its categories.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct DatachainType {
    pub id: Id,
    pub name: Text,
    #[serde(default)]
    pub description: Text,
    pub categories: Vec<Id>,
    #[serde(default)]
    pub subchains: Vec<Subchain>,
    pub locales: Vec<Locale>,
    #[serde(default)]
    pub sources: Vec<Source>,
    /// An edition's own wording of the labels on a disclosure's page and sign, by their keys.
    pub page_labels: Option<std::collections::BTreeMap<String, Text>>,
}

/// Categories that a disclosure can repeat together.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Subchain {
    pub id: Id,
    pub name: Text,
    pub categories: Vec<Id>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[schemars(rename = "Shape")]
pub enum Outline {
    Circle,
    RoundedSquare,
    Hexagon,
    Octagon,
}

impl Outline {
    pub const ALL: [Self; 4] = [Self::Circle, Self::RoundedSquare, Self::Hexagon, Self::Octagon];

    pub fn name(self) -> &'static str {
        match self {
            Self::Circle => "circle",
            Self::RoundedSquare => "rounded-square",
            Self::Hexagon => "hexagon",
            Self::Octagon => "octagon",
        }
    }
}

/// A question that a disclosure answers, such as purpose or retention.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct Category {
    pub id: Id,
    pub name: Text,
    pub description: Text,
    #[serde(default)]
    pub prompt: Text,
    #[serde(default)]
    pub authoring_guidance: Text,
    #[serde(default)]
    pub examples: Vec<Example>,
    #[serde(default)]
    pub sources: Vec<Source>,
    #[serde(default)]
    pub required: bool,
    #[serde(default)]
    pub order: i64,
    pub datachain_type: Id,
    pub shape: Outline,
    #[serde(default)]
    pub element_variables: Vec<Variable>,
    pub element_context: Option<Context>,
}

impl Category {
    pub fn variable(&self, id: &str) -> Option<&Variable> {
        self.element_variables.iter().find(|variable| *variable.id == *id)
    }
}

/// One possible answer within a category.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct Element {
    pub id: Id,
    pub category_id: Id,
    pub title: Text,
    pub description: Text,
    #[serde(default)]
    pub authoring_guidance: Text,
    #[serde(default)]
    pub examples: Vec<Example>,
    #[serde(default)]
    pub sources: Vec<Source>,
    pub symbol_id: Id,
    #[serde(default)]
    pub variables: Vec<Variable>,
    pub context: Option<Context>,
}

impl Element {
    pub fn effective_context<'a>(&'a self, category: Option<&'a Category>) -> Option<&'a Context> {
        self.context.as_ref().or(category?.element_context.as_ref())
    }
}

/// What a served element has beyond what its author wrote.
#[derive(Serialize, JsonSchema)]
pub struct Derived {
    pub shape: Outline,
    pub icon_variants: Vec<String>,
}

/// A choice that qualifies an element and may colour its icon.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct Context {
    pub id: Id,
    pub name: Text,
    pub description: Text,
    /// With `false`, a disclosure may leave the choice out and gets no warning.
    pub required: Option<bool>,
    #[schemars(length(min = 1))]
    pub values: Vec<ContextValue>,
}

impl Context {
    pub fn value(&self, id: &str) -> Option<&ContextValue> {
        self.values.iter().find(|value| *value.id == *id)
    }

    pub fn is_optional(&self) -> bool {
        self.required == Some(false)
    }

    /// The value that holds without being chosen, because there is no other. An optional context
    /// has none: its author may have left it out on purpose.
    pub fn implied_value(&self) -> Option<&ContextValue> {
        match &self.values[..] {
            [only] if !self.is_optional() => Some(only),
            _ => None,
        }
    }
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct ContextValue {
    pub id: Id,
    pub name: Text,
    pub description: Text,
    #[serde(default)]
    pub color: Option<Color>,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum VariableKind {
    #[default]
    LocalizedText,
    MultiSelectEnum,
}

/// A blank that a disclosure fills in. Only a multi-select has sources and options.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Variable {
    pub id: Id,
    pub label: Text,
    #[serde(default)]
    pub required: bool,
    #[serde(default)]
    pub kind: VariableKind,
    #[serde(default)]
    #[schemars(extend("x-for-kind" = "multi_select_enum"))]
    pub sources: Vec<Source>,
    #[serde(default)]
    #[schemars(extend("x-for-kind" = "multi_select_enum"))]
    pub options: Vec<VariableOption>,
}

impl Variable {
    pub fn option(&self, id: &str) -> Option<&VariableOption> {
        self.options.iter().find(|option| *option.id == *id)
    }
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct VariableOption {
    pub id: Id,
    pub name: Text,
    pub description: Text,
    #[schemars(length(min = 1))]
    pub applies_to: Vec<Id>,
    #[serde(default)]
    pub sources: Vec<Source>,
    #[serde(default)]
    pub authoring_guidance: Text,
    #[serde(default)]
    pub examples: Vec<Example>,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Example {
    pub scenario: Text,
    pub narrative: Text,
}

/// Where a claim comes from.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct Source {
    /// The kind of document.
    pub r#type: SourceType,
    /// Its name.
    pub title: Filled,
    /// Where it can be read.
    pub url: Option<Url>,
    /// The page or section.
    pub citation: Option<String>,
}

#[derive(Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum SourceType {
    AiRegister,
    ModelCard,
    PolicyDocument,
    ApiDocumentation,
    Framework,
    Standard,
    Regulation,
    ResearchPaper,
    PriorArt,
    InternalMemo,
    Other,
}
