//! `If-Match` and `ETag`, which keep one editor from overwriting another.

use actix_web::http::header::{self, HeaderName};
use actix_web::{HttpRequest, HttpResponse};
use serde::Serialize;

use crate::register::Precondition;
use crate::server::reply::{header_value, uncached_json};
use crate::server::styles::v2::success;

/// `If-Match: *` would match a colleague's change too, so it counts as saying nothing. A proxy that
/// compresses replies marks their ETags as weak, so that mark is ignored.
pub fn precondition_of(request: &HttpRequest) -> Precondition {
    let tags = |name: HeaderName| {
        let lists = request.headers().get_all(name).map(|it| it.to_str().unwrap_or("?"));
        lists.flat_map(|it| it.split(',')).map(|it| it.trim().trim_start_matches("W/"))
    };
    let etags: Vec<_> = tags(header::IF_MATCH)
        .filter(|it| *it != "*")
        .map(|it| it.trim_matches('"').into())
        .collect();
    match etags.is_empty() {
        false => Precondition::Matches(etags),
        true if tags(header::IF_NONE_MATCH).any(|it| it == "*") => Precondition::Unused,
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
