//! Tells what became of each release, for every command that changes the catalog.

use serde_json::json;

use super::console::{counted, note, say, say_json};
use crate::catalog::{Action, Applied};
use crate::release::Report;

pub struct Outcomes {
    json: bool,
    dry_run: bool,
    /// Faults of the paths themselves.
    paths: Report,
    all: Vec<Applied>,
}

impl Outcomes {
    pub fn new(json: bool, dry_run: bool) -> Self {
        Self { json, dry_run, paths: Report::default(), all: Vec::new() }
    }

    pub fn of_paths(&mut self, report: Report) {
        if !self.json {
            findings(&report).for_each(note);
        }
        self.paths = report;
    }

    pub fn add(&mut self, applied: Applied) {
        if !self.json {
            findings(&applied.report).for_each(note);
            let summary = summary(&applied, self.dry_run);
            if applied.succeeded() { say(summary) } else { note(format_args!("error: {summary}")) }
        }
        self.all.push(applied);
    }

    pub fn finish(self) -> anyhow::Result<bool> {
        let ok = self.paths.errors == 0 && self.all.iter().all(Applied::succeeded);
        if self.json {
            say_json(
                &json!({"ok": ok, "dry_run": self.dry_run, "findings": self.paths.findings, "releases": self.all}),
            )?;
        }
        Ok(ok)
    }
}

pub fn findings(report: &Report) -> impl Iterator<Item = String> {
    let more = (report.unlisted() > 0).then(|| format!("… and {} more.", report.unlisted()));
    report.findings.iter().map(ToString::to_string).chain(more)
}

pub fn summary(applied: &Applied, dry_run: bool) -> String {
    let version = &applied.version;
    match (applied.action, &applied.failure, &applied.diff) {
        (_, Some(failure), _) => format!("{version} was not stored: {failure}"),
        (Action::Failed, ..) => {
            format!("{version} was not stored: it has {}.", counted(applied.report.errors, "error"))
        }
        (_, _, Some(diff)) => format!(
            "{version} was refused: it is stable, and is stored with other content. \
             Give the new content a new version. What differs:\n{}",
            super::diff::describe(diff).join("\n")
        ),
        (action, ..) => {
            let tense = if dry_run && action.writes() { "would be " } else { "" };
            let size =
                applied.elements.map(|count| format!(" ({})", counted(count as usize, "element")));
            format!("{version}: {tense}{}{}", action.name(), size.unwrap_or_default())
        }
    }
}
