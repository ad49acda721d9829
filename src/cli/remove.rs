//! The `remove` command: deletes a stored release.

use super::applied::Outcomes;
use super::options::{Database, Printing};
use crate::catalog::{Action, Applied};
use crate::model::VersionRef;

/// Remove a release and reclaim its space
#[derive(clap::Args)]
#[command(after_help = "Example:\n  dtpr-catalog remove demo@2026-06-01-beta")]
pub struct Remove {
    /// The release's id; an alias is not enough
    version: String,
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    printing: Printing,
}

impl Remove {
    pub fn run(self) -> anyhow::Result<bool> {
        let version = VersionRef::parse(&self.version)?;
        let importer = self.database.importer(false);
        let mut outcomes = Outcomes::new(self.printing.json, &importer);
        outcomes.add(match &version {
            VersionRef::Exact(id) => importer.remove(id, "the remove command")?,
            VersionRef::Latest(name) if importer.forget_unbuilt_edition(name)? => {
                Applied::new(name, Action::Removed)
            }
            alias => {
                let release_list = self.database.open()?.release_list();
                anyhow::bail!(
                    "an alias moves, so `remove` needs the id. {alias} is now {}.",
                    release_list.find(alias)?.id()
                );
            }
        });
        outcomes.finish()
    }
}
