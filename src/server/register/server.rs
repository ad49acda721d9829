//! Runs the register's work off the server's event loop, and caches its public replies.
//!
//! It does not share the catalog's threads, so the public pages are served whatever becomes of the
//! catalog. Each kind of work waits in a lane of its own, so no kind can hold up another.

use std::sync::Arc;
use std::time::Duration;

use actix_web::HttpRequest;
use actix_web::http::header::HeaderValue;
use actix_web::web::Bytes;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::downloads::{Download, Downloads};
use crate::model::{Code, Fault, Result};
use crate::register::{DownloadFormat, Holder, Public, Register};
use crate::server::caching::compress::Encoding;
use crate::server::caching::replies::SHARDS;
use crate::server::reply::Reply;
use crate::util::byte_cache::ByteCache;
use crate::util::deadline;

const DATABASE_TIME: Duration = Duration::from_secs(2);
const SHORT_WAIT: Duration = Duration::from_secs(2);
const LONG_WAIT: Duration = Duration::from_secs(30);
const STAFF_READERS: u32 = 2;

/// One for each turn in each lane, so that no work waits for a connection.
pub fn connections_for(threads: u32) -> u32 {
    threads + STAFF_READERS + 4
}

#[derive(Clone)]
pub struct RegisterServer(Arc<Shared>);

struct Shared {
    register: Register,
    /// Looking up a key or a cached reply. Anyone can cause that, and it takes microseconds.
    lookups: Lane,
    visitors: Lane,
    downloads: Lane,
    staff: Lane,
    sheets: Lane,
    writer: Lane,
    cache: ByteCache<CacheKey, Reply>,
    kept_downloads: Downloads,
}

struct Lane {
    turns: Arc<Semaphore>,
    longest_wait: Duration,
    time_limit: Option<Duration>,
}

impl Lane {
    fn new(turns: u32, longest_wait: Duration, time_limit: Option<Duration>) -> Self {
        Self { turns: Semaphore::new(turns as usize).into(), longest_wait, time_limit }
    }

    async fn turn(&self) -> Result<OwnedSemaphorePermit> {
        let turn =
            tokio::time::timeout(self.longest_wait, self.turns.clone().acquire_owned()).await;
        turn.ok().and_then(Result::ok).ok_or_else(|| {
            Fault::new(Code::Unavailable, "The register is too busy.")
                .hint("Try again in a second.")
        })
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct CacheKey {
    public_version: String,
    target: String,
    /// What else of the request decides the reply.
    variant: String,
    encoding: Encoding,
}

impl RegisterServer {
    pub fn new(register: Register, threads: u32, cache_bytes: u64) -> Self {
        Self(Arc::new(Shared {
            register,
            lookups: Lane::new(1, LONG_WAIT, Some(DATABASE_TIME)),
            visitors: Lane::new(threads, SHORT_WAIT, Some(DATABASE_TIME)),
            downloads: Lane::new(1, LONG_WAIT, None),
            staff: Lane::new(STAFF_READERS, LONG_WAIT, Some(DATABASE_TIME)),
            sheets: Lane::new(1, LONG_WAIT, None),
            writer: Lane::new(1, LONG_WAIT, None),
            cache: ByteCache::new(cache_bytes, SHARDS),
            kept_downloads: Downloads::default(),
        }))
    }

    pub fn health(&self) -> Result<()> {
        self.0.register.health()
    }

    pub async fn holder_of(&self, key: String) -> Result<Holder> {
        self.run(&self.0.lookups, move |register| register.holder_of(&key)).await
    }

    /// For a request whose key has been accepted.
    pub async fn read<T: Send + 'static>(
        &self,
        read: impl FnOnce(&Register) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        self.run(&self.0.staff, read).await
    }

    /// A write has no time limit. It goes on to its end even if the client leaves.
    pub async fn write<T: Send + 'static>(
        &self,
        write: impl FnOnce(&Register) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        self.run(&self.0.writer, write).await
    }

    /// Reading, converting or previewing a sheet, which can take long and changes nothing.
    pub async fn prepare_sheet<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Register) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        self.run(&self.0.sheets, work).await
    }

    pub async fn download(&self, format: DownloadFormat, prefix: String) -> Result<Arc<Download>> {
        let shared = self.0.clone();
        let current =
            move |public: &Public<'_>| shared.kept_downloads.current(public, format, &prefix);
        self.run(&self.0.downloads, |register| register.public(current)).await
    }

    /// A public reply, which `make` gives unless it is cached. `variant` tells what else than the
    /// request's address decides it, and `make` is given that.
    pub async fn public_reply(
        &self,
        request: &HttpRequest,
        media_type: HeaderValue,
        variant: impl Fn(&Public<'_>) -> String + Send + Sync + 'static,
        make: impl FnOnce(&Public<'_>, &str) -> Result<Vec<u8>> + Send + 'static,
    ) -> Result<Arc<Reply>> {
        let encoding = Encoding::wanted_by(request);
        let target = request.uri().path_and_query().map_or("", |it| it.as_str()).to_owned();
        let key_in = Arc::new(move |public: &Public<'_>| CacheKey {
            public_version: public.version().into(),
            target: target.clone(),
            variant: variant(public),
            encoding,
        });
        if self.0.cache.is_on() {
            let key_in = key_in.clone();
            let look_up = move |register: &Register| register.public(|public| Ok(key_in(public)));
            if let Some(reply) = self.0.cache.get(&self.run(&self.0.lookups, look_up).await?) {
                return Ok(reply);
            }
        }
        let shared = self.0.clone();
        let reply = move |public: &Public<'_>| {
            let key = key_in(public);
            shared.cache.get_or_make(&key, || {
                let body = Bytes::from(make(public, &key.variant)?.into_boxed_slice());
                Ok(Reply::new(body.clone(), media_type, body)
                    .encoded(encoding, shared.cache.is_on()))
            })
        };
        self.visit(reply).await
    }

    /// Reads for a visitor, with no cache.
    pub async fn visit<T: Send + 'static>(
        &self,
        read: impl FnOnce(&Public<'_>) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        self.run(&self.0.visitors, |register| register.public(read)).await
    }

    async fn run<T: Send + 'static>(
        &self,
        lane: &Lane,
        work: impl FnOnce(&Register) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let (turn, time_limit, shared) = (lane.turn().await?, lane.time_limit, self.0.clone());
        let done = tokio::task::spawn_blocking(move || {
            let _turn = turn;
            deadline::set(time_limit);
            work(&shared.register)
        });
        done.await.map_err(Fault::internal)?
    }
}
