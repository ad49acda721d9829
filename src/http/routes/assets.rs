//! The browser's files, compiled into the binary.

use std::sync::LazyLock;

use actix_web::http::header::{self, HeaderValue};
use actix_web::{HttpRequest, HttpResponse};
use base64::prelude::{BASE64_STANDARD, Engine};
use include_dir::{Dir, include_dir};
use sha2::{Digest, Sha256};

use crate::http::reply::{HTML, NO_CACHE, Reply, SVG, header_value};
use crate::model::{Fault, Outcome, excerpt};

static FILES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/src/web/assets");

/// A rendered disclosure is shown in a frame that inherits this policy, so the one style sheet
/// that it carries is allowed by its hash.
static POLICY: LazyLock<HeaderValue> = LazyLock::new(|| {
    let disclosure = BASE64_STANDARD.encode(Sha256::digest(crate::datachain::STYLE));
    header_value(format!(
        "default-src 'none'; script-src 'self'; style-src 'self' 'sha256-{disclosure}'; img-src 'self' data:; \
         connect-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ))
});

pub fn respond(request: &HttpRequest, name: &str) -> Outcome<HttpResponse> {
    let file = FILES
        .get_file(name)
        .ok_or_else(|| Fault::not_found(format!("There is no file `{}`.", excerpt(name))))?;
    let media_type = match name.rsplit('.').next() {
        Some("html") => HTML,
        Some("svg") => SVG,
        Some("css") => HeaderValue::from_static("text/css; charset=utf-8"),
        _ => HeaderValue::from_static("text/javascript; charset=utf-8"),
    };
    let mut response =
        Reply::new(file.contents().into(), media_type, file.contents()).respond(request, NO_CACHE);
    response.headers_mut().insert(header::CONTENT_SECURITY_POLICY, POLICY.clone());
    Ok(response)
}
