//! The routes for the operator's own tools: health, readiness and metrics.

use std::sync::atomic::Ordering;

use actix_web::HttpResponse;
use actix_web::web::Data;
use schemars::JsonSchema;
use serde::Serialize;

use super::endpoint::Endpoint;
use super::metrics::Levels;
use super::reply::{Success, success, uncached_json};
use super::state::State;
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
    })))
}

async fn readiness(state: Data<State>) -> Result<HttpResponse> {
    let healthy = health(state.clone()).await?;
    let (message, hint) = if state.config.is_filling.load(Ordering::Relaxed) {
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
    })
}
