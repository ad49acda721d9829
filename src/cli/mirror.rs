//! The `mirror` command: copies the releases of another DTPR server.

use super::applied::Outcomes;
use super::options::{Breaking, Database, OriginParser, Printing, versions};
use crate::catalog::Rules;
use crate::catalog::mirror::{Options, Origin, mirror};

/// Copy the releases of another DTPR v2 server
#[derive(clap::Args)]
#[command(after_help = "Examples:
  dtpr-catalog mirror https://dtpr.example.org
  dtpr-catalog mirror https://dtpr.example.org/api/v2 --only dtpr@latest")]
pub struct Mirror {
    /// The server, with or without /api/v2
    #[arg(value_parser = OriginParser)]
    url: Origin,
    /// Copy only this release (repeatable)
    #[arg(long, value_name = "VERSION")]
    only: Vec<String>,
    /// Remove every stored release that the server does not list, unless it is held
    #[arg(long)]
    prune: bool,
    /// Download and check, and change nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    breaking: Breaking,
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    printing: Printing,
}

impl Mirror {
    pub fn run(self) -> anyhow::Result<bool> {
        let options = Options { only: versions(&self.only)?, prune: self.prune };
        let rules =
            Rules { respects_holds: true, fail_on_breaking: self.breaking.fail_on_breaking };
        let importer = self.database.importer(self.dry_run).with_rules(rules);
        let mut outcomes = Outcomes::new(self.printing.json, &importer);
        let unlisted =
            mirror(&self.url, &options, &importer, &mut |applied| outcomes.add(applied))?;
        outcomes.of_unlisted(&unlisted);
        outcomes.finish()
    }
}
