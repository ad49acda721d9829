//! The `import` command: stores the releases and editions that it finds under some paths.

use std::path::PathBuf;

use super::applied::Outcomes;
use super::options::{Database, Printing};
use crate::release::Discovery;

/// Add releases of the vocabulary to the catalog, from folders or archives
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dtpr-catalog import ./releases
  dtpr-catalog import dtpr-main.zip --dry-run")]
pub struct Import {
    /// Folders, .zip files or .tar.gz files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Tell what would happen, and change nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    printing: Printing,
}

impl Import {
    pub fn run(self) -> anyhow::Result<bool> {
        let importer = self.database.importer(self.dry_run);
        let mut outcomes = Outcomes::new(self.printing.json, &importer);
        let mut found = Discovery::of_paths(&self.paths);
        outcomes.of_paths(std::mem::take(&mut found.report));
        importer.import(&found, &mut |applied| outcomes.add(applied))?;
        outcomes.finish()
    }
}
