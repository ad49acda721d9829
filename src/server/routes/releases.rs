//! GETs about a release: parse, look in the cache, else read on a database thread, then respond.
//! What each route reads is in `release_request`.

use std::sync::Arc;

use actix_web::http::header::{self, HeaderValue};
use actix_web::{HttpRequest, HttpResponse};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::catalog::{Release, Session};
use crate::model::{Result, VersionRef};
use crate::paging::Params;
use crate::server::caching::compress::Encoding;
use crate::server::caching::replies::{Answered, Key, ReplyCache, Target};
use crate::server::release_request::Read;
use crate::server::reply::{FOR_A_YEAR, JSON, NO_CACHE, NO_STORE, Next, Reply, SVG, header_value};
use crate::server::route_table::{Matched, Route};
use crate::server::state::State;

const FOR_A_DAY: HeaderValue = HeaderValue::from_static("public, max-age=86400, immutable");
const FOR_AN_HOUR: HeaderValue = HeaderValue::from_static("public, max-age=3600");
/// The translation status of a stable release can still change.
const FOR_FIVE_MINUTES: HeaderValue = HeaderValue::from_static("public, max-age=300");
const ESCAPED_IN_LINKS: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');

pub async fn respond(
    request: &HttpRequest,
    state: &State,
    matched: &Matched<'_>,
) -> Result<HttpResponse> {
    let version = VersionRef::parse(matched.value(0))?;
    let params = Params::from_query_string(request.query_string());
    let release_list = state.workers.catalog().release_list();
    // A missing release is the error to report, even when a parameter is wrong too.
    let read = Read::parse(matched, &params).map_err(|fault| {
        state.workers.catalog().health().and(release_list.find(&version)).err().unwrap_or(fault)
    })?;
    let (encoding, is_svg) = (Encoding::wanted_by(request), read.is_svg());
    let is_alias = version.is_alias() || read.other_version().is_some_and(VersionRef::is_alias);

    let (target, reply) = match Target::find(&release_list, &version, &read) {
        Ok(target) if state.cache.is_on() => {
            let key = target.key(read, encoding);
            let cached = state.cache.get(&key);
            state.metrics.count_cache_lookup(cached.is_some());
            match cached {
                Some(reply) => (target, reply),
                None => {
                    // Boxed, so that a hit does not carry a miss's large future.
                    Box::pin(from_database_once(state, version, key)).await?
                }
            }
        }
        _ => Box::pin(from_database(state, version, read, encoding)).await?,
    };

    let cache_control = match (is_alias, target.is_beta(), is_svg) {
        (true, ..) => NO_CACHE,
        (_, true, true) => FOR_AN_HOUR,
        (_, true, false) => NO_STORE,
        (_, false, true) => FOR_A_YEAR,
        (_, false, false) if matched.route == Route::Translations => FOR_FIVE_MINUTES,
        (_, false, false) => FOR_A_DAY,
    };
    let mut response = reply.respond(request, cache_control);
    if let Some(next) = &reply.next {
        let link =
            next_link(&state.config.path_prefix, matched.pattern, &target.release, &params, next);
        response.headers_mut().insert(header::LINK, link);
    }
    Ok(response)
}

async fn from_database_once(state: &State, version: VersionRef, key: Key) -> Answered {
    let work = from_database(state, version.clone(), key.read.clone(), key.encoding);
    // With the name too, as an alias may move before the work begins.
    state.in_flight.share(&(key, version), work).await
}

async fn from_database(
    state: &State,
    version: VersionRef,
    read: Read,
    encoding: Encoding,
) -> Answered {
    let cache = state.cache.clone();
    let produce = move |session: &Session<'_>| produce(session, &cache, &version, &read, encoding);
    let (target, key, reply) = state.workers.read(produce).await?;
    // Only now is it known that the file did not change under the read.
    state.cache.insert(key, &reply);
    Ok((target, reply))
}

/// The key is made anew from this snapshot's releases, which may be newer than those looked up.
fn produce(
    session: &Session<'_>,
    cache: &ReplyCache,
    version: &VersionRef,
    read: &Read,
    encoding: Encoding,
) -> Result<(Target, Key, Arc<Reply>)> {
    let target = Target::find(&session.release_list, version, read)?;
    let key = target.key(read.clone(), Encoding::Identity);
    let plain = match cache.get(&key) {
        Some(plain) => plain,
        None => {
            let (body, next) = key.read.run(session, &session.open(version)?)?;
            let media_type = if key.read.is_svg() { SVG } else { JSON };
            let content_hash = Some(header_value(target.release.row.content_hash.clone()));
            Arc::new(Reply {
                next,
                content_hash,
                ..Reply::new(body.into_boxed_slice().into(), media_type, &key)
            })
        }
    };
    let reply = if encoding == Encoding::Identity {
        plain
    } else {
        Arc::new(plain.encoded(encoding, cache.is_on()))
    };
    Ok((target, Key { encoding, ..key }, reply))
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
