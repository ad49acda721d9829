//! The paging styles. Each only renames parameters and wraps the list engine's page.

pub mod after;
pub mod common;
pub mod offset;
pub mod pages;
pub mod v2;

use super::reply::Next;
use super::route_table::Route;
use crate::catalog::Page;
use crate::model::Outcome;
use crate::query::{ListRequest, Params};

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
