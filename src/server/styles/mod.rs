//! The paging styles. Each only renames parameters and wraps the list engine's page.
//! `v2` also wraps the replies about a release that have no pages.

pub mod after;
pub mod common;
pub mod offset;
pub mod pages;
pub mod v2;

use super::reply::Next;
use super::route_table::Route;
use crate::catalog::Reader;
use crate::model::Result;
use crate::paging::{ListRequest, Params};
use pages::Way;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Style {
    V2,
    After,
    Offset,
    Pages(Way),
}

impl Style {
    pub fn parse(route: Route, params: &Params) -> Result<(Self, ListRequest)> {
        match route {
            Route::AfterList => Ok((Self::After, after::parse(params)?)),
            Route::OffsetList => Ok((Self::Offset, offset::parse(params)?)),
            Route::PagesList => {
                pages::parse(params).map(|(way, request)| (Self::Pages(way), request))
            }
            _ => Ok((Self::V2, ListRequest::parse(params)?)),
        }
    }

    pub fn list(
        self,
        reader: &Reader<'_>,
        request: &ListRequest,
    ) -> Result<(Vec<u8>, Option<Next>)> {
        Ok(match self {
            Self::V2 => v2::list(reader.version(), reader.list(request)?),
            Self::After => after::wrap(request, reader.list(request)?),
            Self::Offset => offset::wrap(request, reader.list(request)?),
            Self::Pages(Way::Number) => pages::wrap_by_number(request, reader.list(request)?),
            Self::Pages(Way::Index) => pages::wrap_by_index(request, reader.list(request)?),
            Self::Pages(Way::Cursor) => pages::wrap_by_cursor(request, reader.list(request)?),
        })
    }
}
