//! The browser app's files.

use std::sync::LazyLock;

use actix_web::http::header::{self, HeaderValue};
use actix_web::{HttpRequest, HttpResponse};

use crate::model::{Fault, Result, excerpt};
use crate::server::reply::{NO_CACHE, Reply, header_value};
use crate::web::{self, Asset};

static POLICY: LazyLock<HeaderValue> =
    LazyLock::new(|| header_value(web::content_security_policy()));

pub fn respond(request: &HttpRequest, name: &str) -> Result<HttpResponse> {
    let Asset { content, media_type } = web::asset(name)
        .ok_or_else(|| Fault::not_found(format!("There is no file `{}`.", excerpt(name))))?;
    let reply = Reply::new(content.into(), HeaderValue::from_static(media_type), content);
    let mut response = reply.respond(request, NO_CACHE);
    response.headers_mut().insert(header::CONTENT_SECURITY_POLICY, POLICY.clone());
    Ok(response)
}
