//! The `hold` and `unhold` commands: keep mirroring away from a release's id, and end that.

use anyhow::{Result, ensure};
use serde_json::json;

use super::console::{say, say_json};
use super::options::{Database, Printing};
use crate::model::{VersionId, VersionRef, listing};

#[derive(clap::Args)]
pub struct Hold {
    /// A release's id, or an alias for the id that it names now
    version: String,
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    printing: Printing,
}

impl Hold {
    pub fn set(self) -> Result<bool> {
        let importer = self.database.importer(false);
        let id = self.id()?;
        let has_changed = importer.set_hold(&id, true, "the hold command")?;
        let stored = importer.stored()?;
        let effect = match stored.get(&id) {
            Some(_) => "Mirroring will not replace or prune it".into(),
            None => format!(
                "It is not among the stored releases ({}), and mirroring will not add it",
                listing(stored.releases.iter().map(|release| release.id().as_str()))
            ),
        };
        self.report(&id, true, has_changed, &format!("held. {effect}, until you run `unhold`."))
    }

    pub fn end(self) -> Result<bool> {
        let importer = self.database.importer(false);
        let id = self.id()?;
        let has_changed = importer.set_hold(&id, false, "the unhold command")?;
        ensure!(
            has_changed || importer.stored()?.get(&id).is_some(),
            "{id} is neither held nor stored. Held: {}.",
            listing(importer.holds()?.iter().map(VersionId::as_str))
        );
        let text = if has_changed {
            "no longer held. Mirroring will follow its origin again."
        } else {
            "was not held."
        };
        self.report(&id, false, has_changed, text)
    }

    fn id(&self) -> Result<VersionId> {
        Ok(match VersionRef::parse(&self.version)? {
            VersionRef::Exact(id) => id,
            alias => self.database.open()?.release_list().find(&alias)?.id().clone(),
        })
    }

    fn report(&self, id: &VersionId, is_held: bool, has_changed: bool, text: &str) -> Result<bool> {
        if self.printing.json {
            say_json(
                &json!({"ok": true, "version": id.as_str(), "held": is_held, "changed": has_changed}),
            )?;
        } else {
            say(format_args!("{id}: {text}"));
        }
        Ok(true)
    }
}
