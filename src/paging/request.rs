//! The typed list request that every surface builds. Equal meanings give equal values, so a
//! request is also a cache key.

use icu_normalizer::ComposingNormalizerBorrowed;

use super::filter::{Field, Filter, Filterable};
use super::params::Params;
use crate::model::{Fault, Locale, Result, resolve_locale};
use crate::search::count_words;

pub const LONGEST_SEARCH: usize = 512;
const MOST_WORDS: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ListRequest {
    pub selection: Selection,
    pub view: View,
    pub start: Start,
    pub limit: usize,
    pub facets: Vec<Field>,
    pub highlight: bool,
}

impl ListRequest {
    pub fn new(selection: Selection, view: View, start: Start, limit: u64) -> Self {
        Self { selection, view, start, limit: limit as usize, facets: Vec::new(), highlight: false }
    }

    /// The parameters of the DTPR v2 list, which REST, MCP and the command line share.
    pub fn parse(params: &Params) -> Result<Self> {
        let start = params.get("cursor").map_or(Start::FIRST, |text| Start::Cursor(text.into()));
        let limit = params.integer("limit", 1..=200)?.unwrap_or(50);
        let view = View::parse(params, Fields::Summary);
        Ok(Self {
            facets: parse_facets(params, Field::COUNTABLE)?,
            highlight: params.flag("highlight")?,
            ..Self::new(Selection::parse(params, "query")?, view, start, limit)
        })
    }
}

pub fn parse_facets<F: Filterable>(params: &Params, known: &[F]) -> Result<Vec<F>> {
    let facets = params.list("facets").map(|name| F::parse(name, known, "facets"));
    let mut facets = facets.collect::<Result<Vec<_>>>()?;
    facets.sort();
    facets.dedup();
    Ok(facets)
}

/// Where a page begins.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Start {
    Offset(u64),
    Cursor(String),
    AfterId(String),
}

impl Start {
    pub const FIRST: Self = Self::Offset(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SortKey {
    pub field: Field,
    pub descending: bool,
}

impl SortKey {
    pub const NATURAL: Self = Self { field: Field::Position, descending: false };
}

/// Which elements, in which order: what a cursor is bound to.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Selection {
    pub filters: Vec<Filter>,
    pub search: Option<String>,
    pub locale: Option<String>,
    /// Empty, or ending in a key that no two elements share.
    pub sort: Vec<SortKey>,
}

impl Selection {
    pub fn parse(params: &Params, search_parameter: &str) -> Result<Self> {
        let search = params.get(search_parameter).map(|text| parse_search(search_parameter, text));
        Ok(Self {
            filters: Filter::parse_all(params)?,
            search: search.transpose()?,
            locale: params.get("locale").map(str::to_ascii_lowercase),
            sort: parse_sort(params)?,
        })
    }

    pub fn depends_on_locale(&self) -> bool {
        self.search.is_some()
            || self.filters.iter().any(|filter| filter.field.is_localized())
            || self.sort.iter().any(|key| key.field.is_localized())
    }
}

pub fn parse_search(parameter: &str, text: &str) -> Result<String> {
    let text = ComposingNormalizerBorrowed::new_nfc().normalize(text);
    let limit = if text.chars().count() > LONGEST_SEARCH {
        format!("{LONGEST_SEARCH} characters")
    } else if text.len() > 2 * MOST_WORDS && count_words(&text) > MOST_WORDS {
        format!("{MOST_WORDS} words")
    } else {
        return Ok(text.into_owned());
    };
    Err(Fault::bad_request(format!("`{parameter}` is over the limit of {limit}."))
        .hint("Search for a few telling words.")
        .at(parameter))
}

fn parse_sort(params: &Params) -> Result<Vec<SortKey>> {
    let mut sort: Vec<SortKey> = Vec::new();
    let is_unique = |key: &SortKey| matches!(key.field, Field::Id | Field::Position);
    for item in params.list("sort") {
        let name = item.strip_prefix(['-', '+']).unwrap_or(item);
        let field = Field::parse(name, Field::SORTABLE, "sort")?;
        if !sort.iter().any(|earlier| earlier.field == field || is_unique(earlier)) {
            sort.push(SortKey { field, descending: item.starts_with('-') });
        }
    }
    if sort.last().is_some_and(|key| !is_unique(key)) {
        sort.push(SortKey::NATURAL);
    }
    Ok(sort)
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Fields {
    #[default]
    All,
    /// `id`, `title` and `category_id`.
    Summary,
    /// These, sorted, and `id`.
    Named(Vec<String>),
}

/// How much of each record is shown. It may change during a walk.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct View {
    pub fields: Fields,
    /// Language tags in lower case. Empty means all.
    pub locales: Vec<String>,
}

impl View {
    pub fn parse(params: &Params, default: Fields) -> Self {
        let names = sorted(params.list("fields").map(str::to_owned));
        let fields = match &names[..] {
            [] => default,
            [only] if only == "all" => Fields::All,
            _ => Fields::Named(names),
        };
        Self { fields, ..Self::of_locales(params) }
    }

    pub fn of_locales(params: &Params) -> Self {
        let locales =
            sorted(params.list("locales").map(|tag| tag.to_ascii_lowercase().replace('_', "-")));
        Self { fields: Fields::All, locales }
    }

    /// Those of a release's locales that are asked for. If there is none, all are to be kept.
    pub fn locales_among<'a>(&self, available: &'a [Locale]) -> impl Iterator<Item = &'a str> {
        self.locales.iter().filter_map(move |tag| resolve_locale(tag, available))
    }
}

fn sorted(items: impl Iterator<Item = String>) -> Vec<String> {
    let mut items: Vec<_> = items.collect();
    items.sort();
    items.dedup();
    items
}
