//! The `verify` command: checks that the database is sound.

use super::console::{note, say, say_json};
use super::options::{Database, Printing};
use crate::catalog::Verified;

/// Check that the catalog is not damaged
#[derive(clap::Args)]
#[command(after_help = "Example:\n  dtpr-catalog verify --db /backups/catalog.db")]
pub struct Verify {
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    printing: Printing,
}

impl Verify {
    pub fn run(self) -> anyhow::Result<bool> {
        let fix =
            "the database is damaged. Restore a backup, or import the releases into a new file.";
        report(&self.database.open()?.verify()?, &self.printing, fix)
    }
}

/// Tells whether all checks passed. If not, it ends with `error`.
pub fn report(checks: &[Verified], printing: &Printing, error: &str) -> anyhow::Result<bool> {
    let ok = checks.iter().all(|check| check.problem.is_none());
    if printing.json {
        return say_json(&serde_json::json!({"ok": ok, "checks": checks})).map(|()| ok);
    }
    for check in checks {
        let digest = check.digest.as_ref().map(|digest| format!(", digest {digest}"));
        let verdict = check.problem.as_deref().unwrap_or("ok");
        say(format_args!("{}: {verdict}{}", check.subject, digest.unwrap_or_default()));
    }
    if !ok {
        note(format_args!("error: {error}"));
    }
    Ok(ok)
}
