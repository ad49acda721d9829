//! Chooses the release to use when the user names none, as in a bare `search`.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Serialize;

use super::edition::base_in_notes;
use super::release_list::Release;
use super::session::Session;
use crate::model::{Result, VersionId, VersionRef, null_not_absent};

/// The type that the standard has today, and the two that were merged into it.
const CURRENT_TYPE: &str = "dtpr";
const MERGED_TYPES: [&str; 2] = ["ai", "device"];
const SAMPLE_TYPE: &str = "demo";
/// Editions from different mirrors could name each other in a circle.
const DEEPEST_EDITION: usize = 20;

/// The releases to offer first. Each is an id, or null if no release is stored.
#[derive(Default, Serialize, JsonSchema)]
#[schemars(transform = null_not_absent)]
pub struct Defaults {
    /// For browsing and searching: the newest `dtpr` release, if there is one.
    pub read: Option<String>,
    /// For a new disclosure: an edition that is built on `dtpr`, or else the same as `read`.
    pub write: Option<String>,
    /// By a disclosure's type, the release to upgrade it to.
    pub upgrade: BTreeMap<String, String>,
}

impl Defaults {
    /// The release that a disclosure of this version should move to, if there is a newer one.
    pub fn upgrade_of(&self, version: &str) -> Option<&str> {
        let own = VersionId::parse(version)?;
        let target = self.upgrade.get(own.datachain_type())?;
        let new = VersionId::parse(target)?;
        let is_newer = new.datachain_type() != own.datachain_type()
            || (new != own && new.date() >= own.date());
        is_newer.then_some(target)
    }
}

impl Session<'_> {
    /// The type that a release is an edition of, through any editions between. For a release that
    /// is no edition, or is not stored, this is its own type.
    pub(super) fn base_type(&self, id: &VersionId) -> Result<String> {
        let mut id = id.clone();
        for _ in 0..DEEPEST_EDITION {
            let Some(release) = self.release_list.get(&id) else { break };
            match base_in_notes(id.datachain_type(), &self.snapshot.notes(&release.row)?) {
                Some(base) => id = base,
                None => break,
            }
        }
        Ok(id.datachain_type().into())
    }

    /// The newest release of each type, with its base type.
    fn newest_of_each_type(&self) -> Result<Vec<(&Release, String)>> {
        let mut types: Vec<_> = self.release_list.ids().map(|id| id.datachain_type()).collect();
        types.dedup();
        let newest = |name: &str| {
            let release = self.release_list.find(&VersionRef::Latest(name.into()))?;
            Ok((&**release, self.base_type(release.id())?))
        };
        types.into_iter().map(newest).collect()
    }

    /// The releases with the best claim to be searched: that of `dtpr`, if it is stored. Otherwise
    /// other types come before `device`, then editions, then the sample. Several can tie.
    pub fn default_releases(&self) -> Result<Vec<VersionId>> {
        Ok(best_to_read(&self.newest_of_each_type()?))
    }

    pub fn defaults(&self) -> Result<Defaults> {
        let newest = self.newest_of_each_type()?;
        let on_current =
            newest.iter().filter(|(_, base)| base == CURRENT_TYPE).map(|(it, _)| it.id());
        let current = on_current.min_by_key(|id| id.datachain_type() == CURRENT_TYPE);
        let own_type = |(release, _): &(&Release, _)| {
            (release.id().datachain_type().into(), release.id().to_string())
        };
        let mut upgrade: BTreeMap<_, _> = newest.iter().map(own_type).collect();
        if let Some(current) = current {
            upgrade.extend(MERGED_TYPES.map(|merged| (merged.into(), current.to_string())));
        }
        let read = best_to_read(&newest).first().map(ToString::to_string);
        Ok(Defaults { write: current.map(ToString::to_string).or(read.clone()), read, upgrade })
    }
}

fn best_to_read(newest: &[(&Release, String)]) -> Vec<VersionId> {
    let rank = |(release, base): &(&Release, String)| match release.id().datachain_type() {
        CURRENT_TYPE => 0,
        SAMPLE_TYPE => 4,
        own if own != base => 3,
        "device" => 2,
        _ => 1,
    };
    let best = newest.iter().map(rank).min();
    newest.iter().filter(|it| Some(rank(it)) == best).map(|(it, _)| it.id().clone()).collect()
}
