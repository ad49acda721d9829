//! The `restore` command: puts a backup in the catalog's place.

use std::path::PathBuf;

use anyhow::ensure;
use serde_json::json;

use super::console::{note, say, say_json};
use super::options::{Database, Printing};
use crate::catalog::restore;
use crate::util::output::Output;

/// Replace the whole catalog with a backup, even while it is served
#[derive(clap::Args)]
#[command(after_help = "Example:
  dtpr-catalog restore /backups/catalog.db --force

To bring back one release and keep the rest, use `import FILE --only VERSION`.")]
pub struct Restore {
    /// The backup to read. It is verified first
    file: PathBuf,
    /// Replace the catalog if it exists, and so lose every change since the backup except the holds
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    printing: Printing,
}

impl Restore {
    pub fn run(self) -> anyhow::Result<bool> {
        let database = self.database.in_use();
        ensure!(
            self.force || !database.is_file(),
            "{} exists. Add --force to replace it, and lose every change since the backup. \
             `import` brings in a backup's releases and keeps the rest.",
            database.display()
        );
        let restored = restore(&self.file, Output::new(database, self.force, &self.file)?)?;
        if self.printing.json {
            let mut reply = json!(restored);
            reply["ok"] = true.into();
            return say_json(&reply).map(|()| true);
        }
        say(format_args!("Restored {} from {}.", database.display(), self.file.display()));
        let changes = [
            ("added", &restored.added),
            ("replaced", &restored.replaced),
            ("removed", &restored.removed),
        ];
        for (what, ids) in changes.into_iter().chain([("on hold", &restored.holds)]) {
            ids.iter().for_each(|id| say(format_args!("  {id}: {what}")));
        }
        if restored.replaced.iter().chain(&restored.removed).any(|id| !restored.holds.contains(id))
        {
            note(
                "If this catalog follows an origin, the next round undoes this for each release that is not held. See `hold`.",
            );
        }
        Ok(true)
    }
}
