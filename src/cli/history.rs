//! The `history` command: prints the ledger of imports, removals and holds.

use super::applied::breaking_changes;
use super::console::{say_json, say_table};
use super::options::{Database, Printing};

/// List every change to the catalog, with its time and its source
#[derive(clap::Args)]
#[command(after_help = "Example:\n  dtpr-catalog history --json")]
pub struct History {
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    printing: Printing,
}

impl History {
    pub fn run(self) -> anyhow::Result<bool> {
        let history = self.database.open()?.history()?;
        if self.printing.json {
            say_json(&serde_json::json!({"history": history}))?
        } else {
            say_table(history.into_iter().map(|entry| {
                let breaking = entry.breaking.map(|count| breaking_changes(count as usize));
                let breaking = breaking.unwrap_or_default();
                [
                    entry.applied_at,
                    entry.action,
                    entry.version,
                    entry.digest,
                    entry.source,
                    breaking,
                ]
            }))
        }
        Ok(true)
    }
}
