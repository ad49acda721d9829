//! GETs about a release: look in the cache, else read on a database thread, then respond.

use std::future::{Ready, ready};
use std::hash::Hash;
use std::sync::Arc;

use actix_web::dev::Payload;
use actix_web::http::header::{self, HeaderValue};
use actix_web::web::Data;
use actix_web::{FromRequest, HttpRequest, HttpResponse};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::catalog::{Reader, Release, Session};
use crate::model::{Fault, Result, VersionRef};
use crate::paging::Params;
use crate::server::caching::compress::Encoding;
use crate::server::caching::replies::{Answered, Asked, Key, Target};
use crate::server::extract::Matched;
use crate::server::reply::{FOR_A_YEAR, JSON, NO_CACHE, NO_STORE, Next, Reply, header_value};
use crate::server::state::State;

const FOR_A_DAY: HeaderValue = HeaderValue::from_static("public, max-age=86400, immutable");
const FOR_AN_HOUR: HeaderValue = HeaderValue::from_static("public, max-age=3600");
const ESCAPED_IN_LINKS: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');

/// A body, and for a page of a list what leads to the next.
pub struct Content(pub Vec<u8>, pub Option<Next>);

impl From<Vec<u8>> for Content {
    fn from(body: Vec<u8>) -> Self {
        Self(body, None)
    }
}

type Read = Box<dyn Fn(&Reader<'_>) -> Result<Content> + Send>;

/// A GET whose path has `{version}`. Its handler parses the arguments, and calls `reply`.
pub struct ReleaseRequest {
    request: HttpRequest,
    version: VersionRef,
    pub params: Params,
    /// A second release that the reply depends on.
    pub other: Option<VersionRef>,
    pub is_svg: bool,
    /// The `Cache-Control` of JSON about a stable release.
    pub kept_if_stable: HeaderValue,
}

impl FromRequest for ReleaseRequest {
    type Error = Fault;
    type Future = Ready<Result<Self>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        let version = percent_decode_str(request.match_info().query("version")).decode_utf8_lossy();
        ready(VersionRef::parse(&version).map(|version| Self {
            request: request.clone(),
            version,
            params: Params::from_query_string(request.query_string()),
            other: None,
            is_svg: false,
            kept_if_stable: FOR_A_DAY,
        }))
    }
}

impl ReleaseRequest {
    /// The reply is cached by the release and `arguments`, so `read` must depend on nothing else.
    pub fn reply<Arguments: Hash + Send + 'static, Body: Into<Content> + 'static>(
        self,
        arguments: Result<Arguments>,
        read: fn(&Reader<'_>, &Arguments) -> Result<Body>,
    ) -> impl Future<Output = Result<HttpResponse>> {
        let pattern =
            self.request.app_data::<Data<Matched>>().map_or("", |matched| matched.pattern);
        let parsed = arguments.map(|arguments| -> (Asked, Read) {
            (
                Asked::of(pattern, &arguments),
                Box::new(move |reader| read(reader, &arguments).map(Into::into)),
            )
        });
        self.respond(pattern, parsed)
    }

    async fn respond(self, pattern: &str, parsed: Result<(Asked, Read)>) -> Result<HttpResponse> {
        let state = State::of(&self.request)?;
        let catalog = state.workers.catalog();
        let release_list = catalog.release_list();
        // A missing release is the error to report, even when a parameter is wrong too.
        let (asked, read) = parsed.map_err(|fault| {
            catalog.health().and(release_list.find(&self.version)).err().unwrap_or(fault)
        })?;
        let encoding = Encoding::wanted_by(&self.request);

        // A miss is boxed, so that a hit does not carry its large future.
        let (target, reply) = match Target::find(&release_list, &self.version, self.other.as_ref())
        {
            Ok(target) if state.cache.is_on() => {
                let key = target.key(asked, encoding);
                let cached = state.cache.get(&key);
                state.metrics.count_cache_lookup(cached.is_some());
                match cached {
                    Some(reply) => (target, reply),
                    None => {
                        let work = Box::pin(self.produce(state, key.asked.clone(), encoding, read));
                        // With the name too, as an alias may move before the work begins.
                        Box::pin(state.in_flight.share(&(key, self.version.clone()), work)).await?
                    }
                }
            }
            _ => Box::pin(self.produce(state, asked, encoding, read)).await?,
        };

        let is_alias =
            self.version.is_alias() || self.other.as_ref().is_some_and(VersionRef::is_alias);
        let cache_control = match (is_alias, target.is_beta(), self.is_svg) {
            (true, ..) => NO_CACHE,
            (_, true, true) => FOR_AN_HOUR,
            (_, true, false) => NO_STORE,
            (_, false, true) => FOR_A_YEAR,
            (_, false, false) => self.kept_if_stable,
        };
        let mut response = reply.respond(&self.request, cache_control);
        if let Some(next) = &reply.next {
            let link =
                next_link(&state.config.path_prefix, pattern, &target.release, &self.params, next);
            response.headers_mut().insert(header::LINK, link);
        }
        Ok(response)
    }

    async fn produce(
        &self,
        state: &State,
        asked: Asked,
        encoding: Encoding,
        read: Read,
    ) -> Answered {
        let cache = state.cache.clone();
        let (version, other) = (self.version.clone(), self.other.clone());
        let is_svg = self.is_svg;
        let produce = move |session: &Session<'_>| {
            // The key is made anew from this snapshot's releases, which may be newer than those looked up.
            let target = Target::find(&session.release_list, &version, other.as_ref())?;
            let key = target.key(asked.clone(), Encoding::Identity);
            let mut reply = match cache.get(&key) {
                Some(plain) => plain,
                None => {
                    let Content(body, next) = read(&session.open(&version)?)?;
                    let content_hash = Some(header_value(target.release.row.content_hash.clone()));
                    let body = body.into_boxed_slice().into();
                    let plain =
                        if is_svg { Reply::of_svg(body) } else { Reply::new(body, JSON, &key) };
                    Arc::new(Reply { next, content_hash, ..plain })
                }
            };
            if encoding != Encoding::Identity {
                reply = Arc::new(reply.encoded(encoding, cache.is_on()));
            }
            Ok((target, Key { encoding, ..key }, reply))
        };
        let (target, key, reply) = state.workers.read(produce).await?;
        // Only now is it known that the file did not change under the read.
        state.cache.insert(key, &reply);
        Ok((target, reply))
    }
}

/// The link names the release by its id, so a walk that began at an alias outlives the alias's move.
fn next_link(
    prefix: &str,
    pattern: &str,
    release: &Release,
    params: &Params,
    (moved, value): &Next,
) -> HeaderValue {
    // A list's only parameter in the path is the version.
    let (before, rest) = pattern.split_once('{').unwrap_or_default();
    let after = rest.strip_prefix("version}").unwrap_or_default();
    let mut link = String::with_capacity(192);
    link.extend(["<", prefix, before, release.id().as_str(), after, "?"]);
    for (name, value) in params.iter().filter(|(name, _)| name != moved) {
        link.extend(utf8_percent_encode(name, ESCAPED_IN_LINKS).chain(["="]));
        link.extend(utf8_percent_encode(value, ESCAPED_IN_LINKS).chain(["&"]));
    }
    // Cursors, ids and numbers need no escaping.
    link.extend([moved, "=", value, ">; rel=\"next\""]);
    header_value(link)
}
