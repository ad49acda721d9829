//! The list engine: one typed request in, one page out, for every surface and paging style.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Serialize;

use super::order::Order;
use super::paging::{Cursors, Links, Window};
use super::reader::Reader;
use super::search::positions_json;
use crate::model::{Outcome, absent_not_null};
use crate::query::record::RecordArray;
use crate::query::{Binding, Field, Filter, ListRequest, Operand, Operator, SortKey};
use crate::search::{Highlighter, PerField, Plan, Span};
use crate::store::{Matches, Scope};

/// By field, then by value: how many of all the matches have it.
pub type Facets = BTreeMap<&'static str, BTreeMap<String, u64>>;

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
    pub fn list<L: Links>(&self, request: &ListRequest) -> Outcome<Page<L>> {
        let selection = &request.selection;
        if selection.depends_on_locale() {
            self.require_current_index()?;
        }
        let scope = Scope {
            release: self.key(),
            locale: self.head.locale_for(selection.locale.as_deref()),
        };
        let locale = self.head.locale(scope.locale);
        let mut matches = Matches {
            snapshot: self.snapshot,
            scope,
            locale,
            filters: &selection.filters,
            among: None,
        };

        let ranking =
            selection.search.as_ref().map(|text| self.search(text, matches)).transpose()?;
        let hits = ranking.as_ref().map(|ranking| &ranking.hits[..]);
        let needs_sql = !selection.sort.is_empty() || !request.facets.is_empty();
        let among = hits.filter(|_| needs_sql).map(positions_json).transpose()?;
        if let Some(among) = &among {
            matches = Matches { filters: &[], among: Some(among), ..matches };
        }
        let order = match (&hits, &selection.sort[..]) {
            (Some(hits), []) => Order::Ranked(hits),
            (None, []) => Order::Sorted(matches, &[SortKey::NATURAL]),
            (_, sort) => Order::Sorted(matches, sort),
        };

        let binding = Binding::new(&self.release.row.digest, selection, locale);
        let window = Window::find(self, request, &order, &binding)?;
        let highlighted = selection.search.as_ref().filter(|_| request.highlight);
        let extras = Extras {
            locale: hits.is_some().then(|| locale.to_owned()),
            also_read_as: (ranking.as_ref().map(|it| it.also_read_as.clone()))
                .filter(|names| !names.is_empty()),
            facets: (!request.facets.is_empty())
                .then(|| self.facets(&request.facets, matches))
                .transpose()?,
            highlights: highlighted
                .map(|text| self.highlights(text, scope, &window.positions))
                .transpose()?,
        };
        let mut elements = RecordArray::new(self.projection(&request.view));
        self.snapshot.records(self.key(), &window.positions, |element| elements.push(element))?;
        Ok(Page {
            elements: elements.finish(),
            returned: window.positions.len(),
            total: match &hits {
                Some(hits) => hits.len() as u64,
                None => self.count(matches)?,
            },
            links: L::around(&window)?,
            extras,
        })
    }

    /// The two commonest totals were counted at import.
    fn count(&self, matches: Matches<'_>) -> Outcome<u64> {
        match matches.filters {
            [] => Ok(self.release.row.element_count.into()),
            [Filter { field: Field::CategoryId, operator: Operator::Eq, operands }]
                if let [Operand::Text(id)] = &operands[..] =>
            {
                Ok(self.stored_head.category_sizes.get(id).copied().unwrap_or(0))
            }
            _ => matches.count(),
        }
    }

    fn facets(&self, fields: &[Field], matches: Matches<'_>) -> Outcome<Facets> {
        let counts = |field: Field| match (field, matches.filters, matches.among) {
            (Field::CategoryId, [], None) => Ok(self.stored_head.category_sizes.clone()),
            _ => matches.count_by(field),
        };
        fields.iter().map(|field| Ok((field.name(), counts(*field)?))).collect()
    }

    fn highlights(
        &self,
        search: &str,
        scope: Scope,
        positions: &[u32],
    ) -> Outcome<BTreeMap<String, Highlight>> {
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
