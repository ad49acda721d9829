//! The `import` command: stores the releases and editions that it finds under some paths.

use std::path::PathBuf;

use super::applied::Outcomes;
use super::options::{Breaking, Database, Printing, versions};
use crate::catalog::Rules;

/// Add or replace releases, from folders, archives or another catalog file
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dtpr-catalog import ./releases
  dtpr-catalog import dtpr-main.zip --dry-run --fail-on-breaking
  dtpr-catalog import monday.db --only dtpr@2026-09-01-beta")]
pub struct Import {
    /// Folders, .zip files, .tar.gz files or catalog files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Import only this release (repeatable)
    #[arg(long, value_name = "VERSION")]
    only: Vec<String>,
    /// Tell what would happen, and change nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    breaking: Breaking,
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    printing: Printing,
}

impl Import {
    pub fn run(self) -> anyhow::Result<bool> {
        let rules =
            Rules { respects_holds: false, fail_on_breaking: self.breaking.fail_on_breaking };
        let importer = self.database.importer(self.dry_run).with_rules(rules);
        let mut outcomes = Outcomes::new(self.printing.json, &importer);
        let mut found = importer.discover(&self.paths, &versions(&self.only)?)?;
        outcomes.of_paths(std::mem::take(&mut found.report));
        importer.import(&found, &mut |applied| outcomes.add(applied))?;
        outcomes.finish()
    }
}
