//! The result of validating a datachain: its errors and warnings, each with a code and a path.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::own_keys;
use crate::formats::json_check::{self, Policy, Step, UnknownKey};
use crate::model::{absent_not_null, did_you_mean, excerpt};
use crate::util::deadline::is_late;

pub const PARSE_ERROR: &str = "parse_error";
const MOST_FINDINGS: usize = 5000;
/// Each list may have this many however large the others are, so that the checklist is always whole.
const FEWEST_FINDINGS: usize = 3;
/// Findings quote ids, which can be long.
const MOST_BYTES: usize = 8 << 20;
const MOST_KEY_SUGGESTIONS: usize = 100;
/// Keys that a plain datachain may carry with no loss.
const HARMLESS_KEYS: [&str; 3] = ["$schema", "schema_snapshot", "suggested_elements"];

#[derive(Clone, Copy, Debug, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Severity {
    Error,
    Warning,
    Advice,
    Checklist,
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct Finding {
    pub code: &'static str,
    pub message: String,
    pub severity: Severity,
    pub path: String,
    pub fix_hint: String,
    /// What it is about, for a program that puts it in its own words.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub values: Values,
}

pub type Values = BTreeMap<&'static str, String>;

impl Finding {
    pub fn advice(code: &'static str, path: String, message: String, fix_hint: String) -> Self {
        Self::new(Severity::Advice, code, path, message, fix_hint)
    }

    pub(super) fn new(
        severity: Severity,
        code: &'static str,
        path: String,
        message: String,
        fix_hint: String,
    ) -> Self {
        Self { code, message, severity, path, fix_hint, values: Values::new() }
    }

    pub(super) fn with(mut self, name: &'static str, value: impl ToString) -> Self {
        self.values.insert(name, value.to_string());
        self
    }
}

/// `ok` unless there are errors. A datachain of the wrong shape gets no `warnings`.
#[derive(Debug, Default, Serialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct Verdict {
    pub ok: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub errors: Vec<Finding>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub warnings: Option<Vec<Finding>>,
    /// What is valid, but surely not meant.
    pub advice: Vec<Finding>,
    /// What must be settled before it is published.
    #[serde(default)]
    pub checklist: Vec<Finding>,
    /// Its page would show a contact at which nobody can be reached.
    #[serde(skip)]
    pub(super) has_unusable_contact: bool,
    #[serde(skip)]
    bytes: usize,
}

impl Verdict {
    /// For a datachain that could not be checked at all.
    pub fn unchecked(code: &'static str, path: &str, message: String, fix_hint: &str) -> Self {
        let mut verdict = Self::default();
        verdict.error(code, path.into(), message, fix_hint.into());
        verdict
    }

    /// Whether it is valid, and its checklist is empty.
    pub fn is_ready(&self) -> bool {
        self.ok && self.checklist.is_empty()
    }

    /// A register refuses to publish a disclosure that would lose a value on the way, and its own
    /// contact stands in for a missing one, though not for a wrong one.
    pub fn adapt_to_register(&mut self, has_contact: bool) {
        let lost = self.advice.extract_if(.., |it| it.code == "INVALID_VALUE");
        self.checklist.extend(lost.map(|it| Finding { severity: Severity::Checklist, ..it }));
        if has_contact && !self.has_unusable_contact {
            self.checklist.retain(|it| it.code != "CONTACT_MISSING");
        }
    }

    pub fn warnings(&self) -> &[Finding] {
        self.warnings.as_deref().unwrap_or_default()
    }

    /// Adds what was noticed while the datachain's file was read.
    pub fn with_advice(mut self, advice: &[Finding]) -> Self {
        self.advice.splice(..0, advice.iter().cloned());
        self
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
        self.add(Finding::new(Severity::Error, code, path, message, fix_hint));
    }

    pub(super) fn advise(
        &mut self,
        code: &'static str,
        path: String,
        message: String,
        fix_hint: String,
    ) {
        self.add(Finding::advice(code, path, message, fix_hint));
    }

    pub(super) fn remind(
        &mut self,
        code: &'static str,
        path: String,
        message: String,
        fix_hint: String,
    ) {
        self.add(Finding::new(Severity::Checklist, code, path, message, fix_hint));
    }

    pub(super) fn add(&mut self, finding: Finding) {
        self.ok &= finding.severity != Severity::Error;
        let list = match finding.severity {
            Severity::Error => &mut self.errors,
            Severity::Warning => self.warnings.get_or_insert_default(),
            Severity::Advice => &mut self.advice,
            Severity::Checklist => &mut self.checklist,
        };
        if list.len() < FEWEST_FINDINGS || (list.len() < MOST_FINDINGS && self.bytes < MOST_BYTES) {
            let texts = [&finding.path, &finding.message, &finding.fix_hint]
                .into_iter()
                .chain(finding.values.values());
            self.bytes += texts.map(String::len).sum::<usize>();
            list.push(finding);
        }
    }

    fn advise_on_key(&mut self, UnknownKey { path, known, .. }: UnknownKey) {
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
pub fn parse<T>(mut document: Value) -> Result<Parsed<T>, Verdict>
where
    T: JsonSchema + DeserializeOwned + 'static,
{
    let own_keys = own_keys::as_written(&document);
    own_keys::spell_out_place_names(&mut document);
    let mut checked = json_check::check::<T>(document, Policy::default());
    let mut verdict = Verdict::default();
    for key in std::mem::take(&mut checked.unknown_keys) {
        verdict.advise_on_key(key);
    }
    for flaw in own_keys::take_flaws(&mut checked) {
        let message = format!("{} It would not be published.", flaw.message);
        verdict.advise("INVALID_VALUE", format!("instance.{}", flaw.path), message, flaw.hint);
    }
    match checked.typed() {
        Ok((typed, mut json)) => {
            own_keys.into_iter().for_each(|(key, value)| json[key] = value);
            let verdict = Verdict { ok: true, warnings: Some(Vec::new()), ..verdict };
            Ok(Parsed { typed, json, verdict })
        }
        Err(flaws) => {
            for flaw in flaws {
                verdict.error(PARSE_ERROR, flaw.path.dotted(), flaw.message, flaw.hint);
            }
            Err(verdict)
        }
    }
}
