//! Fetches a release's translation status, which can change while its content hash stays the same.

use anyhow::{Result, anyhow};

use super::client::{Client, Refusal, json};
use super::listing::{Offer, StatusOffer};
use crate::catalog::Release;
use crate::formats::json_check::{Policy, UnknownKeys, check};
use crate::model::{TranslationStatus, VersionId};

/// Whether to ask for the status of a release whose content is up to date. An origin that gave
/// none is asked only once a day, so that a round with nothing to do stays one request.
pub fn may_have_changed(stored: &Release, offer: &Offer) -> bool {
    let row = &stored.row;
    match &offer.translation_status {
        StatusOffer::NoRoute => false,
        StatusOffer::Digest(digest) => *digest != row.translation_status_digest,
        StatusOffer::Unknown => {
            row.translation_status_digest.is_some() || !row.status_was_missed_today
        }
    }
}

/// `None` if the origin does not give it. The content is worth having without its status, so a
/// failure here is only a warning.
pub fn fetch(client: &Client, id: &VersionId) -> Option<TranslationStatus> {
    match client.get_optional(&format!("/schemas/{id}/translations?flag_status=all"), &understand) {
        Ok(answer) => Some(answer.content),
        Err(error) if matches!(error.downcast_ref(), Some(Refusal { status: 404 | 405, .. })) => {
            None
        }
        Err(error) => {
            log::warn!("The translation status of {id} was not copied: {error:#}");
            None
        }
    }
}

fn understand(body: &[u8]) -> Result<TranslationStatus> {
    let reply: serde_json::Value = json(body)?;
    // Every field has a default, so an error under a 200 would pass for a blank status.
    anyhow::ensure!(reply["locales"].is_array(), "the reply has no `locales`");
    let policy = Policy { unknown_keys: UnknownKeys::Keep, authored: true, ..Policy::default() };
    let (status, _) = check::<TranslationStatus>(reply, policy).typed().map_err(|flaws| {
        anyhow!(
            flaws.first().map(|it| format!("at {}: {}", it.path, it.message)).unwrap_or_default()
        )
    })?;
    Ok(status)
}
