//! What every request of a running server shares.

use std::num::NonZeroU32;
use std::sync::{Arc, Mutex, PoisonError};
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
use crate::catalog::mirror::MirrorStatus;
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
    /// On a server that follows an origin.
    pub mirror: Option<Arc<Mutex<MirrorStatus>>>,
    /// The mirror had no release at the start, so it is not ready before its first round has ended.
    pub is_new_mirror: bool,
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
    pub fn mirror_status(&self) -> Option<MirrorStatus> {
        Some(*self.config.mirror.as_ref()?.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// For the hot path. The extractor `Data<State>` would write to a counter that all threads share.
    pub fn of(request: &HttpRequest) -> Result<&Self> {
        let state = request.app_data::<Data<Self>>().map(Data::get_ref);
        state.ok_or_else(|| Fault::internal("the app has no state"))
    }
}
