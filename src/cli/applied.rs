//! Tells what became of each release, for every command that changes the catalog.

use std::path::PathBuf;

use serde_json::json;

use super::console::{counted, note, say, say_json};
use crate::catalog::{Action, Applied, Migrator};
use crate::model::listing;
use crate::release::{Ids, Report, Turnover};

pub struct Outcomes {
    json: bool,
    dry_run: bool,
    /// The database, if it did not exist at the start.
    new_file: Option<PathBuf>,
    created: Option<String>,
    /// Faults of the paths themselves.
    paths: Report,
    all: Vec<Applied>,
}

impl Outcomes {
    pub fn new(json: bool, migrator: &Migrator) -> Self {
        let (dry_run, new_file) = (migrator.is_dry_run(), migrator.missing_file());
        Self { json, dry_run, new_file, created: None, paths: Report::default(), all: Vec::new() }
    }

    pub fn of_paths(&mut self, report: Report) {
        if !self.json {
            findings(&report).for_each(note);
        }
        self.paths = report;
    }

    pub fn add(&mut self, applied: Applied) {
        let created = self.new_file.take_if(|_| applied.action.writes());
        let created = created.map(|file| &*self.created.insert(file.display().to_string()));
        if !self.json {
            findings(&applied.report).for_each(note);
            if let Some(file) = created {
                let verb = if self.dry_run { "This would create" } else { "Created" };
                note(format_args!(
                    "{verb} the new database {file}. To use another, name it with --db or DTPR_DB."
                ));
            }
            let summary = summary(&applied, self.dry_run);
            if applied.succeeded() { say(summary) } else { note(format_args!("error: {summary}")) }
        }
        self.all.push(applied);
    }

    pub fn finish(self) -> anyhow::Result<bool> {
        let ok = self.paths.errors == 0 && self.all.iter().all(Applied::succeeded);
        if self.json {
            say_json(&json!({
                "ok": ok,
                "dry_run": self.dry_run,
                "created": self.created,
                "findings": self.paths.findings,
                "releases": self.all,
            }))?;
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
            let turnover = applied.turnover.as_ref().map(describe).unwrap_or_default();
            format!(
                "{version}: {tense}{}{}{}{turnover}",
                action.name(),
                size.unwrap_or_default(),
                built_from(applied)
            )
        }
    }
}

pub fn built_from(applied: &Applied) -> String {
    let Some(edition) = &applied.edition else { return String::new() };
    let tallies =
        edition.translations.iter().map(|(locale, tally)| format!("\n  {locale}: {tally}"));
    format!("\n  built on {}{}", edition.base, tallies.collect::<String>())
}

/// One indented line for each thing that there is to tell.
fn describe(turnover: &Turnover) -> String {
    let mut lines = String::new();
    for (verb, Ids { elements, categories, locales }) in
        [("lost", &turnover.lost), ("gained", &turnover.gained)]
    {
        for (ids, noun) in [(elements, "element"), (categories, "category"), (locales, "locale")] {
            if !ids.is_empty() {
                lines += &format!("\n  {verb} {}: {}", counted(ids.len(), noun), listing(ids));
            }
        }
    }
    match turnover.changed_elements {
        0 if lines.is_empty() => "\n  lost and gained nothing; only its manifest, type, categories, symbols or order changed".into(),
        0 => lines,
        count => format!("{lines}\n  changed {}", counted(count, "element")),
    }
}
