//! GETs about a release: parse, look in the cache, else read on a database thread, then respond.

use std::sync::Arc;

use actix_web::http::header::{self, HeaderValue};
use actix_web::{HttpRequest, HttpResponse};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::catalog::{Reader, Release, Session, Shelf};
use crate::http::cache::{Key, ReplyCache};
use crate::http::compress::Encoding;
use crate::http::reply::{FOR_A_YEAR, JSON, NO_CACHE, NO_STORE, Next, Reply, SVG, header_value};
use crate::http::route_table::{Matched, Route};
use crate::http::server::State;
use crate::http::styles::{Style, offset, v2};
use crate::model::{Fault, Outcome, VersionRef, excerpt, is_id};
use crate::query::{Fields, ListRequest, Params, View};

const FOR_A_DAY: HeaderValue = HeaderValue::from_static("public, max-age=86400, immutable");
const FOR_AN_HOUR: HeaderValue = HeaderValue::from_static("public, max-age=3600");
const ESCAPED_IN_LINKS: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');

/// A request without its spelling: equal meanings are equal values.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Read {
    List(Style, ListRequest),
    Element(String, View),
    OffsetElement(String, View),
    Icon { id: String, variant: String },
    Symbol(String),
    Categories(View),
    Manifest,
    DatachainType,
    Diff(VersionRef),
    Bundle(Option<String>),
}

impl Read {
    fn parse(matched: &Matched<'_>, params: &Params) -> Outcome<Self> {
        let (second, view) = (matched.value(1), || View::parse(params, Fields::All));
        Ok(match matched.route {
            Route::Element => Self::Element(second.into(), view()),
            Route::OffsetElement => Self::OffsetElement(second.into(), view()),
            Route::Icon => Self::Icon { id: file_id(second)?.into(), variant: "default".into() },
            Route::IconVariant => {
                Self::Icon { id: file_id(second)?.into(), variant: matched.value(2).into() }
            }
            Route::Symbol => Self::Symbol(file_id(second)?.into()),
            Route::Categories => Self::Categories(View::of_locales(params)),
            Route::Manifest => Self::Manifest,
            Route::DatachainType => Self::DatachainType,
            Route::Diff => Self::Diff(VersionRef::parse(second)?),
            Route::Bundle => Self::Bundle(params.get("cursor").map(Into::into)),
            list => {
                Style::parse(list, params).map(|(style, request)| Self::List(style, request))?
            }
        })
    }

    fn is_svg(&self) -> bool {
        matches!(self, Self::Icon { .. } | Self::Symbol(_))
    }

    fn other_version(&self) -> Option<&VersionRef> {
        if let Self::Diff(new) = self { Some(new) } else { None }
    }

    fn run(&self, session: &Session<'_>, reader: &Reader<'_>) -> Outcome<(Vec<u8>, Option<Next>)> {
        let body = match self {
            Self::List(style, request) => {
                return Ok(style.wrap(reader.version(), request, reader.list(request)?));
            }
            Self::Element(id, view) => {
                v2::of_version(reader, "element", &reader.element(id, view)?)
            }
            Self::OffsetElement(id, view) => offset::wrap_one(&reader.element(id, view)?),
            Self::Icon { id, variant } => reader.icon(id, variant)?.into(),
            Self::Symbol(id) => reader.symbol(id)?.into(),
            Self::Categories(view) => {
                v2::of_version(reader, "categories", &reader.categories(view))
            }
            Self::Manifest => v2::manifest(reader),
            Self::DatachainType => v2::datachain_type(reader),
            Self::Diff(new) => v2::diff(reader.diff(&session.open(new)?)?),
            Self::Bundle(cursor) => v2::bundle(reader.bundle(cursor.as_deref())?),
        };
        Ok((body, None))
    }
}

pub fn file_id(name: &str) -> Outcome<&str> {
    is_id(name).then_some(name).ok_or_else(|| {
        Fault::bad_request(format!("`{}` is not an id.", excerpt(name)))
            .hint("An id has only ASCII letters, digits, `_` and `-`.")
    })
}

/// The releases that a request names, on one shelf.
struct Target {
    release: Arc<Release>,
    other: Option<Arc<Release>>,
}

impl Target {
    fn find(shelf: &Shelf, version: &VersionRef, read: &Read) -> Outcome<Self> {
        let release = shelf.find(version)?.clone();
        Ok(Self {
            release,
            other: read.other_version().map(|new| shelf.find(new).cloned()).transpose()?,
        })
    }

    fn key(&self, read: Read, encoding: Encoding) -> Key {
        Key {
            stamps: (self.release.stamp, self.other.as_ref().map(|other| other.stamp)),
            read,
            encoding,
        }
    }

    fn is_beta(&self) -> bool {
        self.release.id().is_beta() || self.other.as_ref().is_some_and(|other| other.id().is_beta())
    }
}

pub async fn respond(
    request: &HttpRequest,
    state: &State,
    matched: &Matched<'_>,
) -> Outcome<HttpResponse> {
    let version = VersionRef::parse(matched.value(0))?;
    let params = Params::from_query_string(request.query_string());
    let shelf = state.workers.catalog().shelf();
    // A missing release is the error to report, even when a parameter is wrong too.
    let mut read = Read::parse(matched, &params)
        .map_err(|fault| shelf.find(&version).err().unwrap_or(fault))?;
    let (encoding, is_svg) = (Encoding::wanted_by(request), read.is_svg());
    let is_alias = version.is_alias() || read.other_version().is_some_and(VersionRef::is_alias);

    let mut cached = None;
    if state.cache.is_on()
        && let Ok(target) = Target::find(&shelf, &version, &read)
    {
        let key = target.key(read, encoding);
        cached = state.cache.get(&key).map(|reply| (target, reply));
        state.metrics.count_cache_lookup(cached.is_some());
        read = key.read;
    }
    let (target, reply) = match cached {
        Some(found) => found,
        None => {
            let cache = state.cache.clone();
            state
                .workers
                .read(move |session| produce(session, &cache, &version, read, encoding))
                .await?
        }
    };

    let cache_control = match (is_alias, target.is_beta(), is_svg) {
        (true, ..) => NO_CACHE,
        (_, true, true) => FOR_AN_HOUR,
        (_, true, false) => NO_STORE,
        (_, false, true) => FOR_A_YEAR,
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

/// The key is made anew from this snapshot's releases, which may be newer than those looked up.
fn produce(
    session: &Session<'_>,
    cache: &ReplyCache,
    version: &VersionRef,
    read: Read,
    encoding: Encoding,
) -> Outcome<(Target, Arc<Reply>)> {
    let target = Target::find(&session.shelf, version, &read)?;
    let key = target.key(read, Encoding::Identity);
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
        Arc::new(encoding.apply(&plain, cache.is_on()))
    };
    cache.insert(Key { encoding, ..key }, &reply);
    Ok((target, reply))
}

/// The link names the release by its id, so a walk that began at an alias outlives the alias's move.
fn next_link(
    prefix: &str,
    pattern: &str,
    release: &Release,
    params: &Params,
    (moved, value): &Next,
) -> HeaderValue {
    let (before, after) = pattern.split_once("{version}").unwrap_or_default();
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
