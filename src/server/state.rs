//! What every request of a running server shares.

use std::num::NonZeroU32;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use actix_web::HttpRequest;
use actix_web::web::Data;
use ipnet::IpNet;

use super::access_log::AccessLog;
use super::caching::in_flight::InFlight;
use super::caching::replies::{Answered, Key, ReplyCache};
use super::clients::Clients;
use super::metrics::Metrics;
use super::register::workers::RegisterWorkers;
use crate::catalog::{Suggester, Workers};
use crate::mcp::HttpTransport;
use crate::model::{Fault, Result, VersionRef};

pub struct Config {
    pub cache_bytes: u64,
    pub database_threads: u32,
    pub keep_alive: Duration,
    pub requests_per_minute: Option<NonZeroU32>,
    pub trusted_proxies: Vec<IpNet>,
    pub allowed_origins: Vec<String>,
    pub path_prefix: String,
    /// Set while a new mirror is in its first round.
    pub is_filling: Arc<AtomicBool>,
}

pub struct State {
    pub config: Config,
    pub workers: Arc<Workers>,
    pub suggester: Suggester,
    pub cache: Arc<ReplyCache>,
    pub in_flight: InFlight<(Key, VersionRef), Answered>,
    pub access_log: Option<Arc<AccessLog>>,
    pub clients: Clients,
    pub metrics: Metrics,
    pub mcp: HttpTransport,
    pub register: Option<Data<RegisterWorkers>>,
}

impl State {
    /// For the hot path. The extractor `Data<State>` would write to a counter that all threads share.
    pub fn of(request: &HttpRequest) -> Result<&Self> {
        let state = request.app_data::<Data<Self>>().map(Data::get_ref);
        state.ok_or_else(|| Fault::internal("the app has no state"))
    }
}
