//! `elements:list`: pages that start after an id.

use actix_web::HttpResponse;
use schemars::JsonSchema;
use serde::Serialize;

use super::common::{self, LARGEST_PAGE};
use crate::catalog::{AfterIds, Page};
use crate::model::{Result, null_not_absent};
use crate::paging::{ListRequest, Params, Start};
use crate::server::catalog::cached::{Content, ReleaseRequest};
use crate::server::endpoint::Endpoint;
use crate::server::openapi::parameters::{element_list, size, sort, text};
use crate::server::reply::splice;

const DEFAULT_LIMIT: u64 = 15;

pub fn endpoints() -> Vec<Endpoint> {
    let paging = vec![
        size("limit", DEFAULT_LIMIT, LARGEST_PAGE),
        text("after", "The id that the page starts just past."),
        sort(),
    ];
    vec![
        Endpoint::new("AfterList", "GET /api/list/{version}/elements:list", list)
            .summary("List elements after an id")
            .parameters(element_list("q", "all", paging))
            .json_with(|schemas| schemas.with_elements::<AfterList>("data"))
            .also_statuses(&[304]),
    ]
}

#[derive(Serialize, JsonSchema)]
struct AfterList {
    meta: AfterMeta,
}

#[derive(Serialize, JsonSchema)]
#[schemars(transform = null_not_absent)]
struct AfterMeta {
    /// How many came.
    count: usize,
    limit: usize,
    /// The `after` of the next page. Null on the last.
    next: Option<String>,
    /// The `after` of the page before: empty if that is the first, and null on the first.
    prev: Option<String>,
}

async fn list(release: ReleaseRequest) -> Result<HttpResponse> {
    let request = parse(&release.params);
    release.reply(request, |reader, request| Ok(wrap(request, reader.list(request)?))).await
}

fn parse(params: &Params) -> Result<ListRequest> {
    let start = params.get("after").map_or(Start::FIRST, |id| Start::AfterId(id.into()));
    common::request(params, "q", start, common::page_size(params, "limit", DEFAULT_LIMIT)?)
}

fn wrap(request: &ListRequest, page: Page<AfterIds>) -> Content {
    let next = page.links.next.clone().map(|id| ("after", id));
    let meta = AfterMeta {
        count: page.returned,
        limit: request.limit,
        next: page.links.next,
        prev: page.links.prev,
    };
    Content(splice(&AfterList { meta }, "data", &page.elements), next)
}
