//! Pages by number, by start index, or by cursor.

use actix_web::HttpResponse;
use schemars::JsonSchema;
use serde::Serialize;

use super::common::{self, LARGEST_OFFSET, LARGEST_PAGE, numbered_next};
use crate::catalog::{HasMore, Page};
use crate::model::{Fault, Result, null_not_absent};
use crate::paging::{Cursors, ListRequest, Params, Start};
use crate::server::catalog::cached::{Content, ReleaseRequest};
use crate::server::endpoint::Endpoint;
use crate::server::openapi::parameters::{element_list, integer, size, sort, text};
use crate::server::reply::splice;

const DEFAULT_SIZE: u64 = 10;

pub fn endpoints() -> Vec<Endpoint> {
    let from_one = |name, description| integer(name, description, 1..=LARGEST_OFFSET, 1);
    let paging = vec![
        from_one("page.number", "The page, from 1. Goes with `page.size`."),
        size("page.size", DEFAULT_SIZE, LARGEST_PAGE),
        from_one("startIndex", "The first element, from 1. Goes with `count`."),
        size("count", DEFAULT_SIZE, LARGEST_PAGE),
        text("page.cursor", "Empty to start, then `meta.pagination.next`. Goes with `page.size`."),
        sort(),
    ];
    vec![
        Endpoint::new("PagesList", "GET /api/pages/{version}/elements", list)
            .summary("List elements by page number, start index or cursor")
            .parameters(element_list("query", "all", paging))
            .json_with(|schemas| schemas.with_elements::<PagesList>("data"))
            .also_statuses(&[304]),
    ]
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Way {
    Number,
    Index,
    Cursor,
}

#[derive(Serialize, JsonSchema)]
#[serde(untagged)]
enum PagesList {
    Counted { pagination: Pagination },
    ByCursor { meta: CursorMeta },
}

#[derive(Serialize, JsonSchema)]
#[serde(untagged)]
enum Pagination {
    ByNumber { page: u64, page_size: u64, total_records: u64, out_of_range: bool },
    ByIndex { start_index: u64, count: usize, total_records: u64 },
}

#[derive(Serialize, JsonSchema)]
struct CursorMeta {
    pagination: CursorPagination,
}

#[derive(Serialize, JsonSchema)]
#[schemars(transform = null_not_absent)]
struct CursorPagination {
    /// The cursor that was given.
    cursor: String,
    /// Null at the end.
    next: Option<String>,
    page_size: u64,
}

async fn list(release: ReleaseRequest) -> Result<HttpResponse> {
    let arguments = parse(&release.params);
    let reply = release.reply(arguments, |reader, (way, request)| match way {
        Way::Number => Ok(wrap_by_number(request, reader.list(request)?)),
        Way::Index => Ok(wrap_by_index(request, reader.list(request)?)),
        Way::Cursor => Ok(wrap_by_cursor(request, reader.list(request)?)),
    });
    reply.await
}

fn parse(params: &Params) -> Result<(Way, ListRequest)> {
    let way = way(params)?;
    let size = common::page_size(
        params,
        if way == Way::Index { "count" } else { "page.size" },
        DEFAULT_SIZE,
    )?;
    let before =
        |name| params.integer(name, 1..=LARGEST_OFFSET).map(|from_one| from_one.unwrap_or(1) - 1);
    let start = match way {
        Way::Number => Start::Offset(before("page.number")? * size),
        Way::Index => Start::Offset(before("startIndex")?),
        Way::Cursor => {
            params.get("page.cursor").map_or(Start::FIRST, |cursor| Start::Cursor(cursor.into()))
        }
    };
    Ok((way, common::request(params, "query", start, size)?))
}

fn way(params: &Params) -> Result<Way> {
    let given =
        |names: &[&'static str]| names.iter().copied().find(|name| params.get(name).is_some());
    let cursor = params.has("page.cursor").then_some("page.cursor");
    match (given(&["startIndex", "count"]), cursor, given(&["page.number", "page.size"])) {
        (None, None, _) => Ok(Way::Number),
        (Some(_), None, None) => Ok(Way::Index),
        (None, Some(_), None | Some("page.size")) => Ok(Way::Cursor),
        (Some(one), Some(other), _) | (Some(one), _, Some(other)) | (_, Some(one), Some(other)) => {
            Err(Fault::bad_request(format!("`{one}` and `{other}` belong to different ways to page."))
                .hint("Use page.number and page.size, or startIndex and count, or page.cursor and page.size.")
                .at(one))
        }
    }
}

fn wrap_by_number(request: &ListRequest, page: Page<HasMore>) -> Content {
    let (page_size, offset) = (request.limit as u64, common::offset_of(request));
    let (number, out_of_range) = (offset / page_size + 1, offset > 0 && offset >= page.total);
    let pagination =
        Pagination::ByNumber { page: number, page_size, total_records: page.total, out_of_range };
    let next = numbered_next(&page, "page.number", number + 1);
    Content(splice(&PagesList::Counted { pagination }, "data", &page.elements), next)
}

fn wrap_by_index(request: &ListRequest, page: Page<HasMore>) -> Content {
    let start_index = common::offset_of(request) + 1;
    let pagination =
        Pagination::ByIndex { start_index, count: page.returned, total_records: page.total };
    let next = numbered_next(&page, "startIndex", start_index + request.limit as u64);
    Content(splice(&PagesList::Counted { pagination }, "data", &page.elements), next)
}

fn wrap_by_cursor(request: &ListRequest, page: Page<Cursors>) -> Content {
    let cursor = match &request.start {
        Start::Cursor(cursor) => cursor.clone(),
        _ => String::new(),
    };
    let next = page.links.next_cursor;
    let pagination =
        CursorPagination { cursor, next: next.clone(), page_size: request.limit as u64 };
    let list = PagesList::ByCursor { meta: CursorMeta { pagination } };
    Content(splice(&list, "data", &page.elements), next.map(|next| ("page.cursor", next)))
}
