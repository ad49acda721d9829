//! A finished reply, and its conditional and caching headers.

use std::hash::{DefaultHasher, Hash, Hasher};

use actix_web::body::BoxBody;
use actix_web::http::StatusCode;
use actix_web::http::header::{self, HeaderName, HeaderValue};
use actix_web::web::Bytes;
use actix_web::{HttpRequest, HttpResponse};
use schemars::JsonSchema;
use serde::Serialize;
use sha2::{Digest, Sha256};

use super::caching::compress::Encoding;
use crate::model::{Code, Fault, Result};
use crate::util::hex::hex;

pub const CONTENT_HASH: HeaderName = HeaderName::from_static("dtpr-content-hash");
pub const NO_STORE: HeaderValue = HeaderValue::from_static("no-store");
pub const NO_CACHE: HeaderValue = HeaderValue::from_static("no-cache");
pub const JSON: HeaderValue = HeaderValue::from_static("application/json");
pub const SVG: HeaderValue = HeaderValue::from_static("image/svg+xml; charset=utf-8");
pub const HTML: HeaderValue = HeaderValue::from_static("text/html; charset=utf-8");
pub const FOR_A_YEAR: HeaderValue = HeaderValue::from_static("public, max-age=31536000, immutable");

/// For SVG and rendered pages: their own styles and pictures, and nothing that runs or loads.
pub const INERT: HeaderValue =
    HeaderValue::from_static("default-src 'none'; style-src 'unsafe-inline'; img-src data:");
const BY_ENCODING: HeaderValue = HeaderValue::from_static("Accept-Encoding");

/// The parameter that leads to the next page, and its value.
pub type Next = (&'static str, String);

/// `"ok": true`, beside the fields of `T`.
#[derive(Serialize, JsonSchema)]
pub struct Success<T> {
    #[schemars(extend("const" = true))]
    ok: bool,
    #[serde(flatten)]
    rest: T,
}

pub fn success<T>(rest: T) -> Success<T> {
    Success { ok: true, rest }
}

#[derive(Clone)]
pub struct Reply {
    pub body: Bytes,
    pub media_type: HeaderValue,
    pub encoding: Encoding,
    pub etag: HeaderValue,
    pub content_hash: Option<HeaderValue>,
    pub next: Option<Next>,
}

impl Reply {
    /// `identity` is whatever decides the body. It gives the ETag, without reading the body.
    pub fn new(body: Bytes, media_type: HeaderValue, identity: impl Hash) -> Self {
        let mut hasher = DefaultHasher::new();
        identity.hash(&mut hasher);
        let etag = header_value(format!("W/\"{:016x}\"", hasher.finish()));
        Self {
            body,
            media_type,
            encoding: Encoding::Identity,
            etag,
            content_hash: None,
            next: None,
        }
    }

    /// The ETag depends only on the bytes, so a client keeps its icons when other parts of a release change.
    pub fn of_svg(body: Bytes) -> Self {
        let etag = header_value(format!("W/\"{}\"", hex(&Sha256::digest(&body)[..8])));
        Self { etag, ..Self::new(body, SVG, ()) }
    }

    pub fn encoded(&self, encoding: Encoding, is_kept: bool) -> Self {
        match encoding.compress(&self.body, is_kept) {
            Some(body) => Self { body: Bytes::copy_from_slice(&body), encoding, ..self.clone() },
            None => self.clone(),
        }
    }

    pub fn respond(&self, request: &HttpRequest, cache_control: HeaderValue) -> HttpResponse {
        let is_fresh = self.is_known_to(request);
        let mut response = if is_fresh {
            HttpResponse::new(StatusCode::NOT_MODIFIED)
        } else {
            HttpResponse::with_body(StatusCode::OK, BoxBody::new(self.body.clone()))
        };
        let headers = response.headers_mut();
        headers.insert(header::CACHE_CONTROL, cache_control);
        headers.insert(header::ETAG, self.etag.clone());
        headers.insert(header::VARY, BY_ENCODING);
        if let Some(hash) = &self.content_hash {
            headers.insert(CONTENT_HASH, hash.clone());
        }
        if !is_fresh {
            headers.insert(header::CONTENT_TYPE, self.media_type.clone());
            if let Some(name) = self.encoding.name() {
                headers.insert(header::CONTENT_ENCODING, HeaderValue::from_static(name));
            }
            if self.media_type == SVG {
                headers.insert(header::CONTENT_SECURITY_POLICY, INERT);
            }
        }
        response
    }

    fn is_known_to(&self, request: &HttpRequest) -> bool {
        let ours = self.etag.as_bytes().strip_prefix(b"W/");
        let lists =
            request.headers().get_all(header::IF_NONE_MATCH).filter_map(|list| list.to_str().ok());
        let mut tags = lists.flat_map(|list| list.split(',')).map(str::trim);
        tags.any(|tag| tag == "*" || Some(tag.trim_start_matches("W/").as_bytes()) == ours)
    }
}

/// Text that cannot be a header gives an empty one. Import refuses such a content hash.
pub fn header_value(text: String) -> HeaderValue {
    HeaderValue::from_maybe_shared(Bytes::from(text)).unwrap_or(HeaderValue::from_static(""))
}

/// Our reply types have only string keys, so serializing them cannot fail.
pub fn json(value: &impl Serialize) -> Vec<u8> {
    serde_json::to_vec(value).unwrap_or_default()
}

/// An envelope with one more key, whose value is JSON already.
pub fn splice(envelope: &impl Serialize, key: &str, content: &[u8]) -> Vec<u8> {
    let envelope = json(envelope);
    [&envelope[..envelope.len().saturating_sub(1)], b",\"", key.as_bytes(), b"\":", content, b"}"]
        .concat()
}

/// The last guard on the reply to a POST, whose size depends on what was sent.
pub fn bounded(body: Vec<u8>) -> Result<Vec<u8>> {
    if body.len() <= 16 << 20 {
        Ok(body)
    } else {
        Err(Fault::new(Code::PayloadTooLarge, "The reply would be over the limit of 16 MiB.")
            .hint("Send a smaller disclosure."))
    }
}

pub fn uncached(media_type: HeaderValue, body: Vec<u8>) -> HttpResponse {
    HttpResponse::Ok()
        .content_type(media_type)
        .insert_header((header::CACHE_CONTROL, NO_STORE))
        .body(body)
}

pub fn uncached_json(value: &impl Serialize) -> HttpResponse {
    uncached(JSON, json(value))
}
