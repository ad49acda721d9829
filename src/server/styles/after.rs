//! `elements:list`: pages that start after an id.

use schemars::JsonSchema;
use serde::Serialize;

use super::common;
use crate::catalog::{AfterIds, Page};
use crate::model::{Result, null_not_absent};
use crate::paging::{ListRequest, Params, Start};
use crate::server::reply::{Next, splice};

pub const DEFAULT_LIMIT: u64 = 15;

#[derive(Serialize, JsonSchema)]
pub struct AfterList {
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

pub fn parse(params: &Params) -> Result<ListRequest> {
    let start = params.get("after").map_or(Start::FIRST, |id| Start::AfterId(id.into()));
    common::request(params, "q", start, common::page_size(params, "limit", DEFAULT_LIMIT)?)
}

pub fn wrap(request: &ListRequest, page: Page<AfterIds>) -> (Vec<u8>, Option<Next>) {
    let next = page.links.next.clone().map(|id| ("after", id));
    let meta = AfterMeta {
        count: page.returned,
        limit: request.limit,
        next: page.links.next,
        prev: page.links.prev,
    };
    (splice(&AfterList { meta }, "data", &page.elements), next)
}
