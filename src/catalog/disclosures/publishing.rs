//! Loads the elements, icons and translations that a disclosure's page or sign needs.

use std::collections::{BTreeSet, HashMap};

use serde_json::Value;

use super::validate::{IfValid, in_time, too_large};
use crate::catalog::reader::Reader;
use crate::catalog::session::Session;
use crate::disclosure::{self, Content, Disclosure, Parsed, Verdict};
use crate::model::Result;

pub struct Rendered<'a> {
    pub html: String,
    pub disclosure: Disclosure<'a>,
    pub verdict: Verdict,
}

/// Drawing gives up when time is up, or when the page is too large.
pub fn whole_page<T>(page: Option<T>) -> Result<T> {
    in_time(page)?.ok_or_else(|| too_large("The rendered page is over the limit of 8 MiB."))
}

impl<'a> Reader<'a> {
    /// Takes a plain or a resolved datachain.
    pub fn disclosure(&self, document: Value) -> IfValid<(Disclosure<'a>, Verdict)> {
        if document.get("schema_snapshot").is_some() {
            return self.session.resolved_disclosure(document, Some(self.key()));
        }
        let (Parsed { typed, verdict, .. }, elements) = match self.load_valid(document)? {
            Ok(valid) => valid,
            Err(verdict) => return Ok(Err(verdict)),
        };
        let content = Content::Plain { datachain: typed.into(), head: self.head, elements };
        Ok(Ok((self.session.with_symbols(content, &[self.key()])?, verdict)))
    }

    pub fn render(&self, document: Value, locale: Option<&str>) -> IfValid<Rendered<'a>> {
        let (disclosure, verdict) = match self.disclosure(document)? {
            Ok(valid) => valid,
            Err(verdict) => return Ok(Err(verdict)),
        };
        let html = whole_page(disclosure::render(&disclosure, locale))?;
        Ok(Ok(Rendered { html, disclosure, verdict }))
    }
}

impl Session<'_> {
    /// It stands on its snapshot, whatever has become of its release. A snapshot has no drawings,
    /// so they come from the pinned release, then the `preferred` one, then any of its type.
    pub fn resolved_disclosure(
        &self,
        document: Value,
        preferred: Option<i64>,
    ) -> IfValid<(Disclosure<'static>, Verdict)> {
        let Parsed { typed: resolved, verdict, .. } = match disclosure::parse_resolved(document) {
            Ok(parsed) => parsed,
            Err(verdict) => return Ok(Err(verdict)),
        };
        let verdict = in_time(disclosure::check_resolved(verdict, &resolved))?;
        if !verdict.ok {
            return Ok(Err(verdict));
        }
        let pinned = self.pinned(&resolved.datachain.schema_version)?.map(|reader| reader.key());
        let own_type = &*resolved.schema_snapshot.datachain_type.id;
        let rows = self.release_list.releases.iter().map(|release| &release.row);
        let related = rows.filter(|row| row.id.datachain_type() == own_type).map(|row| row.key);
        let releases: Vec<_> = pinned.into_iter().chain(preferred).chain(related).collect();
        Ok(Ok((self.with_symbols(Content::Resolved(resolved.into()), &releases)?, verdict)))
    }

    fn with_symbols<'c>(&self, content: Content<'c>, releases: &[i64]) -> Result<Disclosure<'c>> {
        let bare = Disclosure { content, symbols: HashMap::new() };
        let (vocabulary, mut symbols) = (bare.vocabulary(), HashMap::new());
        let placed =
            bare.datachain().placed_ids().into_iter().filter_map(|id| vocabulary.entry(id));
        for id in placed.map(|entry| &*entry.element.symbol_id).collect::<BTreeSet<_>>() {
            let mut found =
                releases.iter().filter_map(|&key| self.snapshot.symbol(key, id).transpose());
            symbols.extend(found.next().transpose()?.map(|svg| (id.to_owned(), svg)));
        }
        drop(vocabulary);
        Ok(Disclosure { symbols, ..bare })
    }
}
