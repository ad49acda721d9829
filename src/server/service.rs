//! The routes for the operator's own tools: health, readiness and metrics.

use actix_web::HttpResponse;
use actix_web::web::Data;
use schemars::JsonSchema;
use serde::Serialize;

use super::endpoint::Endpoint;
use super::metrics::Levels;
use super::reply::{Success, success, uncached_json};
use super::state::State;
use crate::catalog::mirror::MirrorError;
use crate::model::{Code, Fault, Result};

pub fn endpoints() -> Vec<Endpoint> {
    let endpoints = [
        Endpoint::new("Health", "GET /healthz", health)
            .summary("Tell whether the server is up and can read its data")
            .json::<Success<Health>>()
            .only_statuses(&[503]),
        Endpoint::new("Ready", "GET /readyz", readiness)
            .summary("Tell whether the server has its releases, and should get requests")
            .json::<Success<Health>>()
            .only_statuses(&[503]),
        Endpoint::new("Metrics", "GET /metrics", metrics)
            .summary("Get Prometheus metrics")
            .text("application/openmetrics-text")
            .only_statuses(&[]),
    ];
    endpoints.map(Endpoint::probe).into()
}

#[derive(Serialize, JsonSchema)]
struct Health {
    service: &'static str,
    version: &'static str,
    releases: usize,
    /// Only on a server that follows an origin.
    #[serde(skip_serializing_if = "Option::is_none")]
    mirror: Option<MirrorHealth>,
}

#[derive(Serialize, JsonSchema)]
struct MirrorHealth {
    /// When the last successful round ended. Null if there was none since the server started.
    last_success: Option<String>,
    /// Why the latest round failed. Null if it succeeded.
    last_error: Option<MirrorError>,
}

/// Answered from memory, so it works while every database thread is busy.
async fn health(state: Data<State>) -> Result<HttpResponse> {
    state.workers.catalog().health()?;
    state.register.iter().try_for_each(|register| register.health())?;
    let releases = state.workers.catalog().release_list().releases.len();
    Ok(uncached_json(&success(Health {
        service: env!("CARGO_PKG_NAME"),
        version: env!("CARGO_PKG_VERSION"),
        releases,
        mirror: state.mirror_status().map(|status| MirrorHealth {
            last_success: status.last_success.map(|time| format!("{time:.3}")),
            last_error: status.last_error,
        }),
    })))
}

async fn readiness(state: Data<State>) -> Result<HttpResponse> {
    let healthy = health(state.clone()).await?;
    let is_in_first_round = state
        .mirror_status()
        .is_some_and(|status| status.last_success.is_none() && status.failures == 0);
    let (message, hint) = if state.config.is_new_mirror && is_in_first_round {
        ("This new mirror has not ended its first round.", "Try again soon.")
    } else if state.workers.catalog().release_list().releases.is_empty() {
        ("No release is stored.", "The operator can add one with `import` or `mirror`.")
    } else {
        return Ok(healthy);
    };
    Err(Fault::new(Code::Unavailable, message).hint(hint))
}

async fn metrics(state: Data<State>) -> Result<HttpResponse> {
    state.metrics.respond(&Levels {
        cache_bytes: (state.cache.bytes() + state.workers.catalog().caches.list_and_word_bytes())
            as usize,
        queue_length: state.workers.waiting(),
        releases: state.workers.catalog().release_list().releases.len(),
        mirror: state.mirror_status(),
    })
}
