//! Pages by number, by start index, or by cursor.

use schemars::JsonSchema;
use serde::Serialize;

use super::common::{self, LARGEST_OFFSET, numbered_next};
use crate::catalog::Page;
use crate::http::reply::{Next, splice};
use crate::model::{Fault, Outcome};
use crate::query::{ListRequest, Params, Start};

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
struct CursorPagination {
    /// The cursor that was given.
    cursor: String,
    /// Null at the end.
    next: Option<String>,
    page_size: u64,
}

pub fn parse(params: &Params) -> Outcome<(Way, ListRequest)> {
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

fn way(params: &Params) -> Outcome<Way> {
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

pub fn wrap(way: Way, request: &ListRequest, page: Page) -> (Vec<u8>, Option<Next>) {
    let (page_size, offset, total_records) =
        (request.limit as u64, common::offset_of(request), page.total);
    let (list, next) = match way {
        Way::Number => {
            let (number, out_of_range) =
                (offset / page_size + 1, offset > 0 && offset >= total_records);
            let pagination =
                Pagination::ByNumber { page: number, page_size, total_records, out_of_range };
            (PagesList::Counted { pagination }, numbered_next(&page, "page.number", number + 1))
        }
        Way::Index => {
            let pagination = Pagination::ByIndex {
                start_index: offset + 1,
                count: page.returned,
                total_records,
            };
            (
                PagesList::Counted { pagination },
                numbered_next(&page, "startIndex", offset + 1 + page_size),
            )
        }
        Way::Cursor => {
            let cursor = if let Start::Cursor(cursor) = &request.start {
                cursor.clone()
            } else {
                String::new()
            };
            let pagination =
                CursorPagination { cursor, next: page.meta.next_cursor.clone(), page_size };
            (
                PagesList::ByCursor { meta: CursorMeta { pagination } },
                page.meta.next_cursor.map(|next| ("page.cursor", next)),
            )
        }
    };
    (splice(&list, "data", &page.elements), next)
}
