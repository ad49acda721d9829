//! The `mirror` command: copies the releases of another DTPR server.

use super::applied::Outcomes;
use super::options::{Database, OriginParser, Printing};
use crate::catalog::mirror::{Options, Origin, mirror};
use crate::model::VersionRef;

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
    /// Remove every stored release that the server does not list
    #[arg(long)]
    prune: bool,
    /// Download and check, and change nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    printing: Printing,
}

impl Mirror {
    pub fn run(self) -> anyhow::Result<bool> {
        let only =
            self.only.iter().map(|version| VersionRef::parse(version)).collect::<Result<_, _>>()?;
        let (options, importer) =
            (Options { only, prune: self.prune }, self.database.importer(self.dry_run));
        let mut outcomes = Outcomes::new(self.printing.json, &importer);
        mirror(&self.url, &options, &importer, &mut |applied| outcomes.add(applied))?;
        outcomes.finish()
    }
}
