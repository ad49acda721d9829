use super::console::{note, say, say_json};
use super::options::{Database, Printing};

/// Check the file, each release's digest and each search index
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
        let checks = self.database.open()?.verify()?;
        let ok = checks.iter().all(|check| check.problem.is_none());
        if self.printing.json {
            return say_json(&serde_json::json!({"ok": ok, "checks": checks})).map(|()| ok);
        }
        for check in &checks {
            say(format_args!("{}: {}", check.subject, check.problem.as_deref().unwrap_or("ok")));
        }
        if !ok {
            note(
                "error: the database is damaged. Restore a backup, or import the releases into a new file.",
            );
        }
        Ok(ok)
    }
}
