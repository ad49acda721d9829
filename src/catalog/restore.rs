//! Puts a backup in the catalog's place.

use std::path::Path;

use anyhow::{Result, bail, ensure};
use serde::Serialize;

use super::maintenance::spare_register;
use super::session::Catalog;
use super::store;
use crate::model::VersionId;
use crate::sqlite::connection::{is_catalog, is_register};
use crate::sqlite::side_files::lock_for_replacement;
use crate::util::output::Output;

/// How the restored catalog differs from the one that it replaced, by the releases' ids.
#[derive(Default, Serialize)]
pub struct Restored {
    pub added: Vec<String>,
    pub replaced: Vec<String>,
    pub removed: Vec<String>,
    /// Those of the backup, and those of the catalog that it replaced.
    pub holds: Vec<String>,
}

/// The target is replaced whole or not at all, and only by a backup that passes `verify`.
pub fn restore(backup: &Path, output: Output) -> Result<Restored> {
    spare_register(&output)?;
    let source = open_verified(backup)?;
    source.store.copy_to(&output.draft())?;

    // The catalog may be missing or damaged, which is a usual reason to restore it.
    let current = Catalog::open(output.target()).ok();
    let before = current.as_ref().map(Catalog::release_list).unwrap_or_default();
    let current_holds =
        current.and_then(|catalog| catalog.read(|session| Ok(session.snapshot.holds()?)).ok());

    if current_holds.is_none() && output.target().is_file() {
        log::warn!(
            "The catalog cannot be read, so any holds that it had are lost. Set them again."
        );
    }

    // Without its holds, a mirror would undo the restore in its next round.
    let mut holds = source.read(|session| Ok(session.snapshot.holds()?))?;
    for id in current_holds.unwrap_or_default() {
        if holds.insert(id.clone()) {
            store::write(&output.draft(), |draft| {
                draft.set_hold(&id, true, "kept through a restore")
            })?;
        }
    }
    let target = output.target().to_owned();
    output.publish_under(|| lock_for_replacement(&target))?;

    let after = source.release_list();
    let mut restored = Restored {
        removed: before
            .ids()
            .filter(|id| after.get(id).is_none())
            .map(VersionId::to_string)
            .collect(),
        holds: holds.iter().map(VersionId::to_string).collect(),
        ..Restored::default()
    };
    for release in &after.releases {
        match before.get(release.id()) {
            None => restored.added.push(release.id().to_string()),
            Some(old) if old.row.digest != release.row.digest => {
                restored.replaced.push(release.id().to_string())
            }
            Some(_) => {}
        }
    }
    Ok(restored)
}

fn open_verified(backup: &Path) -> Result<Catalog> {
    let name = backup.display();
    ensure!(backup.is_file(), "there is no file {name}. Name a file that `backup` wrote.");
    ensure!(!is_register(backup), "{name} is a register. Use `register restore` for it.");
    // An empty file would open as an empty catalog.
    ensure!(
        is_catalog(backup),
        "{name} is damaged or is not a catalog, so nothing was restored. For an export, use `import`."
    );
    let catalog = Catalog::open(backup)?;
    if let Some(damage) = catalog.first_damage()? {
        bail!("{name} is damaged, so nothing was restored. Use another backup. {damage}");
    }
    Ok(catalog)
}
