//! Facts: what a disclosure says that DTPR has no category for, such as its legal basis.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::model::{Localized, Text, absent_not_null};

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct Fact {
    /// In place of a `label`. The page then has its label in every language.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<FactId>,
    /// Your own name for it, such as "Contract".
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub label: Text,
    /// A web address in it becomes a link.
    #[serde(default)]
    pub value: Text,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum FactId {
    LegalBasis,
    ImpactAssessment,
    RiskClass,
    InUseSince,
    HumanOversight,
    Appeal,
    Method,
    DataSources,
    MoreInformation,
}

impl FactId {
    pub const ALL: [Self; 9] = [
        Self::LegalBasis,
        Self::ImpactAssessment,
        Self::RiskClass,
        Self::InUseSince,
        Self::HumanOversight,
        Self::Appeal,
        Self::Method,
        Self::DataSources,
        Self::MoreInformation,
    ];

    /// The key of its label among a page's labels.
    pub fn label_key(self) -> &'static str {
        match self {
            Self::LegalBasis => "fact_legal_basis",
            Self::ImpactAssessment => "fact_impact_assessment",
            Self::RiskClass => "fact_risk_class",
            Self::InUseSince => "fact_in_use_since",
            Self::HumanOversight => "fact_human_oversight",
            Self::Appeal => "fact_appeal",
            Self::Method => "fact_method",
            Self::DataSources => "fact_data_sources",
            Self::MoreInformation => "fact_more_information",
        }
    }

    /// As JSON has it.
    pub fn name(self) -> &'static str {
        self.label_key().trim_start_matches("fact_")
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|id| id.name() == name)
    }
}

fn first_written(text: &[Localized]) -> Option<&Localized> {
    text.iter().find(|entry| !entry.value.trim().is_empty())
}

impl Fact {
    /// The author's label, in the first language that she wrote it in.
    pub fn first_label(&self) -> Option<&Localized> {
        first_written(&self.label)
    }

    pub fn has_name(&self) -> bool {
        self.id.is_some() || self.first_label().is_some()
    }

    pub fn has_value(&self) -> bool {
        first_written(&self.value).is_some()
    }
}
