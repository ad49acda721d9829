//! The browser app's files.

use std::sync::LazyLock;

use actix_web::http::header::{self, HeaderValue};
use actix_web::web::Path;
use actix_web::{HttpRequest, HttpResponse};

use super::endpoint::Endpoint;
use super::openapi::parameters::path;
use super::reply::{NO_CACHE, Reply, header_value};
use crate::model::{Fault, Result, excerpt};
use crate::web::{self, Asset};

static POLICY: LazyLock<HeaderValue> =
    LazyLock::new(|| header_value(web::content_security_policy()));

pub fn endpoints() -> Vec<Endpoint> {
    vec![
        Endpoint::new("Home", "GET /", async |request| respond(request, "index.html"))
            .summary("Get the catalog's web page")
            .text("text/html")
            .only_statuses(&[304, 429]),
        Endpoint::new("Docs", "GET /docs", async |request| respond(request, "docs.html"))
            .summary("Get the page for reading and trying the API")
            .text("text/html")
            .only_statuses(&[304, 429]),
        Endpoint::new("Asset", "GET /assets/{file}", asset)
            .summary("Get a script, style sheet or picture of those pages")
            .parameters([path("file", "A file's name.", "style.css")])
            .text("*/*")
            .only_statuses(&[304, 400, 404, 429]),
        Endpoint::new("AssetInFolder", "GET /assets/{folder}/{module}", asset)
            .summary("Get a file of one part of those pages")
            .parameters([
                path("folder", "A part of the web page.", "shared"),
                path("module", "The name of a file in that part.", "api.js"),
            ])
            .text("*/*")
            .only_statuses(&[304, 400, 404, 429]),
    ]
}

async fn asset(request: HttpRequest, segments: Path<Vec<String>>) -> Result<HttpResponse> {
    respond(request, &segments.join("/"))
}

fn respond(request: HttpRequest, name: &str) -> Result<HttpResponse> {
    let Asset { content, media_type } = web::asset(name)
        .ok_or_else(|| Fault::not_found(format!("There is no file `{}`.", excerpt(name))))?;
    let reply = Reply::new(content.into(), HeaderValue::from_static(media_type), content);
    let mut response = reply.respond(&request, NO_CACHE);
    response.headers_mut().insert(header::CONTENT_SECURITY_POLICY, POLICY.clone());
    Ok(response)
}
