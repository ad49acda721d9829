//! Pages by number, by start index, or by cursor.

use schemars::JsonSchema;
use serde::Serialize;

use super::common::{self, LARGEST_OFFSET, numbered_next};
use crate::catalog::{HasMore, Page};
use crate::model::{Fault, Result, null_not_absent};
use crate::paging::{Cursors, ListRequest, Params, Start};
use crate::server::reply::{Next, splice};

pub const DEFAULT_SIZE: u64 = 10;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Way {
    Number,
    Index,
    Cursor,
}

#[derive(Serialize, JsonSchema)]
#[serde(untagged)]
pub enum PagesList {
    Counted { pagination: Pagination },
    ByCursor { meta: CursorMeta },
}

#[derive(Serialize, JsonSchema)]
#[serde(untagged)]
pub enum Pagination {
    ByNumber { page: u64, page_size: u64, total_records: u64, out_of_range: bool },
    ByIndex { start_index: u64, count: usize, total_records: u64 },
}

#[derive(Serialize, JsonSchema)]
pub struct CursorMeta {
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

pub fn parse(params: &Params) -> Result<(Way, ListRequest)> {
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

pub fn wrap_by_number(request: &ListRequest, page: Page<HasMore>) -> (Vec<u8>, Option<Next>) {
    let (page_size, offset) = (request.limit as u64, common::offset_of(request));
    let (number, out_of_range) = (offset / page_size + 1, offset > 0 && offset >= page.total);
    let pagination =
        Pagination::ByNumber { page: number, page_size, total_records: page.total, out_of_range };
    let next = numbered_next(&page, "page.number", number + 1);
    (splice(&PagesList::Counted { pagination }, "data", &page.elements), next)
}

pub fn wrap_by_index(request: &ListRequest, page: Page<HasMore>) -> (Vec<u8>, Option<Next>) {
    let start_index = common::offset_of(request) + 1;
    let pagination =
        Pagination::ByIndex { start_index, count: page.returned, total_records: page.total };
    let next = numbered_next(&page, "startIndex", start_index + request.limit as u64);
    (splice(&PagesList::Counted { pagination }, "data", &page.elements), next)
}

pub fn wrap_by_cursor(request: &ListRequest, page: Page<Cursors>) -> (Vec<u8>, Option<Next>) {
    let cursor = match &request.start {
        Start::Cursor(cursor) => cursor.clone(),
        _ => String::new(),
    };
    let next = page.links.next_cursor;
    let pagination =
        CursorPagination { cursor, next: next.clone(), page_size: request.limit as u64 };
    let list = PagesList::ByCursor { meta: CursorMeta { pagination } };
    (splice(&list, "data", &page.elements), next.map(|next| ("page.cursor", next)))
}
