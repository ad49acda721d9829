use std::path::PathBuf;

use serde_json::json;

use super::applied::findings;
use super::console::{counted, say, say_json};
use super::options::Printing;
use crate::release::{Content, Discovery, read_group};

/// Run the import checks on releases, without a database
#[derive(clap::Args)]
#[command(after_help = "Example:\n  dtpr-catalog check ./releases/ai/2026-05-06-beta")]
pub struct Check {
    /// Folders, .zip files or .tar.gz files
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
        self.db.as_deref().inspect(|database| crate::scratch::keep_beside(database));
        let found = Discovery::of_paths(&self.paths);
        let (mut ok, mut releases) = (found.report.errors == 0, Vec::new());
        let tell = |line: String| {
            if !self.printing.json {
                say(line)
            }
        };
        findings(&found.report).for_each(tell);
        for (name, candidates) in &found.groups {
            let (report, release) = read_group(candidates);
            findings(&report).for_each(tell);
            let (elements, digest) =
                release.map(|release| (release.element_count(), release.digest)).unzip();
            let warnings = counted(report.warnings, "warning");
            tell(match (elements, &digest) {
                (Some(count), Some(digest)) => format!(
                    "{name}: sound, {}, {warnings}, digest {digest}",
                    counted(count as usize, "element")
                ),
                _ => format!("{name}: {}, {warnings}", counted(report.errors, "error")),
            });
            ok &= digest.is_some();
            releases.push(json!({"version": name, "elements": elements, "digest": digest, "findings": report.findings, "errors": report.errors, "warnings": report.warnings}));
        }
        if self.printing.json {
            say_json(&json!({"ok": ok, "findings": found.report.findings, "releases": releases}))?;
        }
        Ok(ok)
    }
}
