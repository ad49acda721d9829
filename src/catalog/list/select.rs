//! Builds a `Listing` for a request that no index can answer: it filters, sorts and counts facets.

use std::sync::Arc;

use super::listing::Listing;
use crate::catalog::reader::Reader;
use crate::catalog::store::Matches;
use crate::model::Result;
use crate::paging::{Field, Filterable, ListRequest, Selection, SortKey, Start};
use crate::search::Hit;

/// Looking up one element costs about as much as scanning this many.
const SCANNED_PER_LOOKUP: usize = 8;

impl Reader<'_> {
    pub(in crate::catalog) fn listing(
        &self,
        request: &ListRequest,
        matches: Matches<'_>,
    ) -> Result<Arc<Listing>> {
        let Selection { search, sort, .. } = &request.selection;
        // Most searches end at their first page, which needs no order among the other matches.
        if search.is_some() && sort.is_empty() && request.start == Start::FIRST {
            return self.select(request, matches, request.limit + 1).map(Arc::new);
        }
        let selection = Selection { locale: None, ..request.selection.clone() };
        let key = ((self.release.stamp, matches.scope.locale), selection, request.facets.clone());
        let whole = || self.select(request, matches, usize::MAX);
        self.session.keep(&self.session.caches.listings, &key, whole)
    }

    fn select(
        &self,
        request: &ListRequest,
        matches: Matches<'_>,
        most_ranked: usize,
    ) -> Result<Listing> {
        let Selection { search, sort, .. } = &request.selection;
        let (mut hits, also_read_as) = match search {
            Some(text) => self.search(text, matches.scope)?,
            None => Default::default(),
        };
        let needs_columns = !sort.is_empty() || !request.facets.is_empty();
        self.filter(&mut hits, matches)?;
        let mut positions = match search {
            None => matches.positions()?,
            Some(_) if needs_columns => positions_of(&hits),
            Some(_) => Vec::new(),
        };
        let among = if needs_columns { self.if_few(&positions)? } else { None };
        let members = Matches { filters: &[], among: among.as_deref(), ..matches };
        let column = |field| members.column(field, self.release.row.element_count);

        let count = |field: &Field| Ok((field.name(), column(*field)?.counts(&positions)));
        let facets = request.facets.iter().map(count).collect::<Result<_>>()?;
        // Each sort is stable, so the first key goes last.
        for &SortKey { field, descending } in sort.iter().rev() {
            let column = (field != Field::Position).then(|| column(field)).transpose()?;
            positions.sort_by_cached_key(|&position| {
                let rank = column.as_ref().map_or(position, |column| column.rank(position));
                if descending { u32::MAX - rank } else { rank }
            });
        }
        let mut listing = if search.is_some() && sort.is_empty() {
            Listing::ranked(hits, most_ranked)
        } else {
            Listing::of(positions)
        };
        (listing.facets, listing.also_read_as) = (facets, also_read_as);
        Ok(listing)
    }

    fn filter(&self, hits: &mut Vec<Hit>, matches: Matches<'_>) -> Result<()> {
        if !hits.is_empty() && !matches.filters.is_empty() {
            let among = self.if_few(&positions_of(hits))?;
            let passing = Matches { among: among.as_deref(), ..matches }.positions()?;
            hits.retain(|hit| passing.binary_search(&hit.position).is_ok());
        }
        Ok(())
    }

    /// The positions as JSON, if looking each up is quicker than reading the release.
    fn if_few(&self, positions: &[u32]) -> Result<Option<String>> {
        let is_few = positions.len() * SCANNED_PER_LOOKUP < self.release.row.element_count as usize;
        Ok(is_few.then(|| serde_json::to_string(positions)).transpose()?)
    }
}

fn positions_of(hits: &[Hit]) -> Vec<u32> {
    hits.iter().map(|hit| hit.position).collect()
}
