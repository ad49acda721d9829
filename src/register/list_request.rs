//! The parameters of the public list of disclosures.

use crate::disclosure::Facet;
use crate::model::Result;
use crate::paging::{Fields, Filter, Params, View, parse_facets, parse_search, refusal};

pub const DEFAULT_FIELDS: [&str; 9] = [
    "id",
    "name",
    "title",
    "description",
    "organizations",
    "personal_data",
    "status",
    "created_at",
    "updated_at",
];

#[derive(Clone, Copy)]
pub enum Sort {
    Title,
    UpdatedAt,
}

impl Sort {
    /// With whether it descends.
    pub fn parse(params: &Params) -> Result<Option<(Self, bool)>> {
        let sort = |text: &str| match text.strip_prefix(['-', '+']).unwrap_or(text) {
            "title" => Ok((Self::Title, text.starts_with('-'))),
            "updated_at" => Ok((Self::UpdatedAt, text.starts_with('-'))),
            _ => {
                Err(refusal("sort", text, "title or updated_at, with `-` before it for descending"))
            }
        };
        params.get("sort").map(sort).transpose()
    }
}

#[derive(Clone)]
pub struct ListRequest {
    pub(super) search: Option<String>,
    pub(super) place: Option<String>,
    pub(super) filters: Vec<Filter<Facet>>,
    pub(super) locale: Option<String>,
    /// With whether it descends. Without it a search goes by relevance, and any other list by title.
    pub(super) sort: Option<(Sort, bool)>,
    pub(super) cursor: Option<String>,
    pub(super) limit: usize,
    pub(super) facets: Vec<Facet>,
    /// That takes longer the further the page is from the first, so the API does without.
    pub(super) counts_earlier: bool,
    pub(super) view: View,
}

impl ListRequest {
    pub fn parse(params: &Params) -> Result<Self> {
        Ok(Self {
            search: params.get("query").map(|text| parse_search("query", text)).transpose()?,
            place: params.get("place").map(|text| parse_search("place", text)).transpose()?,
            filters: Filter::parse_all(params)?,
            locale: params.get("locale").map(Into::into),
            sort: Sort::parse(params)?,
            cursor: params.get("cursor").map(Into::into),
            limit: params.integer("limit", 1..=200)?.unwrap_or(50) as usize,
            facets: parse_facets(params, &Facet::ALL)?,
            counts_earlier: false,
            view: View::parse(params, Fields::Named(DEFAULT_FIELDS.map(Into::into).into())),
        })
    }
}
