//! The `versions` command: lists the stored releases.

use serde_json::json;

use super::console::{counted, note, say_json, say_table};
use super::options::{Database, Printing};
use crate::model::VersionId;

/// List the stored releases, with their digests and holds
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
        let importer = self.database.importer(true);
        let (release_list, holds) = (importer.stored()?, importer.holds()?);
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
                version["held"] = json!(holds.contains(&row.id));
                version
            });
            let versions: Vec<_> = versions.collect();
            let holds: Vec<_> = holds.iter().map(VersionId::as_str).collect();
            return say_json(&json!({"versions": versions, "holds": holds})).map(|()| true);
        }
        let stored = releases.map(|(entry, row)| {
            [
                entry.id,
                counted(row.element_count as usize, "element"),
                entry.content_hash,
                entry.aliases.join(" "),
                format!("digest {}", row.digest),
                if holds.contains(&row.id) { "held" } else { "" }.into(),
            ]
        });
        let absent = holds.iter().filter(|id| release_list.get(id).is_none());
        let absent =
            absent.map(|id| [id.as_str(), "not stored", "", "", "", "held"].map(String::from));
        say_table(stored.chain(absent));
        Ok(true)
    }
}
