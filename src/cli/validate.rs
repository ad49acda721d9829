//! The `validate` command: checks disclosure files and prints the findings.

use std::path::PathBuf;

use anyhow::{Context, Result};
use serde_json::{Value, json};

use super::console::{counted, say, say_json};
use super::disclosure_paths::{Input, finding_line, read_all};
use super::options::{Database, Printing};
use crate::catalog::Session;
use crate::disclosure::{self, Datachain, Verdict};
use crate::model::{VersionId, VersionRef};

/// Check disclosures (datachains) against a stored release
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dtpr-catalog validate disclosure.yaml
  dtpr-catalog validate disclosures/ --strict --ready
  dtpr-catalog validate disclosure.json --version dtpr@latest")]
pub struct Validate {
    /// JSON or YAML files, plain or resolved, or folders of them; - reads stdin
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Try this release in place of the one that each file pins
    #[arg(long)]
    version: Option<String>,
    /// Fail on warnings and advice too
    #[arg(long)]
    strict: bool,
    /// Fail while anything must be settled before publishing
    #[arg(long)]
    ready: bool,
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    printing: Printing,
}

struct Judged {
    verdict: Verdict,
    against: String,
}

impl Validate {
    pub fn run(self) -> Result<bool> {
        let inputs = read_all(&self.paths)?;
        let asked = self.version.as_deref().map(VersionRef::parse).transpose()?;
        let judge_all = |session: Option<&Session<'_>>| -> Vec<_> {
            inputs.iter().map(|input| judge(input, asked.as_ref(), session)).collect()
        };
        let is_pinned = |input: &Input| {
            input.file.as_ref().is_ok_and(|it| asked.is_some() || pin(&it.document).is_some())
        };
        let mut results = if inputs.iter().any(is_pinned) {
            self.database.open()?.read(|session| Ok(judge_all(Some(session))))?
        } else {
            judge_all(None)
        };
        if matches!(&self.paths[..], [only] if !only.is_dir()) {
            let judged = results.remove(0)?;
            if self.printing.json {
                say_json(&judged.verdict)?
            } else {
                print(&inputs[0], &judged)
            }
            return Ok(self.passes(&judged.verdict));
        }
        let passed = results.iter().flatten().filter(|it| self.passes(&it.verdict)).count();
        let (ok, files) = (passed == inputs.len(), inputs.iter().zip(&results));
        if self.printing.json {
            let files = files.map(|(input, result)| match result {
                Ok(it) => json!({"file": input.path.to_string_lossy(), "against": it.against, "verdict": it.verdict}),
                Err(error) => json!({"file": input.path.to_string_lossy(), "error": format!("{error:#}")}),
            });
            return say_json(&json!({"ok": ok, "files": files.collect::<Vec<_>>()})).map(|()| ok);
        }
        for (input, result) in files {
            match result {
                Ok(judged) => print(input, judged),
                Err(error) => say(format_args!("error: {error:#}")),
            }
        }
        say(format_args!(
            "{}: {passed} passed, {} failed.",
            counted(inputs.len(), "file"),
            inputs.len() - passed
        ));
        Ok(ok)
    }

    fn passes(&self, verdict: &Verdict) -> bool {
        let is_clean = verdict.warnings().is_empty() && verdict.advice.is_empty();
        verdict.ok && (!self.strict || is_clean) && (!self.ready || verdict.checklist.is_empty())
    }
}

pub fn pin(document: &Value) -> Option<VersionRef> {
    document["schema_version"].as_str().and_then(VersionId::parse).map(VersionRef::Exact)
}

/// What is wrong with a document that pins no release.
pub fn unpinned(document: Value) -> Result<Verdict> {
    disclosure::parse::<Datachain>(document)
        .err()
        .context("it pins no release. Give it a schema_version.")
}

fn judge(
    input: &Input,
    asked: Option<&VersionRef>,
    session: Option<&Session<'_>>,
) -> Result<Judged> {
    let file = input.readable()?;
    let document = file.document.clone();
    let judge = || -> Result<Judged> {
        let Some((version, session)) = asked.cloned().or(pin(&document)).zip(session) else {
            return Ok(Judged { verdict: unpinned(document)?, against: "any release".into() });
        };
        if asked.is_none() && document.get("schema_snapshot").is_some() {
            return Ok(Judged {
                verdict: session.validate_resolved(document)?,
                against: "its snapshot".into(),
            });
        }
        let reader = session.open(&version)?;
        Ok(Judged { verdict: reader.validate(document)?, against: reader.version().into() })
    };
    let Judged { verdict, against } = judge().with_context(|| input.path.display().to_string())?;
    Ok(Judged { verdict: verdict.with_advice(&file.advice), against })
}

fn print(input: &Input, Judged { verdict, against }: &Judged) {
    let kinds = [
        ("error", &verdict.errors[..]),
        ("warning", verdict.warnings()),
        ("advice", &verdict.advice),
        ("checklist", &verdict.checklist),
    ];
    for (severity, findings) in kinds {
        findings.iter().for_each(|it| {
            say(format_args!("{severity}: {}: {}", input.path.display(), finding_line(it)))
        });
    }
    let (errors, warnings) =
        (counted(verdict.errors.len(), "error"), counted(verdict.warnings().len(), "warning"));
    let result = if verdict.ok { "valid" } else { "invalid" };
    let advice = if verdict.advice.is_empty() { "" } else { " See the advice above." };
    let unready = if verdict.checklist.is_empty() { "" } else { " It is not ready to publish." };
    say(format_args!(
        "{}: {result} against {against}, with {errors} and {warnings}.{advice}{unready}",
        input.path.display()
    ));
}
