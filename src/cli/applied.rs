//! Prints the result for each release, such as `added` or `replaced`, for every command that
//! changes the catalog.

use std::collections::BTreeSet;
use std::path::PathBuf;

use serde_json::json;

use super::console::{counted, note, say, say_json};
use crate::catalog::{Action, Applied, Importer};
use crate::model::listing;
use crate::release::{Finding, Ids, ReplacementSummary, Report};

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
    pub fn new(json: bool, importer: &Importer) -> Self {
        let (dry_run, new_file) = (importer.is_dry_run(), importer.missing_file());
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
            findings_but_drawings(&applied).for_each(note);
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
        if !self.json {
            drawings_in_a_line(&self.all).into_iter().for_each(note);
        } else {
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
    findings_where(report, |_| true)
}

fn findings_where(
    report: &Report,
    is_shown: impl Fn(&Finding) -> bool,
) -> impl Iterator<Item = String> {
    let more = (report.unlisted() > 0).then(|| format!("… and {} more.", report.unlisted()));
    report.findings.iter().filter(move |it| is_shown(it)).map(ToString::to_string).chain(more)
}

/// Whoever imports a release seldom drew its symbols, so `drawings_in_a_line` sums those warnings
/// up. The symbols of an edition are the user's own, and keep theirs.
pub fn findings_but_drawings(applied: &Applied) -> impl Iterator<Item = String> {
    findings_where(&applied.report, |it| {
        applied.edition.is_some() || it.poorly_drawn_symbol().is_none()
    })
}

pub fn drawings_in_a_line(all: &[Applied]) -> Option<String> {
    let findings = all.iter().filter(|it| it.edition.is_none()).flat_map(|it| &it.report.findings);
    let names: BTreeSet<_> = findings.filter_map(Finding::poorly_drawn_symbol).collect();
    (!names.is_empty()).then(|| {
        format!(
            "warning: {} may not show well on every colour of icon ({}). This does not stop the import. \
             If you drew them, `dtpr-catalog check PATH` tells what to change.",
            counted(names.len(), "symbol"),
            listing(&names)
        )
    })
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
            super::diff::describe(diff)
        ),
        (action, ..) => {
            let tense = if dry_run && action.writes() { "would be " } else { "" };
            let size =
                applied.elements.map(|count| format!(" ({})", counted(count as usize, "element")));
            let replacement_summary =
                applied.replacement_summary.as_ref().map(describe).unwrap_or_default();
            let done = match action {
                Action::StatusUpdated => "given a new translation status",
                _ => action.name(),
            };
            format!(
                "{version}: {tense}{done}{}{}{replacement_summary}",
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
fn describe(replacement_summary: &ReplacementSummary) -> String {
    let mut lines = String::new();
    for (verb, Ids { elements, categories, locales }) in
        [("lost", &replacement_summary.lost), ("gained", &replacement_summary.gained)]
    {
        for (ids, noun) in [(elements, "element"), (categories, "category"), (locales, "locale")] {
            if !ids.is_empty() {
                lines += &format!("\n  {verb} {}: {}", counted(ids.len(), noun), listing(ids));
            }
        }
    }
    match replacement_summary.changed_elements {
        0 if lines.is_empty() => "\n  lost and gained nothing; only its manifest, type, categories, symbols or order changed".into(),
        0 => lines,
        count => format!("{lines}\n  changed {}", counted(count, "element")),
    }
}
