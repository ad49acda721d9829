//! Runs searches, and keeps their results so that paging does not rank them again.

use std::sync::{Arc, PoisonError};

use quick_cache::sync::{Cache, DefaultLifecycle};
use quick_cache::{OptionsBuilder, Weighter};

use super::reader::Reader;
use super::shelf::Stamp;
use crate::model::{Code, Fault, Outcome};
use crate::query::{Filter, Operand};
use crate::search::{ANALYZER_VERSION, Hit, Lexicon, Plan, rank};
use crate::store::{Matches, Scope, is_late};

const ENTRY_OVERHEAD: usize = 300;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Search {
    release: Stamp,
    locale: usize,
    text: String,
    filters: Vec<Filter>,
}

#[derive(Clone)]
struct ByBytes;

impl Weighter<Search, Arc<[Hit]>> for ByBytes {
    fn weight(&self, search: &Search, hits: &Arc<[Hit]>) -> u64 {
        let operands = search.filters.iter().flat_map(|filter| &filter.operands);
        let filters: usize = operands.map(Operand::byte_size).sum();
        (ENTRY_OVERHEAD + search.text.len() + filters + size_of_val(&**hits)) as u64
    }
}

pub struct Rankings(Option<Cache<Search, Arc<[Hit]>, ByBytes>>);

impl Rankings {
    pub fn new(bytes: u64) -> Self {
        // One shard, as an entry must fit in its shard and one ranking can be megabytes.
        let options = OptionsBuilder::new()
            .shards(1)
            .estimated_items_capacity(1024)
            .weight_capacity(bytes)
            .build();
        let cache = |options| {
            Cache::with_options(options, ByBytes, Default::default(), DefaultLifecycle::default())
        };
        Self(options.ok().filter(|_| bytes > 0).map(cache))
    }
}

impl Reader<'_> {
    /// Another version of the program may have rebuilt the indexes under a running server.
    pub(super) fn require_current_index(&self) -> Outcome<()> {
        if self.release.row.analyzer_version == ANALYZER_VERSION {
            return Ok(());
        }
        Err(Fault::new(
            Code::Unavailable,
            "Another version of the program built this search index.",
        )
        .hint("The operator must restart the server."))
    }

    pub(super) fn lexicon(&self, scope: Scope) -> Outcome<Arc<Lexicon>> {
        let mut lexicons = self.release.lexicons.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(lexicon) = lexicons.get(&scope.locale) {
            return Ok(lexicon.clone());
        }
        let lexicon = Lexicon::load(self.head.locale(scope.locale), self.snapshot.lexicon(scope)?);
        let lexicon = Arc::new(lexicon.map_err(Fault::internal)?);
        lexicons.insert(scope.locale, lexicon.clone());
        Ok(lexicon)
    }

    /// Every element that matches the text and passes the filters, best first.
    pub(super) fn search(&self, text: &str, matches: Matches<'_>) -> Outcome<Arc<[Hit]>> {
        let Some(cache) = &self.session.rankings.0 else { return self.rank(text, matches) };
        let (release, locale) = (self.release.stamp, matches.scope.locale);
        let search =
            Search { release, locale, text: text.into(), filters: matches.filters.to_vec() };
        if let Some(hits) = cache.get(&search) {
            return Ok(hits);
        }
        let hits = self.rank(text, matches)?;
        cache.insert(search, hits.clone());
        Ok(hits)
    }

    fn rank(&self, text: &str, matches: Matches<'_>) -> Outcome<Arc<[Hit]>> {
        let lexicon = self.lexicon(matches.scope)?;
        let plan = Plan::new(text, &lexicon);
        let postings = self.snapshot.postings(matches.scope, &plan.terms)?;
        let mut hits = rank(&plan, &postings, &lexicon, is_late).ok_or_else(Fault::timeout)?;
        if !matches.filters.is_empty() {
            let mut passing =
                Matches { among: Some(&positions_json(&hits)?), ..matches }.positions()?;
            passing.sort_unstable();
            hits.retain(|hit| passing.binary_search(&hit.position).is_ok());
        }
        Ok(hits.into())
    }
}

/// In ascending order, so that looking them up reads each page of the table once.
pub(super) fn positions_json(hits: &[Hit]) -> Outcome<String> {
    let mut positions: Vec<_> = hits.iter().map(|hit| hit.position).collect();
    positions.sort_unstable();
    Ok(serde_json::to_string(&positions)?)
}
