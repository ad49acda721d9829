//! The public list of disclosures: search, filters, counts and keyset pages.

use std::borrow::Cow;
use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Serialize;

use super::index::{Index, index_version};
use super::list_request::{ListRequest, Sort};
use super::open::Public;
use super::store::{Matching, Order, Ordered};
use crate::disclosure::{Facet, FacetValue, tally};
use crate::model::{Fault, Result, absent_not_null};
use crate::paging::record::{Projection, RecordArray};
use crate::paging::{
    Binding, Boundary, Cursors, Direction, Filter, Filterable, Key, Operand, SeekFrom, Window,
};
use crate::search::{PlaceQuery, fts_query};

#[derive(Serialize, JsonSchema)]
#[schemars(rename = "DisclosureListMeta")]
pub struct ListMeta {
    /// All matches, on every page.
    pub total: u64,
    pub returned: usize,
    #[serde(flatten)]
    pub cursors: Cursors,
    #[serde(flatten)]
    extras: Extras,
}

#[derive(Serialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
struct Extras {
    /// The language that was searched and sorted in.
    locale: String,
    /// By filter, then by value: how many of all the matches have it.
    #[serde(skip_serializing_if = "Option::is_none")]
    facets: Option<BTreeMap<&'static str, BTreeMap<String, u64>>>,
}

pub struct Listed<'a> {
    /// As they are stored.
    pub(super) records: Vec<String>,
    pub meta: ListMeta,
    /// Empty unless the request asks for facets.
    pub(super) counts: Cow<'a, [(FacetValue, u64)]>,
    /// The number of matches on earlier pages, if the request asks for that.
    pub(super) before: usize,
}

impl Public<'_> {
    /// The page as a JSON array, and what is known about the whole list.
    pub fn list_json(&self, request: &ListRequest) -> Result<(Vec<u8>, ListMeta)> {
        let listed = self.list(request)?;
        let mut array = RecordArray::new(Projection::new(&request.view, &self.overview.languages));
        listed.records.iter().for_each(|record| array.push(record.as_bytes()));
        Ok((array.finish(), listed.meta))
    }

    pub(super) fn list(&self, request: &ListRequest) -> Result<Listed<'_>> {
        let (language, locale) = self.overview.language(request.locale.as_deref());
        let (matching, known_total) = self.matching(request, locale)?;
        let (order, descending) = match request.sort {
            Some((Sort::UpdatedAt, descending)) => (Order::LastChange, descending),
            None if matching.search.is_some() => (Order::Relevance, false),
            sort => (Order::Title(language), sort.is_some_and(|sort| sort.1)),
        };
        let sort_key = match order {
            Order::Title(_) => "title",
            Order::LastChange => "updated_at",
            Order::Relevance => "relevance",
        };
        // A score depends on every other disclosure, so any change ends a walk by relevance. In the other
        // orders a disclosure keeps its place until it changes itself.
        let version = if order == Order::Relevance { self.version() } else { "" };
        let search = matching.search.as_deref().unwrap_or_default();
        let place = request.place.as_deref().unwrap_or_default();
        let binding = Binding::of([
            "disclosures",
            &index_version().to_string(),
            locale,
            search,
            place,
            version,
        ])
        .filtered(&request.filters)
        .sorted(sort_key, descending);
        let first = Boundary { direction: Direction::Forward, keys: Vec::new() };
        let boundary =
            request.cursor.as_deref().map_or(Ok(first), |cursor| binding.decode(cursor))?;
        let is_backward = boundary.direction == Direction::Backward;

        let count =
            |known: Option<u64>| known.map_or_else(|| self.tables.count_matches(&matching), Ok);
        // A search is run in the same way however many it finds, and its first page may show that.
        let known_total = (!matching.uses_search()).then(|| count(known_total)).transpose()?;
        // Sorting the matches takes `total` steps. Walking the index takes `limit * all / total`.
        let are_few = known_total.is_some_and(|total| {
            total.saturating_mul(total) < request.limit as u64 * self.overview.total
        });
        let (rows, total_read) = self.tables.seek(
            &matching,
            are_few,
            order,
            descending != is_backward,
            &boundary.keys,
            request.limit + 1,
        )?;
        let is_whole = boundary.keys.is_empty() && rows.len() <= request.limit;
        let total = count(known_total.or(total_read).or(is_whole.then_some(rows.len() as u64)))?;
        let from = if boundary.keys.is_empty() {
            SeekFrom::Start
        } else {
            SeekFrom::Inside(boundary.direction)
        };
        let window = Window::loaded(rows, request.limit, from, |row: Ordered| {
            let record = self.tables.record(row.disclosure)?;
            let size = record.len();
            Ok(((row, record), size))
        })?;
        let keys_of =
            |(row, _): &(Ordered, _)| vec![row.sort_key.clone(), Key::Number(row.disclosure)];
        let cursors = window.cursors(&binding, |row| Ok(keys_of(row)))?;
        let before =
            match window.rows.first().filter(|_| request.counts_earlier && window.has_before) {
                Some(first) => self
                    .tables
                    .seek(&matching, are_few, order, !descending, &keys_of(first), total as usize)?
                    .0
                    .len(),
                None => 0,
            };
        let records: Vec<_> = window.rows.into_iter().map(|(_, record)| record).collect();

        let counts = match request.facets.is_empty() {
            true => Cow::default(),
            false if total == self.overview.total => Cow::Borrowed(&self.overview.counts[..]),
            false => self.overview.counted(self.tables.count_facts(&matching)?).into(),
        };
        let facet = |facet: &Facet| {
            (
                facet.name(),
                tally(&counts, *facet, locale)
                    .into_iter()
                    .map(|(value, it)| (value.into(), it.count))
                    .collect(),
            )
        };
        let facets =
            (!request.facets.is_empty()).then(|| request.facets.iter().map(facet).collect());
        let meta = ListMeta {
            total,
            returned: records.len(),
            cursors,
            extras: Extras { locale: locale.into(), facets },
        };
        Ok(Listed { records, meta, counts, before })
    }

    /// With the number of matches, where the stored counts tell it.
    pub(super) fn matching(
        &self,
        request: &ListRequest,
        locale: &str,
    ) -> Result<(Matching, Option<u64>)> {
        let mut filters: Vec<_> =
            request.filters.iter().map(|filter| self.values_for(filter, locale)).collect();
        filters.sort_by_key(|(_, count)| *count);
        let known_total =
            match (request.search.as_ref().or(request.place.as_ref()), &request.filters[..]) {
                (None, []) => Some(self.overview.total),
                // A disclosure can have several elements, and must be counted once.
                (None, [only])
                    if filters[0].0.len() <= 1
                        || (only.field != Facet::Organization && only.operands.len() == 1) =>
                {
                    Some(filters[0].1)
                }
                _ => None,
            };
        let filters = filters.into_iter().map(|filter| filter.0).collect();
        let mut matching = Matching { filters, ..Matching::default() };
        if (request.search.is_some() || request.place.is_some()) && !Index::is_current(self.tables)?
        {
            return Err(Fault::unreadable(
                "another version of dtpr-catalog has indexed the register. Restart the server.",
            ));
        }
        // A text with no word, and a place that none has, find nothing.
        if let Some(text) = &request.search {
            let words = self.fts_query(text, locale);
            // `Church Ln` and `1012JS` have the words of a place too.
            matching.search = match (words, self.first_known(PlaceQuery::exact(text))?) {
                (Some(words), Some(place)) => Some(format!("({words}) OR {}", place.fts_query())),
                (words, _) => words,
            };
            matching.filters.extend(matching.search.is_none().then(Vec::new));
        }
        if let Some(text) = &request.place {
            matching.place =
                self.first_known(PlaceQuery::readings(text, false))?.map(|it| it.fts_query());
            matching.filters.extend(matching.place.is_none().then(Vec::new));
        }
        Ok((matching, known_total))
    }

    pub(super) fn fts_query(&self, text: &str, locale: &str) -> Option<String> {
        // A resident may search in another language than that of the page that she is on.
        let others = self.overview.languages.iter().map(|tag| &**tag).filter(|tag| *tag != locale);
        fts_query(text, &[locale].into_iter().chain(others).collect::<Vec<_>>())
    }

    /// The first of these that any disclosure has.
    pub(super) fn first_known(
        &self,
        readings: impl IntoIterator<Item = PlaceQuery>,
    ) -> Result<Option<PlaceQuery>> {
        for reading in readings {
            if self.tables.finds(&reading.fts_query())? {
                return Ok(Some(reading));
            }
        }
        Ok(None)
    }

    /// The keys of the facet values that a filter names, and the sum of their counts. An organization
    /// goes by its name in this language, or failing that in any.
    fn values_for(&self, filter: &Filter<Facet>, locale: &str) -> (Vec<i64>, u64) {
        let all = self.overview.value_keys.iter().zip(&self.overview.counts);
        let mut found = BTreeMap::new();
        for operand in &filter.operands {
            let Operand::Text(name) = operand else { continue };
            let is_named = |value: &FacetValue| match value.facet {
                Facet::Organization => {
                    value.label.name.iter().any(|text| text.value.trim() == name)
                }
                _ => value.id == *name,
            };
            let mut named: Vec<_> = all
                .clone()
                .filter(|(_, (it, _))| it.facet == filter.field && is_named(it))
                .collect();
            if named.iter().any(|(_, (it, _))| it.value_in(locale) == name) {
                named.retain(|(_, (it, _))| it.value_in(locale) == name);
            }
            found.extend(named.into_iter().map(|(key, (_, count))| (*key, *count)));
        }
        (found.keys().copied().collect(), found.values().sum())
    }
}
