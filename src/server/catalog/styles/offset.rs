//! `limit` and `offset`, in an envelope of `success`, `data` and `meta`.

use actix_web::HttpResponse;
use actix_web::web::Path;
use schemars::JsonSchema;
use serde::Serialize;

use super::common::{self, LARGEST_OFFSET, LARGEST_PAGE};
use crate::catalog::{HasMore, Page};
use crate::model::{Code, Fault, Result};
use crate::paging::{Fields, ListRequest, Params, Start, View};
use crate::server::catalog::cached::{Content, ReleaseRequest};
use crate::server::endpoint::Endpoint;
use crate::server::openapi::parameters::{element_list, integer, size, view};
use crate::server::openapi::schemas::Schemas;
use crate::server::reply::{json, splice};

const DEFAULT_LIMIT: u64 = 25;

pub fn endpoints() -> Vec<Endpoint> {
    let paging = vec![
        size("limit", DEFAULT_LIMIT, LARGEST_PAGE),
        integer("offset", "Elements to skip.", 0..=LARGEST_OFFSET, 0),
    ];
    let endpoints = [
        Endpoint::new("OffsetList", "GET /api/offset/{version}/elements", list)
            .summary("List elements by offset")
            .parameters(element_list("query", "all", paging))
            .json_with(|schemas| schemas.with_elements::<OffsetList>("data")),
        Endpoint::new("OffsetElement", "GET /api/offset/{version}/elements/{id}", element)
            .summary("Get one element in the offset style")
            .parameters(view("all"))
            .json_with(|schemas| schemas.with_element::<OffsetElement>("data")),
    ];
    endpoints.map(|endpoint| endpoint.failure(Schemas::of::<Failure>).also_statuses(&[304])).into()
}

#[derive(Serialize, JsonSchema)]
struct OffsetList {
    #[schemars(extend("const" = true))]
    success: bool,
    meta: OffsetMeta,
}

#[derive(Serialize, JsonSchema)]
struct OffsetMeta {
    total: u64,
    limit: usize,
    offset: u64,
}

#[derive(Serialize, JsonSchema)]
struct OffsetElement {
    #[schemars(extend("const" = true))]
    success: bool,
    meta: serde_json::Map<String, serde_json::Value>,
}

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "OffsetFailure")]
struct Failure {
    #[schemars(extend("const" = false))]
    success: bool,
    /// Always null. It is declared as an object, as generators fail on the bare type `null`.
    #[schemars(with = "Option<serde_json::Map<String, serde_json::Value>>")]
    data: (),
    error: OffsetError,
}

#[derive(Serialize, JsonSchema)]
struct OffsetError {
    /// `VALIDATION_ERROR`, or a v2 code in capitals.
    code: String,
    message: String,
}

/// The body of an error in this style.
pub fn failure(fault: Fault) -> Vec<u8> {
    let code = match fault.code {
        Code::BadRequest => "VALIDATION_ERROR".into(),
        other => serde_json::json!(other).as_str().unwrap_or_default().to_ascii_uppercase(),
    };
    let message = Fault { cause: None, ..fault }.to_string();
    json(&Failure { success: false, data: (), error: OffsetError { code, message } })
}

async fn list(release: ReleaseRequest) -> Result<HttpResponse> {
    let request = parse(&release.params);
    release.reply(request, |reader, request| Ok(wrap(request, reader.list(request)?))).await
}

async fn element(release: ReleaseRequest, path: Path<(String, String)>) -> Result<HttpResponse> {
    let arguments = Ok((path.into_inner().1, View::parse(&release.params, Fields::All)));
    let reply = release.reply(arguments, |reader, (id, view)| {
        let envelope = OffsetElement { success: true, meta: Default::default() };
        Ok(splice(&envelope, "data", &reader.element(id, view)?))
    });
    reply.await
}

fn parse(params: &Params) -> Result<ListRequest> {
    if params.get("sort").is_some() {
        return Err(Fault::bad_request("`sort` is not allowed: this style's order is fixed.")
            .hint("Leave it out, or use the pages style."));
    }
    let start = Start::Offset(params.integer("offset", 0..=LARGEST_OFFSET)?.unwrap_or(0));
    common::request(params, "query", start, common::page_size(params, "limit", DEFAULT_LIMIT)?)
}

fn wrap(request: &ListRequest, page: Page<HasMore>) -> Content {
    let (limit, offset) = (request.limit, common::offset_of(request));
    let list = OffsetList { success: true, meta: OffsetMeta { total: page.total, limit, offset } };
    Content(
        splice(&list, "data", &page.elements),
        common::numbered_next(&page, "offset", offset + limit as u64),
    )
}
