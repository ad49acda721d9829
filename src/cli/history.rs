//! The `history` command: prints the ledger of imports and removals.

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
            say_table(
                history
                    .into_iter()
                    .map(|it| [it.applied_at, it.action, it.version, it.digest, it.source]),
            )
        }
        Ok(true)
    }
}
