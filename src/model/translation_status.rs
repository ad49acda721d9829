//! How far each language of a release has been reviewed, and what its reviewers flagged. This is
//! outside the release's digest, so it may change while the content stays.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::fault::{Fault, Result};
use super::optional::absent_not_null;
use super::scalar::{Filled, Locale};
use super::suggest::excerpt;

/// The content of `translations.yaml` or `translations.json`.
#[derive(Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct TranslationStatus {
    #[serde(default = "english")]
    pub source_locale: String,
    #[serde(default)]
    pub locales: Vec<LocaleStatus>,
    #[serde(default)]
    pub flags: Vec<Flag>,
}

fn english() -> String {
    "en".into()
}

impl Default for TranslationStatus {
    fn default() -> Self {
        Self { source_locale: english(), locales: Vec::new(), flags: Vec::new() }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum ReviewStatus {
    Source,
    #[default]
    Unverified,
    MachineDraft,
    MachineReviewed,
    HumanReviewed,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct LocaleStatus {
    pub locale: String,
    #[serde(default)]
    pub status: ReviewStatus,
    #[serde(default)]
    pub updated_at: Option<String>,
    #[serde(default)]
    pub summary: String,
    /// The variety and tone of the language, such as "Brazilian Portuguese".
    #[serde(skip_serializing_if = "Option::is_none")]
    pub register: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub translated_by: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reviewed_by: Option<String>,
    #[serde(flatten)]
    #[schemars(skip)]
    unknown_keys: Map<String, Value>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum FlagStatus {
    #[default]
    Open,
    Resolved,
    Wontfix,
}

/// A reviewer's remark on some texts in one language.
#[derive(Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct Flag {
    pub id: Filled,
    pub locale: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<String>,
    #[serde(default)]
    pub status: FlagStatus,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub raised_by: Option<String>,
    /// The texts, each as `FILE#FIELD`.
    #[serde(default)]
    pub keys: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub alternatives: Option<Vec<String>>,
    #[serde(flatten)]
    #[schemars(skip)]
    unknown_keys: Map<String, Value>,
}

/// Which flags a request asks for. `None` is all of them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct FlagFilter(Option<FlagStatus>);

impl FlagFilter {
    pub const NAMES: [&str; 4] = ["open", "resolved", "wontfix", "all"];

    pub fn parse(flag_status: Option<&str>) -> Result<Self> {
        Ok(Self(match flag_status {
            None | Some("open") => Some(FlagStatus::Open),
            Some("resolved") => Some(FlagStatus::Resolved),
            Some("wontfix") => Some(FlagStatus::Wontfix),
            Some("all") => None,
            Some(other) => {
                return Err(Fault::bad_request(format!("`{}` is no flag status.", excerpt(other)))
                    .hint(format!("Use one of: {}.", Self::NAMES.join(", ")))
                    .at("flag_status"));
            }
        }))
    }
}

/// The status as it is served.
#[derive(Serialize, JsonSchema)]
pub struct TranslationReport {
    version: String,
    source_locale: String,
    /// In the manifest's order.
    locales: Vec<ServedLocale>,
    flags: Vec<ServedFlag>,
}

#[derive(Serialize, JsonSchema)]
struct ServedLocale {
    #[serde(flatten)]
    recorded: LocaleStatus,
    /// Over all of this locale's flags, whichever are asked for.
    flag_counts: FlagCounts,
}

#[derive(Serialize, JsonSchema)]
struct FlagCounts {
    open: usize,
    resolved: usize,
    wontfix: usize,
}

#[derive(Serialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
struct ServedFlag {
    #[serde(flatten)]
    recorded: Flag,
    targets: Vec<FlagTarget>,
}

/// The text that one of a flag's keys names.
#[derive(Serialize, JsonSchema)]
struct FlagTarget {
    /// `element`, `category` or `datachain_type`.
    r#type: &'static str,
    id: String,
    field: String,
}

impl FlagTarget {
    /// Reads a key such as `elements/camera.yaml#title`.
    fn of(key: &str, datachain_type: &str) -> Option<Self> {
        let (file, field) = key.split_once('#')?;
        let stem = file.strip_suffix(".yaml").or(file.strip_suffix(".yml"))?;
        let (r#type, id) = match stem.split_once('/') {
            Some(("elements", id)) => ("element", id),
            Some(("categories", id)) => ("category", id),
            None if stem == "datachain-type" => ("datachain_type", datachain_type),
            _ => return None,
        };
        Some(Self { r#type, id: id.into(), field: field.into() })
    }
}

impl TranslationStatus {
    /// The form that is stored: one entry for each of a release's locales, and nothing that serving
    /// adds. A file and a server's reply about it thus give the same, and a mirror can compare them.
    pub fn for_locales(mut self, locales: &[Locale]) -> Self {
        let entry = |locale: &Locale| {
            let recorded = self.locales.iter().find(|it| it.locale.eq_ignore_ascii_case(locale));
            let mut entry = recorded.cloned().unwrap_or_default();
            entry.locale = locale.0.clone();
            entry.unknown_keys.shift_remove("flag_counts");
            if locale.eq_ignore_ascii_case(&self.source_locale) {
                entry.status = ReviewStatus::Source;
            } else if entry.status == ReviewStatus::Source {
                entry.status = ReviewStatus::Unverified;
            }
            entry
        };
        self.locales = locales.iter().map(entry).collect();
        for flag in &mut self.flags {
            flag.unknown_keys.shift_remove("targets");
        }
        self
    }

    /// Whether it says no more than a release without the file does.
    pub fn is_blank(&self) -> bool {
        let locales: Vec<_> = self.locales.iter().map(|it| Locale(it.locale.clone())).collect();
        *self == Self::default().for_locales(&locales)
    }

    /// `locales` are those to keep. Empty keeps all.
    pub fn report(
        self,
        version: &str,
        datachain_type: &str,
        locales: &[&str],
        FlagFilter(wanted): FlagFilter,
    ) -> TranslationReport {
        let is_kept =
            |tag: &str| locales.is_empty() || locales.iter().any(|it| it.eq_ignore_ascii_case(tag));
        let served_locale = |recorded: LocaleStatus| {
            let own =
                self.flags.iter().filter(|it| it.locale.eq_ignore_ascii_case(&recorded.locale));
            let count = |status| own.clone().filter(|flag| flag.status == status).count();
            let flag_counts = FlagCounts {
                open: count(FlagStatus::Open),
                resolved: count(FlagStatus::Resolved),
                wontfix: count(FlagStatus::Wontfix),
            };
            ServedLocale { recorded, flag_counts }
        };
        let served_flag = |recorded: Flag| {
            let targets =
                recorded.keys.iter().filter_map(|key| FlagTarget::of(key, datachain_type));
            ServedFlag { targets: targets.collect(), recorded }
        };
        let is_wanted =
            |flag: &Flag| is_kept(&flag.locale) && wanted.is_none_or(|it| it == flag.status);
        TranslationReport {
            version: version.into(),
            source_locale: self.source_locale,
            locales: self
                .locales
                .into_iter()
                .filter(|it| is_kept(&it.locale))
                .map(served_locale)
                .collect(),
            flags: self.flags.into_iter().filter(is_wanted).map(served_flag).collect(),
        }
    }
}
