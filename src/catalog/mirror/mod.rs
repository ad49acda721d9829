//! Copies the releases of another DTPR v2 server. Each is downloaded in the built layout and then
//! goes through the ordinary import, since an origin is not trusted.

mod bundle;
mod client;
mod connection;
mod download;
mod forwarding;
mod listing;
mod origin;
mod proxy;
mod public;
mod retry_after;
mod status;
mod translation_status;

use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use serde_json::json;

pub use origin::Origin;
pub use status::{MirrorError, MirrorStatus};

use super::{Action, Applied, Hashes, Importer, Release};
use crate::model::{VersionId, VersionRef, excerpt};
use crate::release::{Discovery, Layout, own_hash, read_group};
use client::{Client, Refusal};
use download::{Changed, Download};
use listing::{Listing, Offer, StatusOffer};

/// Before each new start of a release that changed under us.
const PAUSES: [Duration; 2] = [Duration::from_millis(500), Duration::from_millis(1500)];

#[derive(Default)]
pub struct Options {
    /// Empty means all.
    pub only: Vec<VersionRef>,
    pub prune: bool,
}

/// Marks the error of a round in which the origin did not give its list of releases.
#[derive(Debug, thiserror::Error)]
#[error("cannot list the releases of {0}")]
pub struct NoListing(String);

/// Runs one round. Returns the releases that stay here although the origin does not list them.
pub fn mirror(
    origin: &Origin,
    options: &Options,
    importer: &Importer,
    report: &mut dyn FnMut(Applied),
) -> Result<Vec<VersionId>> {
    let (stored, holds) = (importer.stored()?, importer.holds()?);
    let client = Client::new(origin)?;
    let listing = Listing::fetch(&client).with_context(|| NoListing(origin.to_string()));
    if listing.is_err() {
        // A killed run's build needs no origin.
        importer.build_due_editions(&[], report)?;
    }
    let Listing { releases: offered, malformed } = listing?;
    let mut has_failed = false;
    let mut tell = |applied: Applied| {
        has_failed |= !applied.succeeded();
        report(applied);
    };
    for id in malformed {
        tell(Applied::failed(excerpt(&id), "the origin lists it, but it is not a version."));
    }
    let mut chosen = Vec::new();
    for wanted in &options.only {
        match wanted.choose(offered.keys()) {
            Some(id) => chosen.push(id),
            None if wanted.choose(holds.iter()).is_some() => {
                tell(Applied::new(wanted, Action::Held))
            }
            None => {
                let has = crate::model::listing(offered.keys().map(VersionId::as_str));
                tell(Applied::failed(
                    wanted,
                    format!("{origin} has no such release. It has: {has}."),
                ));
            }
        }
    }
    for (id, offer) in
        offered.iter().filter(|(id, _)| options.only.is_empty() || chosen.contains(id))
    {
        // This only saves the download. The importer looks again under the write lock.
        if holds.contains(id) {
            tell(Applied::new(id, Action::Held));
        } else {
            tell(update(&client, origin, importer, id, offer, stored.get(id).map(Arc::as_ref))?);
        }
    }
    importer.build_due_editions(&[], &mut tell)?;

    let built_here = importer.edition_builds()?;
    let unlisted = stored.ids().filter(|id| !offered.contains_key(id) && !built_here.contains(id));
    let (mut kept, due): (Vec<_>, Vec<_>) =
        unlisted.cloned().partition(|id| !options.prune || holds.contains(id));
    ensure!(
        due.is_empty() || !offered.is_empty(),
        "{origin} lists no release at all, so nothing was pruned. Use `remove`."
    );
    // What failed may be the successor of what is no longer listed.
    if has_failed && !due.is_empty() {
        log::warn!("Nothing was pruned, because a release failed.");
        kept.extend(due);
        return Ok(kept);
    }
    for id in due {
        report(importer.remove(&id, &format!("pruned to match {origin}"))?);
    }
    Ok(kept)
}

/// Brings one release up to date with what the origin offers.
fn update(
    client: &Client,
    origin: &Origin,
    importer: &Importer,
    id: &VersionId,
    offer: &Offer,
    stored: Option<&Release>,
) -> Result<Applied> {
    Ok(match stored.filter(|release| is_current(release, offer)) {
        Some(release) if translation_status::may_have_changed(release, offer) => {
            match translation_status::fetch(client, id) {
                Some(status) => {
                    importer.update_translation_status(id, &status, &origin.to_string())?
                }
                None => without_status(Applied::new(id, Action::Unchanged), id, importer),
            }
        }
        Some(_) => Applied::new(id, Action::Unchanged),
        None => match fetch(client, id, offer.clone()) {
            Ok(download) if download.missed_status => {
                without_status(store(&download, origin, importer)?, id, importer)
            }
            Ok(download) => store(&download, origin, importer)?,
            Err(error) => Applied::failed(id, format!("{error:#}")),
        },
    })
}

/// The note only saves requests, so a database that cannot be written is no reason to fail.
fn without_status(applied: Applied, id: &VersionId, importer: &Importer) -> Applied {
    if applied.succeeded()
        && let Err(error) = importer.note_status_missed(id)
    {
        log::debug!("{error:#}");
    }
    applied
}

/// An origin that has only our own hash for the same content does not displace a publisher's.
fn is_current(stored: &Release, offer: &Offer) -> bool {
    let hashes = [stored.row.content_hash.clone(), own_hash(&stored.row.digest)];
    offer.content_hash.as_ref().is_some_and(|hash| hashes.contains(hash))
        && offer.digest.as_ref().is_none_or(|digest| *digest == stored.row.digest)
}

fn fetch<'a>(client: &'a Client, id: &'a VersionId, mut offer: Offer) -> Result<Download<'a>> {
    for pause in PAUSES {
        match fetch_once(client, id, &offer) {
            // A part that is missing may only be on its way.
            Err(error)
                if error.is::<Changed>()
                    || matches!(error.downcast_ref(), Some(Refusal { status: 404, .. })) =>
            {
                log::info!("{id} is changing on the origin; starting it again.");
                std::thread::sleep(pause);
                let listed = Listing::fetch(client)?.releases.remove(id);
                offer = listed.context("the origin no longer lists it.")?;
            }
            result => return result,
        }
    }
    fetch_once(client, id, &offer)
}

fn fetch_once<'a>(client: &'a Client, id: &'a VersionId, offer: &Offer) -> Result<Download<'a>> {
    let mut download = Download::new(client, id)?;
    if offer.digest.is_some() {
        bundle::fetch(&mut download)?;
    } else {
        // The public server overwrites a beta file by file, and its list last. Only while the list has the
        // hash of the parts are they all there.
        download.expect_hash(offer.content_hash.as_deref().filter(|_| id.is_beta()))?;
        public::fetch(&mut download)?;
    }
    if matches!(offer.translation_status, StatusOffer::Unknown | StatusOffer::Digest(Some(_))) {
        match translation_status::fetch(client, id) {
            Some(status) => download.write(Layout::Built.translation_status(), &json!(status))?,
            None => download.missed_status = true,
        }
    }
    download.finish().map(|()| download)
}

fn store(download: &Download<'_>, origin: &Origin, importer: &Importer) -> Result<Applied> {
    let id = download.id;
    let found = Discovery::of_folder(download.path(), format!("{origin}/api/v2/schemas/{id}"));
    let (report, release) = read_group(found.groups.get(id.as_str()).map_or(&[], Vec::as_slice));
    let applied = match release {
        Some(release)
            if download.digest.as_ref().is_some_and(|digest| *digest != release.digest) =>
        {
            Applied::failed(id, "what arrived does not have the digest that the origin gave.")
        }
        Some(release) => importer.apply(release, Hashes::FollowPublisher)?,
        None if report.errors == 0 => {
            Applied::failed(id, "the origin sent the manifest of another release.")
        }
        None => Applied::new(id, Action::Failed),
    };
    Ok(Applied { report, ..applied })
}
