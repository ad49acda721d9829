//! The result of importing or removing one release: added, replaced, unchanged, refused and so on.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::catalog::edition::Tally;
use crate::release::{Diff, ReplacementSummary, Report};

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    Added,
    Replaced,
    /// The same content, now with its publisher's hash.
    Rehashed,
    /// The same content, with another translation status.
    StatusUpdated,
    Unchanged,
    Removed,
    /// A stable release is stored with other content, or a replacement has a breaking change that
    /// was not allowed.
    Refused,
    /// It was left as it is, because its id is held.
    Held,
    Failed,
    /// An edition is stored, and its base is still to come.
    Waiting,
}

impl Action {
    pub fn name(self) -> &'static str {
        match self {
            Self::Added => "added",
            Self::Replaced => "replaced",
            Self::Rehashed => "rehashed",
            Self::StatusUpdated => "status_updated",
            Self::Unchanged => "unchanged",
            Self::Removed => "removed",
            Self::Refused => "refused",
            Self::Held => "held",
            Self::Failed => "failed",
            Self::Waiting => "waiting for its base",
        }
    }

    pub fn writes(self) -> bool {
        matches!(
            self,
            Self::Added | Self::Replaced | Self::Rehashed | Self::StatusUpdated | Self::Removed
        )
    }
}

/// What became of one release.
#[derive(Serialize)]
pub struct Applied {
    pub version: String,
    pub action: Action,
    pub elements: Option<u64>,
    pub digest: Option<String>,
    #[serde(flatten)]
    pub report: Report,
    /// Why it failed, when no file is at fault.
    pub failure: Option<String>,
    /// How a replaced or refused release differs from the one that was stored.
    pub diff: Option<Diff>,
    /// What a beta loses and gains by being replaced.
    #[serde(rename = "turnover")]
    pub replacement_summary: Option<ReplacementSummary>,
    /// If this content was stored here before: when other content took its place.
    pub was_replaced_at: Option<String>,
    pub edition: Option<BuiltFrom>,
    /// What else the operator should know.
    pub remarks: Vec<String>,
}

#[derive(Serialize)]
pub struct BuiltFrom {
    pub name: String,
    pub base: String,
    /// By locale.
    pub translations: BTreeMap<String, Tally>,
}

impl Applied {
    pub fn new(version: impl ToString, action: Action) -> Self {
        Self {
            version: version.to_string(),
            action,
            elements: None,
            digest: None,
            report: Report::default(),
            failure: None,
            diff: None,
            replacement_summary: None,
            was_replaced_at: None,
            edition: None,
            remarks: Vec::new(),
        }
    }

    pub fn failed(version: impl ToString, failure: impl Into<String>) -> Self {
        Self { failure: Some(failure.into()), ..Self::new(version, Action::Failed) }
    }

    pub fn succeeded(&self) -> bool {
        !matches!(self.action, Action::Refused | Action::Failed)
    }
}
