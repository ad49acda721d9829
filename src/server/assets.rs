//! The browser app's files.

use std::sync::LazyLock;

use actix_web::http::header::{self, HeaderValue};
use actix_web::web::{Data, Path};
use actix_web::{HttpRequest, HttpResponse};

use super::endpoint::Endpoint;
use super::openapi::parameters::path;
use super::register::workers::RegisterWorkers;
use super::reply::{NO_CACHE, Reply, header_value};
use crate::model::{Fault, Result, excerpt};
use crate::web::{self, Asset};

static POLICY: LazyLock<HeaderValue> =
    LazyLock::new(|| header_value(web::content_security_policy()));

pub fn endpoints() -> Vec<Endpoint> {
    vec![
        Endpoint::new("Home", "GET /", home)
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

/// The link to the register is in the HTML, so that a crawler or a browser without scripts finds it too.
async fn home(
    request: HttpRequest,
    register: Option<Data<RegisterWorkers>>,
) -> Result<HttpResponse> {
    let mut page = find("index.html")?;
    if register.is_some() {
        page.content = web::home_with_register();
    }
    Ok(reply(&request, page))
}

async fn asset(request: HttpRequest, segments: Path<Vec<String>>) -> Result<HttpResponse> {
    respond(request, &segments.join("/"))
}

fn respond(request: HttpRequest, name: &str) -> Result<HttpResponse> {
    Ok(reply(&request, find(name)?))
}

fn find(name: &str) -> Result<Asset> {
    web::asset(name)
        .ok_or_else(|| Fault::not_found(format!("There is no file `{}`.", excerpt(name))))
}

fn reply(request: &HttpRequest, Asset { content, media_type }: Asset) -> HttpResponse {
    let reply = Reply::new(content.into(), HeaderValue::from_static(media_type), content);
    let mut response = reply.respond(request, NO_CACHE);
    response.headers_mut().insert(header::CONTENT_SECURITY_POLICY, POLICY.clone());
    response
}
