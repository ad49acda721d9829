//! Runs a search on a release.

use std::cell::LazyCell;
use std::sync::Arc;

use crate::catalog::reader::Reader;
use crate::catalog::store::Scope;
use crate::model::{Code, Fault, Result};
use crate::search::{Hit, Lexicon, Locales, Occurrences, Plan, TermLookup, analyzer_version, rank};

impl Reader<'_> {
    /// Another version of the program may have rebuilt the indexes under a running server.
    pub(in crate::catalog) fn require_current_index(&self) -> Result<()> {
        if self.release.row.analyzer_version == analyzer_version() {
            return Ok(());
        }
        Err(Fault::new(
            Code::Unavailable,
            "Another version of the program built this search index.",
        )
        .hint("The operator must restart the server."))
    }

    pub(in crate::catalog) fn lexicon(&self, scope: Scope) -> Result<Arc<Lexicon>> {
        self.session.keep(
            &self.session.caches.lexicons,
            &(self.release.stamp, scope.locale),
            || {
                let locales = Locales::of(self.head, scope.locale);
                Lexicon::load(locales, self.snapshot.lexicon(scope)?).map_err(Fault::damaged)
            },
        )
    }

    /// Every element that matches the text, and what else the text was read as.
    pub(in crate::catalog) fn search(
        &self,
        text: &str,
        scope: Scope,
    ) -> Result<(Vec<Hit>, Vec<&'static str>)> {
        let lexicon = self.lexicon(scope)?;
        let plan = Plan::new(text, &lexicon);
        let hits = rank(&plan, self.word_reader(scope, &lexicon), &lexicon, self.named_by(text)?)?;
        Ok((hits, plan.also_read_as))
    }

    /// Finds where a word occurs. If every word is cached, the index is not opened at all.
    pub(in crate::catalog) fn word_reader(
        &self,
        scope: Scope,
        lexicon: &Lexicon,
    ) -> impl Fn(TermLookup) -> Result<Arc<Occurrences>> {
        let index = LazyCell::new(move || self.snapshot.search_index(scope));
        move |lookup| {
            let key = ((self.release.stamp, scope.locale), lookup);
            let read = || {
                let index = index.as_ref().map_err(Fault::clone)?;
                Occurrences::read(&key.1, index, lexicon.element_count())
            };
            self.session.keep(&self.session.caches.words, &key, read)
        }
    }

    /// The element whose id the text is, as typed or in small letters.
    fn named_by(&self, text: &str) -> Result<Option<u32>> {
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
