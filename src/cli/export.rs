//! The `export` command: writes a stored release to a folder, an archive or a CSV file.

use std::path::PathBuf;

use super::console::{say, say_json};
use super::options::{Database, Printing};
use crate::model::VersionRef;
use crate::release::Format;
use crate::util::output::Output;

/// Write a release to a folder, an archive or a CSV file
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dtpr-catalog export demo@stable --out demo.tar.gz
  dtpr-catalog export demo@latest --format csv --out demo.csv")]
pub struct Export {
    /// A release's id or alias
    version: String,
    /// Where to write; a name in .zip or .tar.gz gives an archive
    #[arg(long, value_name = "PATH")]
    out: PathBuf,
    /// What to write
    #[arg(long, value_enum, default_value = "built")]
    format: Format,
    /// Replace an existing file
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    printing: Printing,
}

impl Export {
    pub fn run(self) -> anyhow::Result<bool> {
        let (catalog, version) = (self.database.open()?, VersionRef::parse(&self.version)?);
        let output = Output::new(&self.out, self.force, &self.database.path)?;
        let (id, out) =
            (catalog.export(&version, self.format, output)?, self.out.display().to_string());
        if self.printing.json {
            say_json(&serde_json::json!({"ok": true, "version": id, "out": out}))?
        } else {
            say(format_args!("{id}: exported to {out}"))
        }
        Ok(true)
    }
}
