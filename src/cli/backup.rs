//! The `backup` command: copies the database to one consistent file.

use std::path::{Path, PathBuf};

use super::console::{say, say_json};
use super::options::{Database, Printing};
use crate::util::output::Output;

/// Back up the catalog, even while it is served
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
        report(&self.file, &self.printing)
    }
}

pub fn report(file: &Path, printing: &Printing) -> anyhow::Result<bool> {
    let file = file.display().to_string();
    if printing.json {
        say_json(&serde_json::json!({"ok": true, "file": file}))?
    } else {
        say(format_args!("Backed up to {file}"))
    }
    Ok(true)
}
