use std::path::PathBuf;

use super::console::{say, say_json};
use super::options::{Database, Printing};
use crate::release::Output;

/// Copy the database to one consistent file, even while it is served
#[derive(clap::Args)]
#[command(after_help = "Example:\n  dtpr-catalog backup /backups/catalog.db --force")]
pub struct Backup {
    /// The copy to write
    file: PathBuf,
    /// Replace an existing file
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    printing: Printing,
}

impl Backup {
    pub fn run(self) -> anyhow::Result<bool> {
        self.database.open()?.back_up(Output::new(&self.file, self.force, &self.database.path)?)?;
        let file = self.file.display().to_string();
        match self.printing.json {
            true => say_json(&serde_json::json!({"ok": true, "file": file}))?,
            false => say(format_args!("Backed up to {file}")),
        }
        Ok(true)
    }
}
