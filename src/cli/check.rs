//! The `check` command: runs the import checks without a database.

use std::path::PathBuf;

use serde_json::json;

use super::applied::{built_from, findings};
use super::console::{counted, say, say_json};
use super::options::Printing;
use crate::catalog::{Applied, Importer};

/// Look for faults in releases and editions, without storing them
#[derive(clap::Args)]
#[command(after_help = "Example:\n  dtpr-catalog check ./releases/dtpr/2026-09-01-beta")]
pub struct Check {
    /// Folders, .zip files, .tar.gz files or catalog files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// No database is opened, but work files may be kept beside it
    #[arg(long, env = "DTPR_DB", hide = true)]
    db: Option<PathBuf>,
    #[command(flatten)]
    printing: Printing,
}

impl Check {
    pub fn run(self) -> anyhow::Result<bool> {
        self.db.as_deref().inspect(|database| crate::util::scratch::keep_beside(database));
        let importer = Importer::without_database();
        let found = importer.discover(&self.paths, &[])?;
        let (mut ok, mut releases) = (found.report.errors == 0, Vec::new());
        let tell = |line: String| {
            if !self.printing.json {
                say(line)
            }
        };
        findings(&found.report).for_each(tell);
        importer.import(&found, &mut |applied| {
            let Applied { version: name, elements, digest, report, .. } = &applied;
            findings(report).for_each(tell);
            let warnings = counted(report.warnings, "warning");
            tell(match (elements, digest, &applied.failure) {
                (Some(count), Some(digest), _) => {
                    let count = counted(*count as usize, "element");
                    format!(
                        "{name}: sound, {count}, {warnings}, digest {digest}{}",
                        built_from(&applied)
                    )
                }
                (.., Some(failure)) => format!("{name}: {failure}"),
                _ => format!("{name}: {}, {warnings}", counted(report.errors, "error")),
            });
            ok &= applied.succeeded();
            releases.push(json!({
                "version": name,
                "elements": elements,
                "digest": digest,
                "findings": report.findings,
                "errors": report.errors,
                "warnings": report.warnings,
                "failure": applied.failure,
                "edition": applied.edition,
            }));
        })?;
        if self.printing.json {
            say_json(&json!({"ok": ok, "findings": found.report.findings, "releases": releases}))?;
        }
        Ok(ok)
    }
}
