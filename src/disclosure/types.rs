//! The Rust types of a datachain's JSON.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::fact::Fact;
use crate::model::{
    Category, DatachainType, Element, Filled, Id, Picture, Source, Text, Timestamp, Version,
    absent_not_null,
};

/// One system's public disclosure: a choice of elements, with the blanks filled in.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "DatachainInstance", transform = absent_not_null)]
pub struct Datachain {
    /// Yours to choose, such as `library-door-counter`. It stays the same through revisions.
    pub id: Filled,
    /// The system's name, as the public knows it.
    #[serde(default)]
    pub title: Text,
    /// What the system does, in a few plain sentences.
    #[serde(default)]
    pub description: Text,
    /// The id of the release that it is written against, and not an alias.
    pub schema_version: Version,
    /// When it was first published: UTC, ending in `Z`.
    pub created_at: Timestamp,
    /// When it last changed.
    pub updated_at: Option<Timestamp>,
    /// Your own name for this revision.
    pub instance_version: Option<Filled>,
    /// At least one of each required category.
    #[schemars(length(min = 1))]
    pub elements: Vec<Placement>,
    /// Groups of placements that belong together, such as one input with its output.
    #[serde(default)]
    pub subchain_instances: Vec<SubchainInstance>,
    /// The documents behind the whole disclosure.
    #[serde(default)]
    pub sources: Vec<Source>,
    /// The ids of related datachains.
    #[serde(default)]
    pub linked_instance_ids: Vec<Filled>,
    /// Whether a person or a model wrote it.
    pub authoring_provenance: Option<AuthoringProvenance>,
    /// The author's direct answer to "Can people be identified?". The public server ignores it.
    pub personal_data: Option<PersonalData>,
    /// The default is `in_use`. The public server ignores it.
    pub status: Option<SystemStatus>,
    /// When it was last checked, and found to be still true. The public server ignores it.
    pub reviewed_at: Option<Timestamp>,
    /// Where the system is. The public server ignores it.
    pub places: Option<Vec<Place>>,
    /// What DTPR has no category for, such as the legal basis. The public server ignores it.
    pub facts: Option<Vec<Fact>>,
    /// The accountable organization's logo, for the sign. The public server ignores it.
    pub logo: Option<Picture>,
}

// From the least revealing to the most.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "snake_case")]
pub enum PersonalData {
    None,
    DeIdentified,
    // No file may say this. It stands for an answer that is missing, misspelt or contradicted.
    #[schemars(skip)]
    NotStated,
    Pseudonymous,
    Identifiable,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum SystemStatus {
    Planned,
    Pilot,
    InUse,
    Retired,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct Place {
    /// Such as a street address.
    pub name: Text,
    /// In degrees north (WGS 84).
    #[schemars(range(min = -90, max = 90))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub latitude: Option<f64>,
    /// In degrees east (WGS 84).
    #[schemars(range(min = -180, max = 180))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub longitude: Option<f64>,
}

/// One use of an element.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct Placement {
    /// An element of the release.
    pub element_id: Filled,
    /// Within a category, lower numbers are shown first.
    #[serde(default)]
    pub priority: u64,
    /// A value of the element's context, or of its category's if it has none.
    pub context_type_id: Option<Filled>,
    /// Answers to the variables of the element's category.
    #[serde(default)]
    pub variables: Vec<VariableValue>,
    /// The one of `subchain_instances` that it belongs to.
    pub subchain_instance_id: Option<Filled>,
    /// Tells apart two uses of one element. No other placement or placed element may have this id.
    pub element_instance_id: Option<Id>,
    /// What a reader can do about it.
    #[serde(default)]
    pub actions: Vec<Action>,
    /// The documents behind this placement.
    #[serde(default)]
    pub sources: Vec<Source>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
pub struct VariableValue {
    /// One of the category's `element_variables`.
    pub id: Id,
    /// Text, or for a variable with options their ids.
    pub value: Answer,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum Answer {
    Text(Text),
    Options(Vec<Filled>),
}

/// Something that a reader can do, such as write to an office.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Action {
    /// What kind of address `target` is.
    pub r#type: ActionType,
    /// The words on the link.
    pub label: Text,
    /// The address or number.
    pub target: Filled,
}

impl Action {
    /// Whether the target looks like an address of its kind. A placeholder such as `TBD` does not.
    pub fn has_address(&self) -> bool {
        let has_around = |separator: char| {
            let parts = self.target.trim().split_once(separator);
            parts.is_some_and(|(before, after)| !before.is_empty() && !after.is_empty())
        };
        match self.r#type {
            ActionType::Email => has_around('@'),
            // The shortest numbers are such as 311.
            ActionType::Phone => self.target.matches(char::is_numeric).count() >= 3,
            ActionType::Url | ActionType::Form => has_around('.') || self.target.contains("://"),
            ActionType::Postal => self.target.contains(char::is_alphanumeric),
        }
    }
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
    /// Yours to choose.
    pub id: Id,
    /// One of the datachain type's `subchains`.
    pub subchain_id: Filled,
    /// The placed elements that it hangs from.
    #[serde(default)]
    pub head_refs: Vec<Filled>,
    /// Its place among the others.
    pub order: Option<u64>,
}

/// Who wrote the datachain.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct AuthoringProvenance {
    /// Only `ai_generated` has the other fields.
    pub kind: Author,
    /// The model's name.
    #[schemars(extend("x-for-kind" = "ai_generated"))]
    pub model: Option<Filled>,
    /// When the model wrote it.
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

#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct ElementProvenance {
    /// Why the element was chosen.
    pub rationale: Option<String>,
    /// How sure the model is.
    pub confidence: Option<Confidence>,
    /// The passages that support the choice.
    pub source_references: Option<Vec<SourceReference>>,
    /// Why each answer was given, by variable id.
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
    /// Word for word.
    pub quote: Filled,
    /// Where it stands.
    pub context: Option<String>,
}

/// A datachain with the part of its release that it uses, so that it can be read alone.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "ResolvedDatachainInstance")]
pub struct ResolvedDatachain {
    #[serde(flatten)]
    pub datachain: Datachain,
    /// What resolving copied from the release.
    pub schema_snapshot: SchemaSnapshot,
    /// Elements that a model proposes, and that the release lacks.
    #[serde(default)]
    pub suggested_elements: Vec<Element>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
pub struct SchemaSnapshot {
    /// The release's own.
    pub datachain_type: DatachainType,
    /// Those that are used or required.
    pub categories: Vec<Category>,
    /// Those that are placed.
    pub elements: Vec<Element>,
}

impl PersonalData {
    pub const ALL: [Self; 5] =
        [Self::Identifiable, Self::Pseudonymous, Self::NotStated, Self::DeIdentified, Self::None];

    /// As JSON has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::DeIdentified => "de_identified",
            Self::NotStated => "not_stated",
            Self::Pseudonymous => "pseudonymous",
            Self::Identifiable => "identifiable",
        }
    }
}

impl SystemStatus {
    pub const ALL: [Self; 4] = [Self::InUse, Self::Pilot, Self::Planned, Self::Retired];

    /// As JSON has it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Planned => "planned",
            Self::Pilot => "pilot",
            Self::InUse => "in_use",
            Self::Retired => "retired",
        }
    }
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

    pub fn last_change(&self) -> &Timestamp {
        self.updated_at.as_ref().unwrap_or(&self.created_at)
    }

    /// A register gives a first revision an `updated_at` too, which is its `created_at`.
    pub fn has_changed(&self) -> bool {
        *self.last_change() != self.created_at
    }

    pub fn status(&self) -> SystemStatus {
        self.status.unwrap_or(SystemStatus::InUse)
    }

    pub fn places(&self) -> &[Place] {
        self.places.as_deref().unwrap_or_default()
    }

    /// Those that have both a name and a text, and so are published.
    pub fn facts(&self) -> impl Iterator<Item = &Fact> {
        self.facts.iter().flatten().filter(|fact| fact.has_name() && fact.has_value())
    }

    pub fn is_ai_generated(&self) -> bool {
        self.authoring_provenance.as_ref().is_some_and(|by| by.kind == Author::AiGenerated)
    }
}
