//! The routes that are about no one release: health, metrics, the list of releases, and shapes.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering;

use actix_web::http::header;
use actix_web::{HttpRequest, HttpResponse};
use schemars::JsonSchema;
use serde::Serialize;

use crate::catalog::{Defaults, VersionEntry};
use crate::model::{Code, Fault, Outline, Result, listing};
use crate::release::icon::bare_outline;
use crate::server::metrics::Levels;
use crate::server::release_request::file_id;
use crate::server::reply::{FOR_A_YEAR, NO_CACHE, Reply, SVG, uncached_json};
use crate::server::state::State;
use crate::server::styles::v2::success;

#[derive(Serialize, JsonSchema)]
pub struct Health {
    service: &'static str,
    version: &'static str,
    releases: usize,
}

#[derive(Serialize, JsonSchema)]
pub struct Schemas {
    versions: Vec<VersionEntry>,
    /// Each release's digest, by its id.
    digests: BTreeMap<String, String>,
    /// The digest of each release's translation status, for those that have one.
    translation_status_digests: BTreeMap<String, String>,
    defaults: Defaults,
    /// True on a server that keeps a register, and absent on any other.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    register: bool,
}

/// Answered from memory, so it works while every database thread is busy.
pub fn health(state: &State) -> Result<HttpResponse> {
    state.workers.catalog().health()?;
    state.register.iter().try_for_each(|it| it.health())?;
    let releases = state.workers.catalog().release_list().releases.len();
    Ok(uncached_json(&success(Health {
        service: env!("CARGO_PKG_NAME"),
        version: env!("CARGO_PKG_VERSION"),
        releases,
    })))
}

pub fn readiness(state: &State) -> Result<HttpResponse> {
    let healthy = health(state)?;
    let (message, hint) = if state.config.is_filling.load(Ordering::Relaxed) {
        ("This new mirror has not ended its first round.", "Try again soon.")
    } else if state.workers.catalog().release_list().releases.is_empty() {
        ("No release is stored.", "The operator can add one with `import` or `mirror`.")
    } else {
        return Ok(healthy);
    };
    Err(Fault::new(Code::Unavailable, message).hint(hint))
}

pub fn metrics(state: &State) -> Result<HttpResponse> {
    state.metrics.respond(&Levels {
        cache_bytes: (state.cache.bytes() + state.workers.catalog().caches.list_and_word_bytes())
            as usize,
        queue_length: state.workers.waiting(),
        releases: state.workers.catalog().release_list().releases.len(),
    })
}

pub async fn schemas(state: &State) -> Result<HttpResponse> {
    let register = state.register.is_some();
    let schemas = state.workers.read(move |session| {
        let rows = || session.release_list.releases.iter().map(|release| &release.row);
        Ok(Schemas {
            versions: session.release_list.entries(),
            digests: rows().map(|row| (row.id.to_string(), row.digest.clone())).collect(),
            translation_status_digests: rows()
                .filter_map(|row| {
                    Some((row.id.to_string(), row.translation_status_digest.clone()?))
                })
                .collect(),
            defaults: session.defaults()?,
            register,
        })
    });
    let mut response = uncached_json(&success(schemas.await?));
    response.headers_mut().insert(header::CACHE_CONTROL, NO_CACHE);
    Ok(response)
}

pub fn shape(request: &HttpRequest, name: &str) -> Result<HttpResponse> {
    let name = file_id(name)?;
    let outline =
        Outline::ALL.into_iter().find(|outline| outline.name() == name).ok_or_else(|| {
            Fault::not_found(format!("There is no shape `{name}`."))
                .hint(format!("Use one of: {}.", listing(Outline::ALL.map(Outline::name))))
        })?;
    let svg = bare_outline(outline);
    Ok(Reply::new(svg.clone().into(), SVG, svg).respond(request, FOR_A_YEAR))
}
