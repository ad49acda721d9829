//! Runs a search on a release.

use std::sync::{Arc, PoisonError};

use super::rankings::{Ranking, Search};
use super::reader::Reader;
use crate::deadline::is_late;
use crate::model::{Code, Fault, Outcome};
use crate::search::{Hit, Lexicon, Locales, Plan, analyzer_version, rank};
use crate::store::{Matches, Scope};

impl Reader<'_> {
    /// Another version of the program may have rebuilt the indexes under a running server.
    pub(super) fn require_current_index(&self) -> Outcome<()> {
        if self.release.row.analyzer_version == analyzer_version() {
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
        let lexicon =
            Lexicon::load(Locales::of(self.head, scope.locale), self.snapshot.lexicon(scope)?);
        let lexicon = Arc::new(lexicon.map_err(Fault::internal)?);
        self.session.opening.confirm()?;
        lexicons.insert(scope.locale, lexicon.clone());
        Ok(lexicon)
    }

    /// Every element that matches the text and passes the filters, best first.
    pub(super) fn search(&self, text: &str, matches: Matches<'_>) -> Outcome<Arc<Ranking>> {
        let cache = self.session.rankings;
        let (release, locale) = (self.release.stamp, matches.scope.locale);
        let search =
            Search { release, locale, text: text.into(), filters: matches.filters.to_vec() };
        if let Some(hits) = cache.get(&search) {
            return Ok(hits);
        }
        let hits = self.rank(text, matches)?;
        if cache.is_on() {
            self.session.opening.confirm()?;
            cache.insert(search, &hits);
        }
        Ok(hits)
    }

    fn rank(&self, text: &str, matches: Matches<'_>) -> Outcome<Arc<Ranking>> {
        let lexicon = self.lexicon(matches.scope)?;
        let plan = Plan::new(text, &lexicon);
        let postings = self.snapshot.postings(matches.scope, &plan.terms)?;
        let named = self.named_by(text)?;
        let mut hits =
            rank(&plan, &postings, &lexicon, named, is_late).ok_or_else(Fault::timeout)?;
        if !matches.filters.is_empty() {
            let mut passing =
                Matches { among: Some(&positions_json(&hits)?), ..matches }.positions()?;
            passing.sort_unstable();
            hits.retain(|hit| passing.binary_search(&hit.position).is_ok());
        }
        Ok(Ranking { hits, also_read_as: plan.also_read_as }.into())
    }

    /// The element whose id the text is, as typed or in small letters.
    fn named_by(&self, text: &str) -> Outcome<Option<u32>> {
        let id = text.trim();
        if !id.is_ascii() || id.contains(' ') {
            return Ok(None);
        }
        match self.snapshot.position(self.key(), id)? {
            None if id.contains(char::is_uppercase) => self.named_by(&id.to_ascii_lowercase()),
            found => Ok(found),
        }
    }
}

/// In ascending order, so that looking them up reads each page of the table once.
pub(super) fn positions_json(hits: &[Hit]) -> Outcome<String> {
    let mut positions: Vec<_> = hits.iter().map(|hit| hit.position).collect();
    positions.sort_unstable();
    Ok(serde_json::to_string(&positions)?)
}
