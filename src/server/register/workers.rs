//! Runs the register's work off the server's event loop, and caches its public replies.
//!
//! It does not share the catalog's threads, so the public pages are served whatever becomes of the
//! catalog. Each kind of work has an executor of its own, so no kind can hold up another.

use std::sync::Arc;
use std::time::Duration;

use actix_web::http::header::HeaderValue;
use actix_web::web::Bytes;
use actix_web::{HttpRequest, HttpResponse};

use super::downloads::{Download, Downloads};
use crate::catalog::{Session, Workers};
use crate::model::{Code, Fault, Result};
use crate::register::{DownloadFormat, Holder, ListRequest, Public, Register};
use crate::server::caching::compress::Encoding;
use crate::server::caching::replies::SHARDS;
use crate::server::reply::{NO_CACHE, Reply};
use crate::sqlite::executor::{DATABASE_TIME, Executor, LONG_WAIT, Patience, Place};
use crate::util::byte_cache::ByteCache;
use crate::util::deadline;

const VISITORS_WAIT: Duration = Duration::from_secs(2);
const STAFF_READERS: u32 = 2;

/// Tells what else than a request's address decides its reply, such as the visitor's language.
type Variant = Box<dyn Fn(&Public<'_>) -> String + Send + Sync>;
/// Gives the body for a variant.
type Make = Box<dyn FnOnce(&Public<'_>, &str) -> Result<Vec<u8>> + Send>;

/// One for each thread of each executor, so that no work waits for a connection.
pub fn connections_for(threads: u32) -> u32 {
    threads + STAFF_READERS + 4
}

pub struct RegisterWorkers {
    register: Arc<Register>,
    catalog: Arc<Workers>,
    /// Looking up a key or a cached reply. Anyone can cause that, and it takes microseconds.
    lookups: Executor,
    visitors: Executor,
    downloads: Executor,
    staff: Executor,
    sheets: Executor,
    writer: Executor,
    cache: Arc<ByteCache<CacheKey, Reply>>,
    kept_downloads: Arc<Downloads>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct CacheKey {
    public_version: String,
    target: String,
    /// What else of the request decides the reply.
    variant: String,
    encoding: Encoding,
}

impl RegisterWorkers {
    pub fn start(
        register: Register,
        catalog: Arc<Workers>,
        threads: u32,
        cache_bytes: u64,
    ) -> std::io::Result<Self> {
        let busy = Fault::new(Code::Unavailable, "The register is too busy.")
            .hint("Try again in a second.");
        let patient: Patience = |_| Some(LONG_WAIT);
        let start =
            |name, threads, patience| Executor::start(name, threads, patience, busy.clone());
        Ok(Self {
            register: register.into(),
            catalog,
            lookups: start("lookups", 1, patient)?,
            visitors: start("visitors", threads, |_| Some(VISITORS_WAIT))?,
            downloads: start("downloads", 1, patient)?,
            staff: start("staff", STAFF_READERS, patient)?,
            sheets: start("sheets", 1, patient)?,
            writer: start("writer", 1, patient)?,
            cache: ByteCache::new(cache_bytes, SHARDS).into(),
            kept_downloads: Arc::default(),
        })
    }

    pub fn health(&self) -> Result<()> {
        self.register.health()
    }

    pub async fn holder_of(&self, key: String) -> Result<Holder> {
        self.run(&self.lookups, Some(DATABASE_TIME), move |register| register.holder_of(&key)).await
    }

    /// For a request whose key has been accepted.
    pub async fn read<T: Send + 'static>(
        &self,
        read: impl FnOnce(&Register) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        self.run(&self.staff, Some(DATABASE_TIME), read).await
    }

    /// For the staff too, who do not wait behind the catalog's public.
    pub async fn read_catalog<T: Send + 'static>(
        &self,
        read: impl Fn(&Session<'_>) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        self.catalog.read_from(Place::Front, read).await
    }

    /// A write has no time limit. It goes on to its end even if the client leaves.
    pub async fn write<T: Send + 'static>(
        &self,
        write: impl FnOnce(&Register) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        self.run(&self.writer, None, write).await
    }

    /// Reading, converting or previewing a sheet, which can take long and changes nothing.
    pub async fn prepare_sheet<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Register) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        self.run(&self.sheets, None, work).await
    }

    pub async fn download(
        &self,
        format: DownloadFormat,
        request: ListRequest,
    ) -> Result<Arc<Download>> {
        let kept = self.kept_downloads.clone();
        let current = move |public: &Public<'_>| kept.current(public, format, &request);
        self.run(&self.downloads, None, |register| register.public(current)).await
    }

    /// A public reply that depends only on its address. `make` gives its body unless it is cached.
    pub async fn public_reply(
        &self,
        request: &HttpRequest,
        media_type: HeaderValue,
        make: impl FnOnce(&Public<'_>) -> Result<Vec<u8>> + Send + 'static,
    ) -> Result<HttpResponse> {
        let reply = self.cached(
            request,
            media_type,
            Box::new(|_| String::new()),
            Box::new(|public, _| make(public)),
        );
        Ok(reply.await?.respond(request, NO_CACHE))
    }

    pub async fn cached(
        &self,
        request: &HttpRequest,
        media_type: HeaderValue,
        variant: Variant,
        make: Make,
    ) -> Result<Arc<Reply>> {
        let encoding = Encoding::wanted_by(request);
        let target = request.uri().path_and_query().map_or("", |target| target.as_str()).to_owned();
        let key_in = Arc::new(move |public: &Public<'_>| CacheKey {
            public_version: public.version().into(),
            target: target.clone(),
            variant: variant(public),
            encoding,
        });
        if self.cache.is_on() {
            let key_in = key_in.clone();
            let look_up = move |register: &Register| register.public(|public| Ok(key_in(public)));
            if let Some(reply) =
                self.cache.get(&self.run(&self.lookups, Some(DATABASE_TIME), look_up).await?)
            {
                return Ok(reply);
            }
        }
        let cache = self.cache.clone();
        let reply = move |public: &Public<'_>| {
            let key = key_in(public);
            cache.get_or_make(&key, || {
                let body = Bytes::from(make(public, &key.variant)?.into_boxed_slice());
                Ok(Reply::new(body.clone(), media_type, body).encoded(encoding, cache.is_on()))
            })
        };
        self.visit(reply).await
    }

    /// Reads for a visitor, with no cache.
    pub async fn visit<T: Send + 'static>(
        &self,
        read: impl FnOnce(&Public<'_>) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        self.run(&self.visitors, Some(DATABASE_TIME), |register| register.public(read)).await
    }

    fn run<T: Send + 'static>(
        &self,
        executor: &Executor,
        time_limit: Option<Duration>,
        work: impl FnOnce(&Register) -> Result<T> + Send + 'static,
    ) -> impl Future<Output = Result<T>> {
        let register = self.register.clone();
        let work = move || {
            deadline::set(time_limit);
            work(&register)
        };
        executor.run(Place::Back, Box::new(work))
    }
}
