//! The records of a datachain.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::model::{
    Category, DatachainType, Element, Filled, Id, Source, Text, Timestamp, Version, absent_not_null,
};

/// One system's public disclosure: a choice of elements, with the blanks filled in.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "DatachainInstance", transform = absent_not_null)]
pub struct Datachain {
    pub id: Filled,
    #[serde(default)]
    pub title: Text,
    #[serde(default)]
    pub description: Text,
    pub schema_version: Version,
    pub created_at: Timestamp,
    pub updated_at: Option<Timestamp>,
    pub instance_version: Option<Filled>,
    #[schemars(length(min = 1))]
    pub elements: Vec<Placement>,
    #[serde(default)]
    pub subchain_instances: Vec<SubchainInstance>,
    #[serde(default)]
    pub sources: Vec<Source>,
    #[serde(default)]
    pub linked_instance_ids: Vec<Filled>,
    pub authoring_provenance: Option<AuthoringProvenance>,
}

/// One use of an element.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct Placement {
    pub element_id: Filled,
    #[serde(default)]
    pub priority: u64,
    pub context_type_id: Option<Filled>,
    #[serde(default)]
    pub variables: Vec<VariableValue>,
    pub subchain_instance_id: Option<Filled>,
    pub element_instance_id: Option<Id>,
    #[serde(default)]
    pub actions: Vec<Action>,
    #[serde(default)]
    pub sources: Vec<Source>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
pub struct VariableValue {
    pub id: Filled,
    pub value: Answer,
}

/// Text, or the ids of the chosen options.
#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum Answer {
    Text(Text),
    Options(Vec<Filled>),
}

/// Something that a reader can do, such as write to an office.
#[derive(Serialize, Deserialize, JsonSchema)]
pub struct Action {
    pub r#type: ActionType,
    pub label: Text,
    pub target: Filled,
}

#[derive(Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ActionType {
    Email,
    Url,
    Phone,
    Form,
    Postal,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct SubchainInstance {
    pub id: Filled,
    pub subchain_id: Filled,
    #[serde(default)]
    pub head_refs: Vec<Filled>,
    pub order: Option<i64>,
}

/// Who wrote the datachain. Only `ai_generated` has the other fields.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct AuthoringProvenance {
    pub kind: Author,
    #[schemars(extend("x-for-kind" = "ai_generated"))]
    pub model: Option<Filled>,
    #[schemars(extend("x-for-kind" = "ai_generated"))]
    pub generated_at: Option<Timestamp>,
    /// By a placement's `element_instance_id`, or its `element_id` when it has none.
    #[schemars(extend("x-for-kind" = "ai_generated"))]
    pub element_provenance: Option<BTreeMap<String, ElementProvenance>>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Author {
    Human,
    AiGenerated,
}

/// Why an element was chosen.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct ElementProvenance {
    pub rationale: Option<String>,
    pub confidence: Option<Confidence>,
    pub source_references: Option<Vec<SourceReference>>,
    pub variable_rationale: Option<BTreeMap<String, String>>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Confidence {
    High,
    Medium,
    Low,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct SourceReference {
    pub quote: Filled,
    pub context: Option<String>,
}

/// A datachain with the part of its release that it uses, so that it can be read alone.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "ResolvedDatachainInstance")]
pub struct ResolvedDatachain {
    #[serde(flatten)]
    pub datachain: Datachain,
    pub schema_snapshot: SchemaSnapshot,
    #[serde(default)]
    pub suggested_elements: Vec<Element>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
pub struct SchemaSnapshot {
    pub datachain_type: DatachainType,
    pub categories: Vec<Category>,
    pub elements: Vec<Element>,
}

impl Placement {
    /// By variable. Of two answers to one, the first counts.
    pub fn answers(&self) -> foldhash::HashMap<&str, &Answer> {
        self.variables.iter().rev().map(|given| (&*given.id, &given.value)).collect()
    }
}

impl Answer {
    pub fn is_blank(&self) -> bool {
        matches!(self, Self::Text(text) if text.iter().all(|entry| entry.value.trim().is_empty()))
    }
}

impl Datachain {
    /// Each placed element's id, once, in byte order.
    pub fn placed_ids(&self) -> std::collections::BTreeSet<&str> {
        self.elements.iter().map(|placement| &*placement.element_id).collect()
    }

    pub fn is_ai_generated(&self) -> bool {
        self.authoring_provenance.as_ref().is_some_and(|by| by.kind == Author::AiGenerated)
    }
}
