//! What checking a datachain finds.

use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::deadline::is_late;
use crate::json_check::{self, Policy, Step, UnknownKey};
use crate::model::{absent_not_null, did_you_mean, excerpt};

pub const PARSE_ERROR: &str = "parse_error";
const MOST_FINDINGS: usize = 5000;
/// Findings quote ids, which can be long.
const MOST_BYTES: usize = 8 << 20;
const MOST_KEY_SUGGESTIONS: usize = 100;
/// Keys that a plain datachain may carry with no loss.
const HARMLESS_KEYS: [&str; 3] = ["$schema", "schema_snapshot", "suggested_elements"];

#[derive(Clone, Copy, Debug, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Severity {
    Error,
    Warning,
    Advice,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Finding {
    pub code: &'static str,
    pub message: String,
    pub severity: Severity,
    pub path: String,
    pub fix_hint: String,
}

/// `ok` unless there are errors. A datachain of the wrong shape gets no `warnings`.
#[derive(Debug, Serialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct Verdict {
    pub ok: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub errors: Vec<Finding>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub warnings: Option<Vec<Finding>>,
    /// What is valid, but surely not meant.
    pub advice: Vec<Finding>,
    #[serde(skip)]
    bytes: usize,
}

impl Verdict {
    pub(super) fn misshapen() -> Self {
        Self { ok: false, errors: Vec::new(), warnings: None, advice: Vec::new(), bytes: 0 }
    }

    pub fn warnings(&self) -> &[Finding] {
        self.warnings.as_deref().unwrap_or_default()
    }

    /// Whether more errors would go unlisted, and so need not be looked for.
    pub(super) fn is_full(&self) -> bool {
        (!self.ok && (self.errors.len() >= MOST_FINDINGS || self.bytes >= MOST_BYTES)) || is_late()
    }

    pub(super) fn has_enough_advice(&self) -> bool {
        self.advice.len() >= MOST_FINDINGS || self.bytes >= MOST_BYTES || is_late()
    }

    pub(super) fn error(
        &mut self,
        code: &'static str,
        path: String,
        message: String,
        fix_hint: String,
    ) {
        self.ok = false;
        self.add(Finding { code, message, severity: Severity::Error, path, fix_hint });
    }

    pub(super) fn warn(
        &mut self,
        code: &'static str,
        path: String,
        message: String,
        fix_hint: String,
    ) {
        self.add(Finding { code, message, severity: Severity::Warning, path, fix_hint });
    }

    pub(super) fn advise(
        &mut self,
        code: &'static str,
        path: String,
        message: String,
        fix_hint: String,
    ) {
        self.add(Finding { code, message, severity: Severity::Advice, path, fix_hint });
    }

    fn add(&mut self, finding: Finding) {
        let list = match finding.severity {
            Severity::Error => &mut self.errors,
            Severity::Warning => self.warnings.get_or_insert_default(),
            Severity::Advice => &mut self.advice,
        };
        if list.is_empty() || (list.len() < MOST_FINDINGS && self.bytes < MOST_BYTES) {
            self.bytes += finding.path.len() + finding.message.len() + finding.fix_hint.len();
            list.push(finding);
        }
    }

    fn advise_on_key(&mut self, UnknownKey { path, known }: UnknownKey) {
        let (Some(Step::Key(first)), Some(Step::Key(key))) = (path.0.first(), path.0.last()) else {
            return;
        };
        if HARMLESS_KEYS.contains(&&**first) || self.has_enough_advice() {
            return;
        }
        let compared = known.into_iter().filter(|_| self.advice.len() < MOST_KEY_SUGGESTIONS);
        self.advise(
            "UNKNOWN_KEY",
            format!("instance.{path}"),
            format!(
                "`{}` is not a key here, so what it holds would not be published.",
                excerpt(key)
            ),
            format!("{}Rename it, or remove it.", did_you_mean(key, compared)),
        );
    }
}

/// A document of the right shape.
pub struct Parsed<T> {
    pub typed: T,
    /// With its defaults, and without unknown keys.
    pub json: Value,
    /// It has passed so far, perhaps with advice.
    pub verdict: Verdict,
}

/// Fails with a `parse_error` for each faulty field.
pub fn parse<T>(document: Value) -> Result<Parsed<T>, Verdict>
where
    T: JsonSchema + DeserializeOwned + 'static,
{
    let mut checked = json_check::check::<T>(document, Policy::default());
    let mut verdict = Verdict::misshapen();
    std::mem::take(&mut checked.unknown_keys)
        .into_iter()
        .for_each(|key| verdict.advise_on_key(key));
    match checked.typed() {
        Ok((typed, json)) => Ok(Parsed {
            typed,
            json,
            verdict: Verdict { ok: true, warnings: Some(Vec::new()), ..verdict },
        }),
        Err(flaws) => {
            for flaw in flaws {
                verdict.error(PARSE_ERROR, flaw.path.dotted(), flaw.message, flaw.hint);
            }
            Err(verdict)
        }
    }
}
