use super::applied::Outcomes;
use super::options::{Database, Printing};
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
        let VersionRef::Exact(id) = &version else {
            let shelf = self.database.open()?.shelf();
            let id = shelf.find(&version)?.id();
            anyhow::bail!("an alias moves, so `remove` needs the id. {version} is now {id}.");
        };
        let migrator = self.database.migrator(false);
        let mut outcomes = Outcomes::new(self.printing.json, &migrator);
        outcomes.add(migrator.remove(id, "the remove command")?);
        outcomes.finish()
    }
}
