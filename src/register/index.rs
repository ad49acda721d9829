//! Derives from a disclosure's latest revision all by which it is listed, sorted, filtered and found.

use super::entry_index;
use super::store::{Listing, Tables};
use crate::disclosure::{Disclosure, FacetValue, SelfContained, Settings, Summary};
use crate::model::{Code, Fault, Result};
use crate::paging::{Alphabet, record};
use crate::search::{Indexer, analyzer_version, has_newer_rules};

/// Raise this whenever a revision would get another listing. Each register then makes its own anew.
const LISTING_RULES: i64 = 3;
/// Each costs a row for every disclosure.
pub const MOST_LANGUAGES: usize = 30;

pub fn index_version() -> i64 {
    LISTING_RULES << u32::BITS | i64::from(analyzer_version())
}

pub struct Index<'a> {
    tables: Tables<'a>,
    settings: Settings,
    /// Each one's key, tag and alphabet.
    languages: Vec<(i64, String, Alphabet)>,
    indexer: Indexer,
}

impl<'a> Index<'a> {
    /// Whether the derived tables were made by this program's rules.
    pub fn is_current(tables: Tables<'_>) -> Result<bool> {
        Ok(tables.index_version()? == index_version())
    }

    /// For a change that the public will see. It first brings the derived tables up to date.
    pub fn open(tables: Tables<'a>) -> Result<Self> {
        let stored = tables.index_version()?;
        if stored >> u32::BITS > LISTING_RULES || has_newer_rules(stored as u32) {
            return Err(Fault::internal(
                "a newer dtpr-catalog has indexed the register. Upgrade this program.",
            ));
        }
        tables.renew_public_version()?;
        let mut index = Self::as_stored(tables)?;
        if stored != index_version() {
            index.rebuild(|| Ok(()))?;
        }
        Ok(index)
    }

    pub fn as_stored(tables: Tables<'a>) -> Result<Self> {
        let language = |(key, tag): (i64, String)| {
            let alphabet = Alphabet::with_numbers_by_value(&tag);
            (key, tag, alphabet)
        };
        let languages = tables.languages()?.into_iter().map(language).collect();
        Ok(Self {
            tables,
            settings: serde_json::from_str(&tables.settings()?)?,
            languages,
            indexer: Indexer::default(),
        })
    }

    /// `change` runs while the derived tables are empty.
    pub fn rebuild(&mut self, change: impl FnOnce() -> Result<()>) -> Result<()> {
        self.tables.clear_index(index_version())?;
        change()?;
        *self = Self::as_stored(self.tables)?;
        for locale in self.settings.locales.clone() {
            self.add_language(&locale)?;
        }
        for published in self.tables.all_published()? {
            // One that is damaged must not keep the register from opening after an upgrade. `verify` names it.
            match self.tables.latest(&published) {
                Ok(content) => self.list(published.key, published.revision, &content)?,
                Err(fault) if fault.code == Code::InternalError => log::error!("{fault}"),
                Err(fault) => return Err(fault),
            }
        }
        entry_index::rebuild(self.tables)
    }

    /// Puts a new revision on the public's list and on the staff's.
    pub fn put(&mut self, key: i64, revision: u32, content: &SelfContained) -> Result<()> {
        let languages = self.languages.len();
        self.list(key, revision, content)?;
        if self.languages.len() == languages {
            entry_index::refresh(self.tables, content.id())
        } else {
            entry_index::rebuild(self.tables)
        }
    }

    fn list(&mut self, key: i64, revision: u32, content: &SelfContained) -> Result<()> {
        let disclosure = content.disclosure()?;
        for tag in disclosure.languages() {
            self.add_language(&tag)?;
        }
        let summary = Summary::of(&disclosure);
        let listing = self.listing(&disclosure, &summary, revision)?;
        self.tables.put_listing(key, &listing)?;
        for (language, tag, alphabet) in &self.languages {
            self.tables.put_title(*language, key, &alphabet.sort_key(summary.title_in(tag)))?;
        }
        if disclosure.datachain_type().page_labels.is_some() {
            self.tables.set_labelled_head(&content.head)?;
        }
        Ok(())
    }

    pub fn listing(
        &mut self,
        disclosure: &Disclosure<'_>,
        summary: &Summary,
        revision: u32,
    ) -> Result<Listing> {
        let mut record = serde_json::to_value(summary)?;
        record["revision"] = revision.into();
        let values = FacetValue::all_of(disclosure, summary);
        let mut facet_values =
            values.iter().map(serde_json::to_string).collect::<Result<Vec<_>, _>>()?;
        facet_values.sort();
        facet_values.dedup();
        let locales: Vec<_> = self.settings.locales.iter().map(|tag| &**tag).collect();
        Ok(Listing {
            revision,
            changed_at: summary.last_change().milliseconds(),
            record: record::encode(&record),
            facet_values,
            search_columns: self.indexer.columns(&disclosure.searched_text(&locales)),
        })
    }

    /// Gives every disclosure that is listed so far its place in this language's order.
    fn add_language(&mut self, tag: &str) -> Result<()> {
        let is_known = self.languages.iter().any(|(_, known, _)| known == tag);
        if is_known || self.languages.len() >= MOST_LANGUAGES {
            return Ok(());
        }
        let (language, alphabet) =
            (self.tables.add_language(tag)?, Alphabet::with_numbers_by_value(tag));
        for key in self.tables.listed_keys()? {
            let summary = self.tables.summary(key)?;
            self.tables.put_title(language, key, &alphabet.sort_key(summary.title_in(tag)))?;
        }
        self.languages.push((language, tag.into(), alphabet));
        Ok(())
    }
}
