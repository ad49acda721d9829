//! `If-Match` and `ETag`, which keep one editor from overwriting another.

use std::future::{Ready, ready};

use actix_web::dev::Payload;
use actix_web::http::header::{self, HeaderName};
use actix_web::{FromRequest, HttpRequest, HttpResponse};
use serde::Serialize;
use serde_json::Value;

use crate::model::{Fault, Result};
use crate::register::Precondition;
use crate::server::openapi::parameters;
use crate::server::reply::{header_value, success, uncached_json};

pub fn if_match() -> Value {
    parameters::header("If-Match", "The ETag of the version that you have read.")
}

impl FromRequest for Precondition {
    type Error = Fault;
    type Future = Ready<Result<Self>>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        ready(Ok(precondition_of(request)))
    }
}

/// `If-Match: *` would match a colleague's change too, so it counts as saying nothing. A proxy that
/// compresses replies marks their ETags as weak, so that mark is ignored.
fn precondition_of(request: &HttpRequest) -> Precondition {
    let tags = |name: HeaderName| {
        let lists = request.headers().get_all(name).map(|list| list.to_str().unwrap_or("?"));
        lists.flat_map(|list| list.split(',')).map(|tag| tag.trim().trim_start_matches("W/"))
    };
    let etags: Vec<_> = tags(header::IF_MATCH)
        .filter(|tag| *tag != "*")
        .map(|tag| tag.trim_matches('"').into())
        .collect();
    match etags.is_empty() {
        false => Precondition::Matches(etags),
        true if tags(header::IF_NONE_MATCH).any(|tag| tag == "*") => Precondition::Unused,
        true => Precondition::None,
    }
}

pub fn quoted(etag: &str) -> String {
    format!("\"{etag}\"")
}

/// `etag` has its quotes.
pub fn success_with_etag(reply: impl Serialize, etag: String) -> HttpResponse {
    let mut response = uncached_json(&success(reply));
    response.headers_mut().insert(header::ETAG, header_value(etag));
    response
}
