//! Runs a search on a release.

use std::sync::Arc;

use super::reader::Reader;
use crate::model::{Code, Fault, Outcome};
use crate::search::{Hit, Lexicon, Locales, Occurrences, Plan, analyzer_version, rank};
use crate::store::Scope;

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
        self.session.keep(
            &self.session.caches.lexicons,
            &(self.release.stamp, scope.locale),
            || {
                let locales = Locales::of(self.head, scope.locale);
                Lexicon::load(locales, self.snapshot.lexicon(scope)?).map_err(Fault::internal)
            },
        )
    }

    /// Every element that matches the text, and what else the text was read as.
    pub(super) fn search(
        &self,
        text: &str,
        scope: Scope,
    ) -> Outcome<(Vec<Hit>, Vec<&'static str>)> {
        let lexicon = self.lexicon(scope)?;
        let plan = Plan::new(text, &lexicon);
        let index = self.snapshot.search_index(scope)?;
        let look_up = |sought| {
            let key = ((self.release.stamp, scope.locale), sought);
            let read = || Occurrences::read(&key.1, &index, lexicon.element_count());
            self.session.keep(&self.session.caches.words, &key, read)
        };
        let hits = rank(&plan, look_up, &lexicon, self.named_by(text)?)?;
        Ok((hits, plan.also_read_as))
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
