//! Prints the result for each release, such as `added` or `replaced`, for every command that
//! changes the catalog.

use std::collections::BTreeSet;
use std::path::PathBuf;

use serde_json::json;

use super::console::{counted, note, say, say_json};
use crate::catalog::{Action, Applied, Importer};
use crate::model::{VersionId, listing};
use crate::release::{Diff, Finding, Ids, ReplacementSummary, Report};

pub struct Outcomes {
    json: bool,
    dry_run: bool,
    /// The database, if it did not exist at the start.
    new_file: Option<PathBuf>,
    created: Option<String>,
    /// Faults of the paths themselves.
    paths: Report,
    all: Vec<Applied>,
    /// What a mirror keeps although its origin does not list it.
    unlisted: Option<Vec<String>>,
}

impl Outcomes {
    pub fn new(json: bool, importer: &Importer) -> Self {
        let (dry_run, new_file) = (importer.is_dry_run(), importer.missing_file());
        Self {
            json,
            dry_run,
            new_file,
            created: None,
            paths: Report::default(),
            all: Vec::new(),
            unlisted: None,
        }
    }

    pub fn of_paths(&mut self, report: Report) {
        if !self.json {
            findings(&report).for_each(note);
        }
        self.paths = report;
    }

    pub fn of_unlisted(&mut self, ids: &[VersionId]) {
        if !self.json {
            ids.iter().map(unlisted).for_each(note);
        }
        self.unlisted = Some(ids.iter().map(VersionId::to_string).collect());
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
            let mut reply = json!({
                "ok": ok,
                "dry_run": self.dry_run,
                "created": self.created,
                "findings": self.paths.findings,
                "releases": self.all,
            });
            if let Some(ids) = self.unlisted {
                reply["unlisted"] = ids.into();
            }
            say_json(&reply)?;
        }
        Ok(ok)
    }
}

pub fn unlisted(id: &VersionId) -> String {
    format!(
        "{id} is kept, although the origin does not list it, and may have withdrawn it. `remove` takes it \
         away. So does pruning, unless it is held or the round fails."
    )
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
fn findings_but_drawings(applied: &Applied) -> impl Iterator<Item = String> {
    findings_where(&applied.report, |it| {
        applied.edition.is_some() || it.poorly_drawn_symbol().is_none()
    })
}

fn drawings_in_a_line(all: &[Applied]) -> Option<String> {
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

/// All that a server logs about one release.
pub fn log_lines(applied: &Applied) -> Vec<String> {
    let drawings = drawings_in_a_line(std::slice::from_ref(applied));
    findings_but_drawings(applied).chain(drawings).chain([summary(applied, false)]).collect()
}

fn summary(applied: &Applied, dry_run: bool) -> String {
    let version = &applied.version;
    let tense = if dry_run && applied.action.writes() { "would be " } else { "" };
    let size = applied.elements.map(|count| format!(" ({})", counted(count as usize, "element")));
    let size = size.unwrap_or_default();
    let mut text = match (applied.action, &applied.failure, &applied.diff) {
        (_, Some(failure), _) => return format!("{version} was not stored: {failure}"),
        (Action::Failed, ..) => {
            return format!(
                "{version} was not stored: it has {}.",
                counted(applied.report.errors, "error")
            );
        }
        (Action::Refused, _, Some(diff)) if applied.replacement_summary.is_none() => format!(
            "{version} was refused: it is stable, and is stored with other content. \
             Give the new content a new version. What differs:\n{}",
            super::diff::describe(diff)
        ),
        (Action::Refused, _, Some(diff)) => format!(
            "{version} was refused: it has {}, and the stored content stays. To accept it, import or \
             mirror it without --fail-on-breaking (DTPR_FAIL_ON_BREAKING).",
            breaking_changes(diff.breaking.len())
        ),
        (_, _, Some(diff)) => {
            format!(
                "{version}: {tense}replaced{size}, with {}",
                breaking_changes(diff.breaking.len())
            )
        }
        (Action::Held, ..) => return format!("{version}: held, and left as it is"),
        (Action::StatusUpdated, ..) => {
            format!("{version}: {tense}given a new translation status{size}")
        }
        (action, ..) => format!("{version}: {tense}{}{size}", action.name()),
    };
    if let Some(time) = &applied.was_replaced_at {
        text += &format!("\n  warning: this brings back content that was replaced here on {time}.");
    }
    text.extend(applied.remarks.iter().map(|remark| format!("\n  warning: {remark}")));
    text += &built_from(applied);
    if let (Some(diff), Some(summary)) = (&applied.diff, &applied.replacement_summary) {
        text.extend(replacement_lines(diff, summary).iter().map(|line| format!("\n  {line}")));
    }
    text
}

pub fn breaking_changes(count: usize) -> String {
    if count == 0 { "no breaking change".into() } else { counted(count, "breaking change") }
}

pub fn built_from(applied: &Applied) -> String {
    let Some(edition) = &applied.edition else { return String::new() };
    let tallies =
        edition.translations.iter().map(|(locale, tally)| format!("\n  {locale}: {tally}"));
    format!("\n  built on {}{}", edition.base, tallies.collect::<String>())
}

/// Each breaking change, and then the rest in short.
fn replacement_lines(diff: &Diff, summary: &ReplacementSummary) -> Vec<String> {
    let mut lines: Vec<_> =
        diff.breaking.iter().map(|breaking| format!("! {}", breaking.message)).collect();
    for (verb, Ids { elements, categories, locales }) in
        [("lost", &summary.lost), ("gained", &summary.gained)]
    {
        for (ids, noun) in [(elements, "element"), (categories, "category"), (locales, "locale")] {
            if !ids.is_empty() {
                lines.push(format!("{verb} {}: {}", counted(ids.len(), noun), listing(ids)));
            }
        }
    }
    let counts = [
        (diff.elements.changed.len(), "element"),
        (diff.categories.changed.len(), "category"),
        (diff.symbols.changed.len(), "symbol"),
    ];
    let others = [
        (!diff.manifest.is_empty(), "the manifest"),
        (!diff.datachain_type.is_empty(), "the datachain type"),
        (diff.elements.reordered || diff.categories.reordered, "the order"),
    ];
    let counts = counts
        .into_iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, noun)| counted(count, noun));
    let others =
        others.into_iter().filter(|(differs, _)| *differs).map(|(_, name)| name.to_owned());
    let changed: Vec<_> = counts.chain(others).collect();
    if !changed.is_empty() {
        lines.push(format!("changed {}", changed.join(", ")));
    }
    lines
}
