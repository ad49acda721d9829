//! The paging styles. Each only renames parameters and wraps the list engine's page.

pub mod after;
pub mod offset;
pub mod pages;
pub mod v2;

use super::reply::Next;
use super::route_table::Route;
use crate::catalog::Page;
use crate::model::Outcome;
use crate::query::{Fields, ListRequest, Params, Selection, Start, View};

pub const LARGEST_PAGE: u64 = 100;
/// The largest integer that every JSON reader holds exactly.
pub const LARGEST_OFFSET: u64 = (1 << 53) - 1;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Style {
    V2,
    After,
    Offset,
    Pages(pages::Way),
}

impl Style {
    pub fn parse(route: Route, params: &Params) -> Outcome<(Self, ListRequest)> {
        match route {
            Route::AfterList => Ok((Self::After, after::parse(params)?)),
            Route::OffsetList => Ok((Self::Offset, offset::parse(params)?)),
            Route::PagesList => {
                pages::parse(params).map(|(way, request)| (Self::Pages(way), request))
            }
            _ => Ok((Self::V2, ListRequest::parse(params)?)),
        }
    }

    pub fn wrap(self, version: &str, request: &ListRequest, page: Page) -> (Vec<u8>, Option<Next>) {
        match self {
            Self::V2 => v2::list(version, page),
            Self::After => after::wrap(request, page),
            Self::Offset => offset::wrap(request, page),
            Self::Pages(way) => pages::wrap(way, request, page),
        }
    }
}

/// What the three added styles share: whole elements, and at most 100 of them.
fn request(params: &Params, search: &str, start: Start, limit: u64) -> Outcome<ListRequest> {
    Ok(ListRequest::new(
        Selection::parse(params, search)?,
        View::parse(params, Fields::All),
        start,
        limit,
    ))
}

fn page_size(params: &Params, name: &str, default: u64) -> Outcome<u64> {
    Ok(params.integer(name, 1..=LARGEST_PAGE)?.unwrap_or(default))
}

fn offset_of(request: &ListRequest) -> u64 {
    if let Start::Offset(offset) = request.start { offset } else { 0 }
}

/// The link onward for a style that pages by number.
fn numbered_next(page: &Page, parameter: &'static str, number: u64) -> Option<Next> {
    page.next_after.is_some().then(|| (parameter, number.to_string()))
}
