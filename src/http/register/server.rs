//! Runs the register's work off the server's event loop, and caches its public replies.
//!
//! It does not share the catalog's threads, so the public pages are served whatever becomes of the
//! catalog. Writers wait in a line of their own, so a long write holds up no reader.

use std::sync::Arc;
use std::time::Duration;

use actix_web::HttpRequest;
use actix_web::http::header::HeaderValue;
use actix_web::web::Bytes;
use tokio::sync::Semaphore;

use crate::byte_cache::ByteCache;
use crate::deadline;
use crate::http::caching::compress::Encoding;
use crate::http::caching::replies::SHARDS;
use crate::http::reply::Reply;
use crate::model::{Code, Fault, Outcome};
use crate::register::{Public, Register};

const DATABASE_TIME: Duration = Duration::from_secs(2);
const LONGEST_WAIT_TO_READ: Duration = Duration::from_secs(2);
const LONGEST_WAIT_TO_WRITE: Duration = Duration::from_secs(30);

/// One for each reader, and one for the writer.
pub fn connections_for(threads: u32) -> u32 {
    threads + 1
}

#[derive(Clone)]
pub struct RegisterServer(Arc<Shared>);

struct Shared {
    register: Register,
    readers: Arc<Semaphore>,
    writer: Arc<Semaphore>,
    cache: ByteCache<CacheKey, Reply>,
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
        let (readers, writer) = (Semaphore::new(threads as usize).into(), Semaphore::new(1).into());
        Self(Arc::new(Shared {
            register,
            readers,
            writer,
            cache: ByteCache::new(cache_bytes, SHARDS),
        }))
    }

    pub fn health(&self) -> Outcome<()> {
        self.0.register.health()
    }

    pub async fn read<T: Send + 'static>(
        &self,
        read: impl FnOnce(&Register) -> Outcome<T> + Send + 'static,
    ) -> Outcome<T> {
        self.run(&self.0.readers, LONGEST_WAIT_TO_READ, Some(DATABASE_TIME), read).await
    }

    /// A write has no time limit. It goes on to its end even if the client leaves.
    pub async fn write<T: Send + 'static>(
        &self,
        write: impl FnOnce(&Register) -> Outcome<T> + Send + 'static,
    ) -> Outcome<T> {
        self.run(&self.0.writer, LONGEST_WAIT_TO_WRITE, None, write).await
    }

    /// A public reply, which `make` gives unless it is cached. `variant` tells what else than the
    /// request's address decides it, and `make` is given that.
    pub async fn public_reply(
        &self,
        request: &HttpRequest,
        media_type: HeaderValue,
        variant: impl FnOnce(&Public<'_>) -> String + Send + 'static,
        make: impl FnOnce(&Public<'_>, &str) -> Outcome<Vec<u8>> + Send + 'static,
    ) -> Outcome<Arc<Reply>> {
        let (shared, encoding) = (self.0.clone(), Encoding::wanted_by(request));
        let target = request.uri().path_and_query().map_or("", |it| it.as_str()).to_owned();
        let reply = move |public: &Public<'_>| {
            let key = CacheKey {
                public_version: public.version().into(),
                target,
                variant: variant(public),
                encoding,
            };
            shared.cache.get_or_make(&key, || {
                let body = Bytes::from(make(public, &key.variant)?.into_boxed_slice());
                Ok(Reply::new(body.clone(), media_type, body)
                    .encoded(encoding, shared.cache.is_on()))
            })
        };
        self.read(move |register| register.public(reply)).await
    }

    async fn run<T: Send + 'static>(
        &self,
        line: &Arc<Semaphore>,
        longest_wait: Duration,
        time_limit: Option<Duration>,
        work: impl FnOnce(&Register) -> Outcome<T> + Send + 'static,
    ) -> Outcome<T> {
        let Ok(Ok(turn)) = tokio::time::timeout(longest_wait, line.clone().acquire_owned()).await
        else {
            return Err(Fault::new(Code::Unavailable, "The register is too busy.")
                .hint("Try again in a second."));
        };
        let shared = self.0.clone();
        let done = tokio::task::spawn_blocking(move || {
            let _turn = turn;
            deadline::set(time_limit);
            work(&shared.register)
        });
        done.await.map_err(Fault::internal)?
    }
}
