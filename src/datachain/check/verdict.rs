//! What checking a datachain finds.

use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::json_check;

pub const PARSE_ERROR: &str = "parse_error";
const MOST_FINDINGS: usize = 5000;

#[derive(Clone, Copy, Debug, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Severity {
    Error,
    Warning,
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
pub struct Verdict {
    pub ok: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub errors: Vec<Finding>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub warnings: Option<Vec<Finding>>,
}

impl Verdict {
    pub(super) fn passing() -> Self {
        Self { ok: true, errors: Vec::new(), warnings: Some(Vec::new()) }
    }

    pub(super) fn misshapen() -> Self {
        Self { ok: false, errors: Vec::new(), warnings: None }
    }

    pub fn warnings(&self) -> &[Finding] {
        self.warnings.as_deref().unwrap_or_default()
    }

    /// Whether more errors would go unlisted, and so need not be worded.
    pub(super) fn is_full(&self) -> bool {
        self.errors.len() >= MOST_FINDINGS
    }

    pub(super) fn error(
        &mut self,
        code: &'static str,
        path: String,
        message: String,
        fix_hint: String,
    ) {
        self.ok = false;
        if !self.is_full() {
            self.errors.push(Finding { code, message, severity: Severity::Error, path, fix_hint });
        }
    }

    pub(super) fn warn(
        &mut self,
        code: &'static str,
        path: String,
        message: String,
        fix_hint: String,
    ) {
        let warnings = self.warnings.get_or_insert_default();
        if warnings.len() < MOST_FINDINGS {
            warnings.push(Finding { code, message, severity: Severity::Warning, path, fix_hint });
        }
    }
}

/// The document typed and as JSON with its defaults, or a `parse_error` for each faulty field.
pub fn parse<T>(document: Value) -> Result<(T, Value), Verdict>
where
    T: JsonSchema + DeserializeOwned + 'static,
{
    json_check::check_typed(document).map_err(|flaws| {
        let mut verdict = Verdict::misshapen();
        for flaw in flaws {
            verdict.error(PARSE_ERROR, flaw.path.dotted(), flaw.message, flaw.hint);
        }
        verdict
    })
}
