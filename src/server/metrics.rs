//! Prometheus metrics. Labels are route patterns and status codes, never anyone's input.

use std::sync::OnceLock;
use std::time::Duration;

use actix_web::HttpResponse;
use actix_web::http::header::HeaderValue;
use prometheus_client::encoding::EncodeLabelSet;
use prometheus_client::metrics::counter::{ConstCounter, Counter};
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::ConstGauge;
use prometheus_client::metrics::histogram::Histogram;
use prometheus_client::registry::Registry;

use super::reply::uncached;
use crate::catalog::mirror::MirrorStatus;
use crate::model::{Fault, Result};

const SECONDS: [f64; 10] = [0.0001, 0.0005, 0.001, 0.005, 0.01, 0.05, 0.1, 0.5, 1.0, 2.5];
const MEDIA_TYPE: HeaderValue =
    HeaderValue::from_static("application/openmetrics-text; version=1.0.0; charset=utf-8");

#[derive(Clone, Debug, PartialEq, Eq, Hash, EncodeLabelSet)]
struct Answered {
    route: &'static str,
    status: u16,
}

/// The count of one route and status, and the durations of that route.
pub type Series = (Counter, Histogram);

/// What is read off the server at each scrape.
pub struct Levels {
    pub cache_bytes: usize,
    pub queue_length: usize,
    pub releases: usize,
    pub mirror: Option<MirrorStatus>,
}

pub struct Metrics {
    requests: Family<Answered, Counter>,
    durations: Family<[(&'static str, &'static str); 1], Histogram>,
    cache_hits: Counter,
    cache_misses: Counter,
}

impl Metrics {
    pub fn new() -> Self {
        let (requests, cache_hits, cache_misses) = Default::default();
        let durations = Family::<_, _>::new_with_constructor(|| Histogram::new(SECONDS));
        Self { requests, durations, cache_hits, cache_misses }
    }

    /// `matched` is the route's pattern, and where it keeps its series for a 200.
    pub fn observe(
        &self,
        matched: Option<(&'static str, &OnceLock<Series>)>,
        status: u16,
        elapsed: Duration,
    ) {
        let route = matched.map_or("unmatched", |(pattern, _)| pattern);
        let series = || {
            let count = self.requests.get_or_create(&Answered { route, status }).clone();
            (count, self.durations.get_or_create(&[("route", route)]).clone())
        };
        let (count, durations) = match matched {
            Some((_, successes)) if status == 200 => successes.get_or_init(series),
            _ => &series(),
        };
        count.inc();
        durations.observe(elapsed.as_secs_f64());
    }

    pub fn count_cache_lookup(&self, is_hit: bool) {
        if is_hit { &self.cache_hits } else { &self.cache_misses }.inc();
    }

    pub fn respond(&self, levels: &Levels) -> Result<HttpResponse> {
        let mut registry = Registry::with_prefix("dtpr");
        registry.register("http_requests", "Requests answered", self.requests.clone());
        registry.register(
            "http_request_duration_seconds",
            "Time to answer",
            self.durations.clone(),
        );
        registry.register("cache_hits", "Replies found in the cache", self.cache_hits.clone());
        registry.register(
            "cache_misses",
            "Replies not found in the cache",
            self.cache_misses.clone(),
        );
        for (name, help, value) in [
            ("cache_bytes", "Size of the cached replies and lists", levels.cache_bytes),
            ("queue_length", "Requests waiting for a database thread", levels.queue_length),
            ("releases", "Stored releases", levels.releases),
        ] {
            registry.register(name, help, ConstGauge::new(value as i64));
        }
        if let Some(mirror) = levels.mirror {
            registry.register(
                "mirror_last_success_timestamp_seconds",
                "When the last successful round ended, or 0 if none has since the start",
                ConstGauge::new(mirror.last_success.map_or(0, |time| time.as_second())),
            );
            registry.register(
                "mirror_failures",
                "Rounds that failed",
                ConstCounter::new(mirror.failures),
            );
        }
        let mut text = String::new();
        prometheus_client::encoding::text::encode(&mut text, &registry).map_err(Fault::internal)?;
        Ok(uncached(MEDIA_TYPE, text.into_bytes()))
    }
}
