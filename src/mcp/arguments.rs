//! The tools' arguments. Their comments are the descriptions that agents read.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::model::{Filled, FlagFilter, absent_not_null};
use crate::paging::SuggestionRequest;

#[derive(Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct ListVersions {
    /// Only releases of this type, such as `dtpr`.
    pub datachain_type: Option<String>,
}

#[derive(Deserialize, JsonSchema)]
pub struct Versioned<T> {
    /// A release id such as `dtpr@2026-09-01-beta`, or `TYPE@latest`, or `TYPE@stable`.
    pub version: String,
    #[serde(flatten)]
    pub rest: T,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct GetSchema {
    /// `brief` is just what writing a datachain needs, in the first of `locales`. `full` adds every element to `manifest`, and is very long.
    #[serde(default)]
    pub include: Include,
    /// The JSON Schemas to send. The default is DatachainInstance for `brief`, and else all.
    pub json_schemas: Option<Vec<SchemaName>>,
    #[serde(flatten)]
    pub locales: Locales,
}

#[derive(Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Include {
    Brief,
    #[default]
    Manifest,
    Full,
}

#[derive(Clone, Copy, Debug, Deserialize, JsonSchema)]
pub enum SchemaName {
    Manifest,
    DatachainType,
    Category,
    Element,
    DatachainInstance,
    ResolvedDatachainInstance,
    AuthoringProvenance,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct Locales {
    /// Keep only these languages in each text, such as `["en"]`. The default is all.
    pub locales: Option<Vec<String>>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum Names {
    List(Vec<String>),
    CommaList(String),
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct Shown {
    /// The element fields to return, or "all". `id` is always there.
    pub fields: Option<Names>,
    #[serde(flatten)]
    pub locales: Locales,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct ListElements {
    /// Only this category.
    pub category_id: Option<String>,
    /// Plain words to search for. Prefixes, inflections and typos are forgiven.
    pub query: Option<String>,
    /// The language to search, sort and filter in. The default is `en`.
    pub locale: Option<String>,
    /// Elements on a page. The default is 50.
    #[schemars(range(min = 1, max = 200))]
    pub limit: Option<u64>,
    /// `meta.next_cursor` or `meta.prev_cursor` of a call with the same query, filters and sort.
    pub cursor: Option<String>,
    /// Keys such as "category_id,-title", from id, category_id, symbol_id, shape, position and title.
    pub sort: Option<Names>,
    /// By field and operator, such as {"title": {"like": "%data%"}}. Fields: those of `sort`, and description. Operators: eq, ne, gt, gte, lt, lte, in, like.
    pub filters: Option<Map<String, Value>>,
    /// Count all matches by these, from category_id, symbol_id and shape.
    pub facets: Option<Names>,
    /// Report where the search matched, under `meta.highlights`.
    pub highlight: Option<bool>,
    #[serde(flatten)]
    pub shown: Shown,
}

#[derive(Deserialize, JsonSchema)]
pub struct SuggestElements {
    #[serde(flatten)]
    pub request: SuggestionRequest,
    #[serde(flatten)]
    pub shown: Shown,
}

#[derive(Deserialize, JsonSchema)]
pub struct GetElement {
    /// The element's id.
    pub element_id: Filled,
    #[serde(flatten)]
    pub shown: Shown,
}

#[derive(Deserialize, JsonSchema)]
pub struct GetElements {
    /// From 1 to 100 distinct ids.
    #[schemars(length(min = 1))]
    pub element_ids: Vec<Filled>,
    #[serde(flatten)]
    pub shown: Shown,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct GetIconUrl {
    /// The element's id.
    pub element_id: Filled,
    /// One of the element's `icon_variants`. The default is `default`.
    pub variant: Option<Filled>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct GetTranslationStatus {
    /// Only these languages, such as `["es"]`. The default is all.
    pub locales: Option<Vec<String>>,
    /// Which flags to list. The default is `open`.
    #[schemars(extend("enum" = FlagFilter::NAMES))]
    pub flag_status: Option<String>,
}

#[derive(Deserialize, JsonSchema)]
pub struct WithDatachain {
    /// The datachain. `get_schema` gives its JSON Schema.
    pub datachain: Map<String, Value>,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct RenderDatachain {
    /// A plain or a resolved datachain.
    pub datachain: Map<String, Value>,
    /// The page's language. The default is `en`.
    pub locale: Option<String>,
}

#[derive(Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct UpgradeDatachain {
    /// A plain or a resolved datachain.
    pub datachain: Map<String, Value>,
    /// New ids by old ones, for ids that the release lacks.
    pub renames: Option<std::collections::BTreeMap<String, String>>,
    /// Apply every rename that `diff_schemas` lists.
    pub accept_renames: Option<bool>,
    /// The language of questions and titles. The default is `en`.
    pub locale: Option<String>,
}

#[derive(Deserialize, JsonSchema)]
pub struct DiffSchemas {
    /// The release to upgrade to. `version` is the one to upgrade from.
    pub new_version: String,
}
