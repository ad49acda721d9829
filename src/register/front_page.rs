//! The register's front page on a server. Unlike the API, it reads a visitor's search kindly: a street
//! is a filter, and a typo is corrected before she is told that there is nothing.

use url::form_urlencoded::Serializer;

use super::list_request::ListRequest;
use super::open::Public;
use crate::disclosure::{Facet, FacetValue, Found, Site, Summary};
use crate::model::{Fault, Result};
use crate::paging::{Filterable, Params};
use crate::search::{PlaceQuery, Spellings, streets_within};

const ENTRIES_ON_A_PAGE: usize = 25;
/// The parameter that asks for all that mention the words, even if they name a street.
const MENTIONS: &str = "mentions";

impl Public<'_> {
    pub fn list_page(&self, site: &Site<'_>, locale: &str, params: &Params) -> Result<String> {
        let typed = ListRequest {
            locale: Some(locale.into()),
            limit: ENTRIES_ON_A_PAGE,
            facets: vec![Facet::Status],
            counts_earlier: true,
            ..ListRequest::parse(params)?
        };
        let mut corrected = self.correction(&typed, locale)?;
        let mut request =
            ListRequest { search: corrected.clone().or(typed.search.clone()), ..typed };
        let as_words = request.search.clone();
        if request.place.is_none() && params.get(MENTIONS).is_none() {
            let is_whole = self.take_street(&mut request, locale)?;
            // She must not take all that is on the street for what she asked about.
            corrected = if is_whole { corrected } else { request.place.clone() };
        }
        let listed = self.list(&request)?;
        let summaries = listed.records.iter().map(|json| serde_json::from_str(json));
        let summaries = summaries.collect::<Result<Vec<Summary>, _>>()?;

        let is_filter = |name: &str| Facet::named(name.split('[').next().unwrap_or(name)).is_some();
        let query_string = |more: &[(&str, Option<&str>)]| {
            let filters =
                params.iter().filter(|(name, value)| is_filter(name) && !value.is_empty());
            let more = more.iter().filter_map(|(name, value)| Some((*name, (*value)?)));
            Serializer::new(String::new()).extend_pairs(more.chain(filters)).finish()
        };
        let asked = ["query", "place", MENTIONS, "sort"].map(|name| (name, params.get(name)));
        let first = query_string(&asked);
        let link = |cursor: &String| {
            Serializer::for_suffix(first.clone(), 0).append_pair("cursor", cursor).finish()
        };
        let place = request
            .place
            .as_deref()
            .map(|text| self.first_known(PlaceQuery::readings(text, false)));
        let place = place.transpose()?.flatten();
        let whole_street = self.street_around(place.as_ref())?.map(|street| {
            let query = query_string(&[
                ("query", request.search.as_deref()),
                ("place", Some(&street.text)),
            ]);
            (street.text, query)
        });
        let is_street_taken = request.place.is_some() && params.get("place").is_none();
        let found = Found {
            params,
            total: listed.meta.total,
            before: listed.before,
            previous: listed.meta.cursors.prev_cursor.as_ref().map(link),
            next: listed.meta.cursors.next_cursor.as_ref().map(link),
            for_downloads: query_string(&[
                ("query", request.search.as_deref()),
                ("place", request.place.as_deref()),
            ]),
            mentions: is_street_taken
                .then(|| query_string(&[("query", as_words.as_deref()), (MENTIONS, Some("true"))])),
            place,
            whole_street,
            words_as_place: request.search.as_deref().and_then(PlaceQuery::exact),
            corrected,
            first,
        };
        let counts = self.counts_of_choices(&request, locale, listed.counts.into_owned())?;
        Ok(site.list(locale, &summaries.iter().collect::<Vec<_>>(), &counts, Some(&found)))
    }

    /// The search with its typos corrected, if it finds nothing in the whole register and that does.
    fn correction(&self, typed: &ListRequest, locale: &str) -> Result<Option<String>> {
        let Some(text) = &typed.search else { return Ok(None) };
        let finds = |text: &str| {
            let mut request = ListRequest {
                search: Some(text.into()),
                place: None,
                filters: Vec::new(),
                ..typed.clone()
            };
            self.take_street(&mut request, locale)?;
            Ok::<_, Fault>(request.place.is_some() || self.finds_any(&request, locale)?)
        };
        if finds(text)? {
            return Ok(None);
        }
        let spellings = match self.overview.spellings.get() {
            Some(spellings) => spellings,
            None => {
                let made = Spellings::of(self.tables.search_terms()?).map_err(Fault::internal)?;
                self.overview.spellings.get_or_init(|| made)
            }
        };
        let is_known = |word: &str| {
            self.fts_query(word, locale).is_none_or(|it| self.tables.finds(&it).unwrap_or(true))
        };
        match spellings.corrected(text, is_known) {
            Some(corrected) if finds(&corrected)? => Ok(Some(corrected)),
            _ => Ok(None),
        }
    }

    /// The place without its house number or its town, if the register has that.
    fn street_around(&self, place: Option<&PlaceQuery>) -> Result<Option<PlaceQuery>> {
        let Some(PlaceQuery { text, .. }) = place else { return Ok(None) };
        let readings = PlaceQuery::readings(text, false);
        self.first_known(readings.into_iter().filter(|it| it.text.len() < text.len()))
    }

    fn finds_any(&self, request: &ListRequest, locale: &str) -> Result<bool> {
        Ok(self.tables.count_matches(&self.matching(request, locale)?.0)? > 0)
    }

    /// If the search names a street that the register has, that becomes its place. Tells whether all
    /// its other words still count.
    fn take_street(&self, request: &mut ListRequest, locale: &str) -> Result<bool> {
        let Some(text) = request.search.clone() else { return Ok(true) };
        for (part, rest) in [(text.clone(), String::new())].into_iter().chain(streets_within(&text))
        {
            let Some(street) = self.first_known(PlaceQuery::readings(&part, true))? else {
                continue;
            };
            (request.place, request.search) =
                (Some(street.text), Some(rest).filter(|it| !it.is_empty()));
            // The other words may be her town, or "near". They must not make her street look empty.
            let unfiltered = ListRequest { filters: Vec::new(), ..request.clone() };
            if request.search.is_some() && !self.finds_any(&unfiltered, locale)? {
                request.search = None;
                return Ok(false);
            }
            break;
        }
        Ok(true)
    }

    /// `counts` are those of the matches. A filter's choices are counted without that filter, so that each
    /// count is what choosing it would find.
    fn counts_of_choices(
        &self,
        request: &ListRequest,
        locale: &str,
        mut counts: Vec<(FacetValue, u64)>,
    ) -> Result<Vec<(FacetValue, u64)>> {
        for facet in Facet::ALL
            .into_iter()
            .filter(|facet| request.filters.iter().any(|it| it.field == *facet))
        {
            let mut wider = request.clone();
            wider.filters.retain(|filter| filter.field != facet);
            let all = match self.matching(&wider, locale)?.0 {
                all if !all.uses_search() && all.filters.is_empty() => self.overview.counts.clone(),
                some => self.overview.counted(self.tables.count_facts(&some)?),
            };
            counts.retain(|(value, _)| value.facet != facet);
            counts.extend(all.into_iter().filter(|(value, _)| value.facet == facet));
        }
        Ok(counts)
    }
}
