//! The releases that an origin says it has.

use std::collections::{BTreeMap, HashMap};

use anyhow::Result;
use serde::Deserialize;

use super::client::{Client, json};
use crate::model::VersionId;

pub struct Listing {
    pub releases: BTreeMap<VersionId, Offer>,
    /// Entries whose id is not a version.
    pub malformed: Vec<String>,
}

#[derive(Clone)]
pub struct Offer {
    pub content_hash: Option<String>,
    /// Only a dtpr-catalog gives one, and it also has the bundle route.
    pub digest: Option<String>,
    pub translation_status: StatusOffer,
}

/// What the list of releases tells about one's translation status.
#[derive(Clone)]
pub enum StatusOffer {
    /// Another kind of server tells nothing there, and must be asked.
    Unknown,
    /// A dtpr-catalog from before the translations route.
    NoRoute,
    /// `None` if nothing is recorded.
    Digest(Option<String>),
}

#[derive(Deserialize)]
struct Schemas {
    versions: Vec<Listed>,
    digests: Option<HashMap<String, String>>,
    translation_status_digests: Option<HashMap<String, String>>,
}

#[derive(Deserialize)]
struct Listed {
    id: String,
    content_hash: Option<String>,
}

impl Listing {
    pub fn fetch(client: &Client) -> Result<Self> {
        let Schemas { versions, digests, translation_status_digests } =
            client.get("/schemas", &json)?.content;
        let mut listing = Self { releases: BTreeMap::new(), malformed: Vec::new() };
        for Listed { id, content_hash } in versions {
            let digest = digests.as_ref().and_then(|digests| digests.get(&id)).cloned();
            let translation_status = match (&translation_status_digests, &digest) {
                (Some(digests), _) => StatusOffer::Digest(digests.get(&id).cloned()),
                (None, Some(_)) => StatusOffer::NoRoute,
                (None, None) => StatusOffer::Unknown,
            };
            let content_hash = content_hash.filter(|hash| !hash.is_empty());
            let offer = Offer { content_hash, digest, translation_status };
            match VersionId::parse(&id) {
                Some(id) => drop(listing.releases.insert(id, offer)),
                None => listing.malformed.push(id),
            }
        }
        Ok(listing)
    }
}
