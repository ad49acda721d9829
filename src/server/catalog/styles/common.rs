//! What the three styles share.

use crate::catalog::{HasMore, Page};
use crate::model::Result;
use crate::paging::{Fields, ListRequest, Params, Selection, Start, View};
use crate::server::reply::Next;

pub const LARGEST_PAGE: u64 = 100;
/// The largest integer that every JSON reader holds exactly.
pub const LARGEST_OFFSET: u64 = (1 << 53) - 1;

/// Whole elements, and at most 100 of them.
pub fn request(params: &Params, search: &str, start: Start, limit: u64) -> Result<ListRequest> {
    Ok(ListRequest::new(
        Selection::parse(params, search)?,
        View::parse(params, Fields::All),
        start,
        limit,
    ))
}

pub fn page_size(params: &Params, name: &str, default: u64) -> Result<u64> {
    Ok(params.integer(name, 1..=LARGEST_PAGE)?.unwrap_or(default))
}

pub fn offset_of(request: &ListRequest) -> u64 {
    if let Start::Offset(offset) = request.start { offset } else { 0 }
}

/// The link onward for a style that pages by number.
pub fn numbered_next(page: &Page<HasMore>, parameter: &'static str, number: u64) -> Option<Next> {
    page.links.0.then(|| (parameter, number.to_string()))
}
