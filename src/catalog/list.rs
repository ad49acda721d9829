//! The list engine: one typed request in, one page out, for every surface and paging style.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Serialize;

use super::order::Order;
use super::reader::Reader;
use super::search::positions_json;
use crate::model::{Fault, Outcome, excerpt};
use crate::query::record::{self, RecordArray};
use crate::query::{
    Binding, Boundary, Direction, Field, Filter, ListRequest, Operand, Operator, Selection,
    SortKey, Start, public_server_offset,
};
use crate::search::{Highlighter, Plan, Span};
use crate::store::{Matches, Scope};

/// By field, then by value: how many of all the matches have it.
pub type Facets = BTreeMap<&'static str, BTreeMap<String, u64>>;

/// Where a search matched, as `[start, end)` in code points of the text in the searched locale.
#[derive(Serialize, JsonSchema)]
pub struct Highlight {
    pub title: Vec<Span>,
    pub description: Vec<Span>,
}

pub struct Page {
    /// A JSON array.
    pub elements: Vec<u8>,
    pub returned: usize,
    pub total: u64,
    /// The last id, when more follow.
    pub next_after: Option<String>,
    /// After a start by id: the id that starts the page before, empty for the first page.
    pub prev_after: Option<String>,
    pub meta: PageMeta,
}

#[derive(Serialize, JsonSchema)]
pub struct PageMeta {
    /// Null on the last page.
    pub next_cursor: Option<String>,
    /// Null on the first page.
    pub prev_cursor: Option<String>,
    /// The locale that was searched.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub locale: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub facets: Option<Facets>,
    /// By element id.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub highlights: Option<BTreeMap<String, Highlight>>,
}

/// The rows of a page, and whether there are others around it.
struct Window {
    positions: Vec<u32>,
    has_before: bool,
    has_after: bool,
    prev_after: Option<String>,
}

impl Reader<'_> {
    pub fn list(&self, request: &ListRequest) -> Outcome<Page> {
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

        let hits = selection.search.as_ref().map(|text| self.search(text, matches)).transpose()?;
        let needs_sql = !selection.sort.is_empty() || !request.facets.is_empty();
        let among =
            hits.as_deref().filter(|_| needs_sql).map(|hits| positions_json(hits)).transpose()?;
        if let Some(among) = &among {
            matches = Matches { filters: &[], among: Some(among), ..matches };
        }
        let order = match (&hits, &selection.sort[..]) {
            (Some(hits), []) => Order::Ranked(hits),
            (None, []) => Order::Sorted(matches, &[SortKey::NATURAL]),
            (_, sort) => Order::Sorted(matches, sort),
        };

        let binding = Binding::new(&self.release.row.digest, selection, locale);
        let window = self.window(request, &order, &binding)?;
        let cursor = |direction, position: Option<&u32>| {
            position
                .map(|at| order.keys_of_match(*at).map(|keys| binding.encode(direction, &keys)))
                .transpose()
        };
        let (elements, last_id) = self.project(request, &window.positions)?;
        let highlighted = selection.search.as_ref().filter(|_| request.highlight);
        let meta = PageMeta {
            next_cursor: cursor(
                Direction::Forward,
                window.positions.last().filter(|_| window.has_after),
            )?,
            prev_cursor: cursor(
                Direction::Backward,
                window.positions.first().filter(|_| window.has_before),
            )?,
            locale: hits.is_some().then(|| locale.to_owned()),
            facets: (!request.facets.is_empty())
                .then(|| self.facets(&request.facets, matches))
                .transpose()?,
            highlights: highlighted
                .map(|text| self.highlights(text, scope, &window.positions))
                .transpose()?,
        };
        Ok(Page {
            elements,
            returned: window.positions.len(),
            total: hits
                .as_ref()
                .map_or_else(|| self.count(matches), |hits| Ok(hits.len() as u64))?,
            next_after: window.has_after.then_some(last_id),
            prev_after: window.prev_after,
            meta,
        })
    }

    /// Asks for one row more than the page holds, to learn whether the list goes on.
    fn window(
        &self,
        request: &ListRequest,
        order: &Order<'_>,
        binding: &Binding,
    ) -> Outcome<Window> {
        let limit = request.limit;
        let forward = |mut positions: Vec<u32>, has_before| {
            let has_after = positions.drain(limit.min(positions.len())..).count() > 0;
            Window { positions, has_before, has_after, prev_after: None }
        };
        let from_offset = |offset| Ok(forward(order.skip(offset, limit + 1)?, offset > 0));
        match &request.start {
            Start::Offset(offset) => from_offset(*offset),
            Start::Cursor(cursor) => {
                if let Some(offset) = foreign_offset(cursor, &request.selection) {
                    return from_offset(offset);
                }
                let boundary = binding.decode(cursor)?;
                let mut window = forward(order.seek(&boundary, limit + 1)?, true);
                if boundary.direction == Direction::Backward {
                    window.positions.reverse();
                    std::mem::swap(&mut window.has_before, &mut window.has_after);
                }
                Ok(window)
            }
            Start::AfterId(id) => {
                let position = self.snapshot.position(self.key(), id)?;
                let keys = position.map(|at| order.keys_of(at)).transpose()?.flatten();
                let mut boundary = Boundary {
                    direction: Direction::Forward,
                    keys: keys.ok_or_else(|| no_match(id))?,
                };
                let window = forward(order.seek(&boundary, limit + 1)?, true);
                boundary.direction = Direction::Backward;
                let before = order.seek(&boundary, limit)?;
                let prev_after = self.ids(before.get(limit - 1..).unwrap_or_default())?.pop();
                Ok(Window { prev_after: Some(prev_after.unwrap_or_default()), ..window })
            }
        }
    }

    /// The page as JSON, and its last id.
    fn project(&self, request: &ListRequest, positions: &[u32]) -> Outcome<(Vec<u8>, String)> {
        let mut elements = RecordArray::new(self.projection(&request.view));
        let (mut left, mut last_id) = (positions.len(), String::new());
        self.snapshot.records(self.key(), positions, |element| {
            elements.push(element);
            left = left.saturating_sub(1);
            if left == 0 {
                last_id = record::id_of(element).to_owned();
            }
        })?;
        Ok((elements.finish(), last_id))
    }

    fn ids(&self, positions: &[u32]) -> Outcome<Vec<String>> {
        let mut ids = Vec::new();
        self.snapshot.records(self.key(), positions, |element| {
            ids.push(record::id_of(element).to_owned())
        })?;
        Ok(ids)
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
            let [title, description] = self.snapshot.searched_text(scope, *position)?;
            let [title, description] = highlighter.spans([&title, &description]);
            Ok((id, Highlight { title, description }))
        };
        self.ids(positions)?.into_iter().zip(positions).map(highlight).collect()
    }
}

/// The public server's offsets mean the same here only in natural order.
fn foreign_offset(cursor: &str, selection: &Selection) -> Option<u64> {
    (selection.search.is_none() && selection.sort.is_empty())
        .then(|| public_server_offset(cursor))?
}

fn no_match(id: &str) -> Fault {
    Fault::bad_request(format!(
        "`after` must be the id of an element in this list, not `{}`.",
        excerpt(id)
    ))
    .hint("Use `meta.next` of a page with the same filters and search, or leave it out.")
    .at("after")
}
