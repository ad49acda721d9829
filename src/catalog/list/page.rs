//! The list engine: one typed request in, one page out, for every surface and paging style.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Serialize;

use super::listing::Facets;
use super::order::Order;
use super::paging::{Links, List};
use crate::catalog::reader::Reader;
use crate::catalog::store::{Matches, Scope};
use crate::model::{Result, absent_not_null};
use crate::paging::record::RecordArray;
use crate::paging::{
    Binding, Cursors, Field, Filter, Filterable, ListRequest, Operand, Operator, SortKey, Start,
};
use crate::search::{Highlighter, PerField, Plan, Span};

/// Beyond this offset, skipping rows of an index for each page costs more than listing them once.
const MOST_SKIPPED: u64 = 1000;

/// Where a search matched, as `[start, end)` in code points of the text in the searched locale.
#[derive(Serialize, JsonSchema)]
pub struct Highlight {
    pub title: Vec<Span>,
    pub description: Vec<Span>,
}

pub struct Page<Links> {
    /// A JSON array.
    pub elements: Vec<u8>,
    pub returned: usize,
    pub total: u64,
    /// How to reach the pages around it, in the caller's style of paging.
    pub links: Links,
    pub extras: Extras,
}

#[derive(Serialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct Extras {
    /// The locale that was searched.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub locale: Option<String>,
    /// What the thesaurus took the query to mean as well, the closest first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub also_read_as: Option<Vec<&'static str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub facets: Option<Facets>,
    /// By element id.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub highlights: Option<BTreeMap<String, Highlight>>,
}

#[derive(Serialize, JsonSchema)]
pub struct PageMeta<'a> {
    #[serde(flatten)]
    cursors: &'a Cursors,
    #[serde(flatten)]
    extras: &'a Extras,
}

impl Page<Cursors> {
    pub fn meta(&self) -> PageMeta<'_> {
        PageMeta { cursors: &self.links, extras: &self.extras }
    }
}

impl Reader<'_> {
    pub fn list<L: Links>(&self, request: &ListRequest) -> Result<Page<L>> {
        let selection = &request.selection;
        if selection.depends_on_locale() {
            self.require_current_index()?;
        }
        let scope = Scope {
            release: self.key(),
            locale: self.head.locale_for(selection.locale.as_deref()),
        };
        let locale = self.head.locale(scope.locale);
        let filters = &selection.filters;
        let matches = Matches { snapshot: self.snapshot, scope, locale, filters, among: None };
        let sort = match (&selection.search, &selection.sort[..]) {
            (None, []) => &[SortKey::NATURAL],
            (_, sort) => sort,
        };
        let indexed_total = self.total_if_indexed(request, sort);
        let listing =
            indexed_total.is_none().then(|| self.listing(request, matches)).transpose()?;
        let listing = listing.as_deref();
        let total = indexed_total.or(listing.map(|it| it.total as u64)).unwrap_or(0);
        let order = Order { matches, sort, listing, total };

        let binding = Binding::new(&self.release.row.digest, selection, locale);
        let list = List { reader: self, request, order, binding };
        let window = list.window()?;
        let highlighted = selection.search.as_ref().filter(|_| request.highlight);
        let extras = Extras {
            locale: selection.search.is_some().then(|| locale.to_owned()),
            also_read_as: (listing.map(|it| it.also_read_as.clone()))
                .filter(|names| !names.is_empty()),
            facets: (!request.facets.is_empty()).then(|| match listing {
                Some(listing) => listing.facets.clone(),
                None => {
                    [(Field::CategoryId.name(), self.stored_head.category_sizes.clone())].into()
                }
            }),
            highlights: highlighted
                .map(|text| self.highlights(text, scope, &window.rows))
                .transpose()?,
        };
        let mut elements = RecordArray::new(self.projection(&request.view));
        self.snapshot.records(self.key(), &window.rows, |element| elements.push(element))?;
        Ok(Page {
            elements: elements.finish(),
            returned: window.rows.len(),
            total,
            links: L::around(&window, &list)?,
            extras,
        })
    }

    /// The total of a list whose every page is a seek in an index, and whose counts were made at import.
    fn total_if_indexed(&self, request: &ListRequest, sort: &[SortKey]) -> Option<u64> {
        const BY_CATEGORY: SortKey = SortKey { field: Field::CategoryId, descending: false };
        let (selection, facets) = (&request.selection, &request.facets[..]);
        let skips_many = matches!(request.start, Start::Offset(offset) if offset > MOST_SKIPPED);
        let is_plain = selection.filters.is_empty() && sort == [SortKey::NATURAL];
        if selection.search.is_some() || (skips_many && !is_plain) {
            return None;
        }
        match (&selection.filters[..], sort, facets) {
            (
                [],
                [_] | [SortKey { field: Field::Title, .. } | BY_CATEGORY, SortKey::NATURAL],
                [] | [Field::CategoryId],
            ) => Some(self.release.row.element_count.into()),
            (
                [Filter { field: Field::CategoryId, operator: Operator::Eq, operands }],
                [SortKey { field: Field::Position, .. }],
                [],
            ) if let [Operand::Text(id)] = &operands[..] => {
                Some(self.stored_head.category_sizes.get(id).copied().unwrap_or(0))
            }
            _ => None,
        }
    }

    fn highlights(
        &self,
        search: &str,
        scope: Scope,
        positions: &[u32],
    ) -> Result<BTreeMap<String, Highlight>> {
        let lexicon = self.lexicon(scope)?;
        let plan = Plan::new(search, &lexicon);
        let highlighter = Highlighter::new(&plan, &lexicon);
        let highlight = |(id, position): (String, &u32)| {
            let text = self.snapshot.searched_text(scope, *position)?;
            let PerField { title, description } = highlighter.spans(text.as_str());
            Ok((id, Highlight { title, description }))
        };
        self.ids(positions)?.into_iter().zip(positions).map(highlight).collect()
    }
}
