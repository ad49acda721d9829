//! The `versions` command: lists the stored releases.

use serde_json::json;

use super::console::{counted, note, say_json, say_table};
use super::options::{Database, Printing};

/// List the stored releases
#[derive(clap::Args)]
#[command(after_help = "Example:\n  dtpr-catalog versions --json")]
pub struct Versions {
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    printing: Printing,
}

impl Versions {
    pub fn run(self) -> anyhow::Result<bool> {
        let release_list = self.database.importer(true).stored()?;
        if release_list.releases.is_empty() {
            note(format_args!(
                "No release is stored in {}. Add some with `import` or `mirror`.",
                self.database.path.display()
            ));
        }
        let releases = release_list
            .entries()
            .into_iter()
            .zip(release_list.releases.iter().map(|release| &release.row));
        if self.printing.json {
            let versions = releases.map(|(entry, row)| {
                let mut version = json!(entry);
                version["digest"] = json!(row.digest);
                version["elements"] = json!(row.element_count);
                version
            });
            return say_json(&json!({"versions": versions.collect::<Vec<_>>()})).map(|()| true);
        }
        say_table(releases.map(|(entry, row)| {
            [
                entry.id,
                counted(row.element_count as usize, "element"),
                entry.content_hash,
                entry.aliases.join(" "),
            ]
        }));
        Ok(true)
    }
}
