//! Copies the releases of another DTPR v2 server. Each is downloaded in the built layout and then
//! goes through the ordinary import, since an origin is not trusted.

mod bundle;
mod client;
mod download;
mod public;

use std::collections::HashMap;

use anyhow::{Context, Result, anyhow, ensure};
use serde::Deserialize;

pub use client::Origin;

use crate::catalog::{Action, Applied, Migrator};
use crate::model::{VersionId, VersionRef, excerpt, listing};
use crate::release::{Discovery, read_group};
use client::Client;
use download::{Changed, Download};

/// How often a release that changes under us is started again.
const ATTEMPTS: usize = 3;

#[derive(Default)]
pub struct Options {
    /// Empty means all.
    pub only: Vec<VersionRef>,
    pub prune: bool,
}

#[derive(Deserialize)]
struct Listing {
    versions: Vec<Listed>,
    /// Only a dtpr-catalog has these, and it also has the bundle route.
    digests: Option<HashMap<String, String>>,
}

#[derive(Deserialize)]
struct Listed {
    id: String,
    #[serde(default)]
    content_hash: String,
}

pub fn mirror(
    origin: &Origin,
    options: &Options,
    migrator: &Migrator,
    report: &mut dyn FnMut(Applied),
) -> Result<()> {
    let stored = migrator.stored()?;
    let client = Client::new(origin)?;
    let Listing { versions, digests } = (client.get("/schemas").and_then(|reply| reply.json()))
        .with_context(|| format!("cannot list the releases of {origin}"))?;
    let mut offered = std::collections::BTreeMap::new();
    for Listed { id, content_hash } in versions {
        match VersionId::parse(&id) {
            Some(id) => drop(offered.insert(id, content_hash)),
            None => report(Applied::failed(
                excerpt(&id),
                "the origin lists it, but it is not a version.".into(),
            )),
        }
    }
    let chosen = options.only.iter().map(|wanted| {
        let has = || listing(offered.keys().map(VersionId::as_str));
        wanted
            .choose(offered.keys())
            .ok_or_else(|| anyhow!("{origin} has no release {wanted}. It has: {}.", has()))
    });
    let chosen = chosen.collect::<Result<Vec<_>>>()?;

    for (id, hash) in offered.iter().filter(|(id, _)| chosen.is_empty() || chosen.contains(id)) {
        let digest = digests.as_ref().and_then(|digests| digests.get(id.as_str()));
        let is_current = stored.get(id).is_some_and(|release| {
            release.row.content_hash == *hash
                && digest.is_none_or(|digest| *digest == release.row.digest)
        });
        report(match is_current {
            true => Applied::new(id, Action::Unchanged),
            false => match fetch(&client, id, digest.is_some()) {
                Ok(download) => store(&download, origin, id, migrator)?,
                Err(error) => Applied::failed(id, format!("{error:#}")),
            },
        });
    }
    for release in stored
        .releases
        .iter()
        .filter(|release| options.prune && !offered.contains_key(release.id()))
    {
        ensure!(
            !offered.is_empty(),
            "{origin} lists no release at all, so nothing was pruned. Use `remove`."
        );
        report(migrator.remove(release.id(), &format!("pruned to match {origin}"))?);
    }
    Ok(())
}

fn fetch(client: &Client, id: &VersionId, has_bundles: bool) -> Result<Download> {
    let mut attempts = 1..ATTEMPTS;
    loop {
        let mut download = Download::new(id)?;
        let fetch = if has_bundles { bundle::fetch } else { public::fetch };
        match fetch(client, id, &mut download).and_then(|()| download.finish()) {
            Err(error) if error.is::<Changed>() && attempts.next().is_some() => {
                log::info!("{id} changed during the download; starting it again.");
            }
            result => return result.map(|()| download),
        }
    }
}

fn store(
    download: &Download,
    origin: &Origin,
    id: &VersionId,
    migrator: &Migrator,
) -> Result<Applied> {
    let found = Discovery::of_folder(download.path(), format!("{origin}/api/v2/schemas/{id}"));
    let (report, release) = read_group(found.groups.get(id.as_str()).map_or(&[], Vec::as_slice));
    let applied = match release {
        Some(release)
            if download.digest.as_ref().is_some_and(|digest| *digest != release.digest) =>
        {
            Applied::failed(
                id,
                "what arrived does not have the digest that the origin gave.".into(),
            )
        }
        Some(release) => migrator.apply(&release)?,
        None if report.errors == 0 => {
            Applied::failed(id, "the origin sent the manifest of another release.".into())
        }
        None => Applied::new(id, Action::Failed),
    };
    Ok(Applied { report, ..applied })
}
