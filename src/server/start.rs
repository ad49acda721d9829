//! Starts and stops the server.

use std::io::ErrorKind;
use std::net::{TcpListener, ToSocketAddrs};
use std::path::Path;
use std::sync::{Arc, Weak};
use std::time::Duration;

use actix_web::middleware::from_fn;
use actix_web::web::Data;
use actix_web::{App, HttpServer};
use anyhow::{Result, anyhow};
use socket2::{Domain, Socket, Type};

use super::access_log::AccessLog;
use super::app::configure;
use super::caching::in_flight::InFlight;
use super::caching::replies::{ReplyCache, SHARDS};
use super::clients::Clients;
use super::metrics::Metrics;
use super::middleware::common_steps;
use super::register::workers::RegisterWorkers;
use super::state::{Config, State};
use crate::catalog::{Budget, Catalog, Suggester, Workers};
use crate::mcp::{Handler, HttpTransport};
use crate::register::Register;
use crate::search::embedding::SentenceModel;

/// A larger body is sent from where it lies, and does not grow its connection's buffer.
const LARGEST_COPIED_BODY: usize = 16 << 10;
const BACKLOG: i32 = 4096;
const HEADERS_WITHIN: Duration = Duration::from_secs(5);
const STOP_WITHIN_SECONDS: u64 = 10;

pub fn listen(address: &str) -> Result<TcpListener> {
    try_listen(address).map_err(|error| {
        let fix = match error.kind() {
            ErrorKind::AddrInUse => "Stop what uses that port, or choose another with --listen.",
            _ => "Give --listen an address of this machine and a port, such as 127.0.0.1:8080.",
        };
        anyhow!("cannot listen on {address}: {error}. {fix}")
    })
}

fn try_listen(address: &str) -> std::io::Result<TcpListener> {
    let address = address.to_socket_addrs()?.min().ok_or(ErrorKind::AddrNotAvailable)?;
    let socket = Socket::new(Domain::for_address(address), Type::STREAM, None)?;
    #[cfg(unix)]
    socket.set_reuse_address(true)?;
    // Connections inherit this, and so drop a client that has stopped reading its reply.
    #[cfg(target_os = "linux")]
    socket.set_tcp_user_timeout(Some(Duration::from_secs(30)))?;
    socket.bind(&address.into())?;
    socket.listen(BACKLOG)?;
    Ok(socket.into())
}

/// Serves until the future that `stop` gives is done, then finishes the requests in progress.
pub fn serve<Stop: Future<Output = ()> + Send + 'static>(
    listener: TcpListener,
    database: &Path,
    register: Option<Register>,
    model: Option<SentenceModel>,
    config: Config,
    stop: impl FnOnce() -> Stop,
    on_ready: impl FnOnce(Weak<Workers>),
) -> Result<()> {
    // The usual soft limit of 1,024 files would be used up by connections, leaving none for SQLite.
    if let Err(error) = rlimit::increase_nofile_limit(u64::MAX) {
        log::warn!("cannot raise the limit on open files: {error}");
    }
    let for_register = if register.is_some() { config.cache_bytes / 4 } else { 0 };
    let share = if model.is_some() { Budget::with_vectors } else { Budget::of };
    let budget = share(config.cache_bytes - for_register);
    let suggester = Suggester::start(model, budget.vectors)?;
    let catalog = Catalog::open_shared(database, config.database_threads, &budget)?;
    let workers = Arc::new(Workers::start(catalog, config.database_threads)?);
    let keep_alive = config.keep_alive;
    let start_register = |register: Register| {
        RegisterWorkers::start(
            register.published_under(&config.path_prefix),
            workers.clone(),
            config.database_threads,
            for_register,
        )
    };
    let register = register.map(start_register).transpose()?.map(Data::new);
    let state = Data::new(State {
        cache: Arc::new(ReplyCache::new(budget.replies, SHARDS)),
        in_flight: InFlight::new(),
        access_log: AccessLog::start()?,
        clients: Clients::new(config.requests_per_minute, config.trusted_proxies.clone()),
        metrics: Metrics::new(),
        mcp: HttpTransport::new(Handler::new(
            workers.clone(),
            suggester.clone(),
            &config.path_prefix,
            budget.rendered_pages,
        )),
        register,
        workers,
        suggester,
        config,
    });
    let shared = state.clone();
    let app =
        move || App::new().configure(|app| configure(app, &shared)).wrap(from_fn(common_steps));
    actix_web::rt::System::new().block_on(async {
        let server = HttpServer::new(app)
            .keep_alive(keep_alive)
            .tcp_nodelay(true)
            .h1_write_buffer_size(LARGEST_COPIED_BODY)
            .client_request_timeout(HEADERS_WITHIN)
            .shutdown_timeout(STOP_WITHIN_SECONDS)
            .shutdown_signal(stop())
            .listen(listener)?
            .run();
        if let Some(register) = state.register.clone() {
            actix_web::rt::spawn(state.suggester.warm_up(async move {
                let locales = register.read(Register::languages).await?;
                register.read_catalog(move |session| session.texts_for_model(&locales)).await
            }));
        }
        on_ready(Arc::downgrade(&state.workers));
        let served = server.await;
        state.access_log.iter().for_each(|log| log.flush());
        Ok(served?)
    })
}
