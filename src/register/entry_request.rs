//! The parameters of the staff's list.

use super::list_request::Sort;
use super::store::EntryState;
use crate::disclosure::Facet;
use crate::model::Result;
use crate::paging::{Filterable, Params, parse_facets, parse_search, refusal};
use crate::search::folded_words;

pub struct EntryRequest {
    pub(super) state: Option<EntryState>,
    pub(super) words: Vec<String>,
    pub(super) organization: Option<String>,
    pub(super) status: Option<String>,
    pub(super) locale: Option<String>,
    /// With whether it descends. Without it the list is in the order of ids.
    pub(super) sort: Option<(Sort, bool)>,
    pub(super) counts_organizations: bool,
    pub(super) cursor: Option<String>,
    pub(super) limit: usize,
}

impl EntryRequest {
    pub fn parse(params: &Params, only_drafts: bool) -> Result<Self> {
        let state = match params.get("state") {
            _ if only_drafts => Some(EntryState::Draft),
            None => None,
            Some("draft") => Some(EntryState::Draft),
            Some("published") => Some(EntryState::Published),
            Some("behind") => Some(EntryState::Behind),
            Some("due") => Some(EntryState::Due),
            Some(other) => return Err(refusal("state", other, "draft, published, behind or due")),
        };
        let status = params.get("status");
        status.map(|status| Facet::Status.operand("status", status)).transpose()?;
        Ok(Self {
            state,
            words: folded_words(&parse_search("query", params.get("query").unwrap_or_default())?),
            organization: params.get("organization").map(|name| name.trim().into()),
            status: status.map(Into::into),
            locale: params.get("locale").map(Into::into),
            sort: Sort::parse(params)?,
            counts_organizations: !parse_facets(params, &[Facet::Organization])?.is_empty(),
            cursor: params.get("cursor").map(Into::into),
            limit: params.integer("limit", 1..=200)?.unwrap_or(50) as usize,
        })
    }
}
