//! What the public gets besides the list: a disclosure's revisions, page and sign, the feed and the sitemap.

use schemars::JsonSchema;
use serde::Serialize;
use serde_json::Value;
use url::Url;

use super::open::Public;
use super::publishing::{Publication, require_published};
use super::store::{Published, Tables};
use crate::catalog::whole_page;
use crate::disclosure::{
    Absence, Disclosure, ENTRIES_IN_FEED, ENTRIES_IN_SITEMAP, History, SignOptions, Site,
    as_folder, page_file, page_name,
};
use crate::model::{Code, Fault, Result, closest_locale, is_language_tag};

/// The API has them all.
const MOST_EARLIER_REVISIONS: u32 = 20;
const LARGEST_HISTORY: usize = 16 << 20;

#[derive(Serialize, JsonSchema)]
pub struct PublishedRevision {
    /// The first is 1.
    revision: u32,
    /// When this register published it.
    published_at: String,
    datachain: Value,
}

pub struct WithHistory {
    pub disclosure: Disclosure<'static>,
    pub history: History<'static>,
    /// The earlier revisions that cannot be read. The history begins after the last of them.
    pub damage: Vec<Fault>,
}

impl Public<'_> {
    /// The address of the pages on this server. A `base_url` that
    /// names only the server gets `register/` after it.
    pub fn served_at(&self) -> Option<Url> {
        let base = self.base_url()?;
        if base.path().trim_end_matches('/') == self.path_prefix {
            base.join("register/").ok()
        } else {
            Some(base)
        }
    }

    /// The address in the settings, ending in a slash.
    pub fn base_url(&self) -> Option<Url> {
        as_folder(&self.overview.settings.base_url.as_ref()?.parse().ok()?)
    }

    pub fn site<'s>(&'s self, base_url: Option<&'s Url>) -> Site<'s> {
        Site {
            settings: &self.overview.settings,
            locales: &self.overview.locales,
            base_url,
            labelled_type: self.overview.labelled_type.as_ref(),
        }
    }

    /// The register's language that serves a reader best. She wants the first of `wanted` most.
    pub fn locale_for(&self, wanted: &[String]) -> &str {
        best_of(&self.overview.locales, wanted)
    }

    /// Its datachain is resolved, and so can be read without the catalog.
    pub fn disclosure(&self, id: &str) -> Result<Publication> {
        let published = require_published(self.tables, id)?;
        Ok(Publication::of(&published, self.tables.latest(&published)?.resolved()?))
    }

    /// Those after the revision `after`, oldest first, and whether more follow than fit in one reply.
    pub fn revisions(&self, id: &str, after: u32) -> Result<(Vec<PublishedRevision>, bool)> {
        let (published, mut all, mut size) = (require_published(self.tables, id)?, Vec::new(), 0);
        for row in
            self.tables.revision_rows(&published)?.into_iter().filter(|row| row.revision > after)
        {
            if size > LARGEST_HISTORY {
                return Ok((all, true));
            }
            let json = self.tables.datachain(&published, row.revision)?;
            size += json.len();
            all.push(PublishedRevision {
                revision: row.revision,
                published_at: row.published_at,
                datachain: json.parse()?,
            });
        }
        Ok((all, false))
    }

    /// The file of the disclosure's page that serves a reader best. She may have typed its id for its name.
    pub fn best_page(&self, name: &str, wanted: &[String]) -> Result<String> {
        let published = self.named(name).or_else(|_| self.named(&page_name(name)))?;
        let disclosure = self.tables.latest(&published)?.disclosure()?;
        let pages = self.site(None).pages_of(&disclosure);
        Ok(page_file(&pages.name, Some(best_of(&pages.locales, wanted))))
    }

    /// There is a page in every language, so that an address outlives a change of the settings.
    pub fn page(&self, site: &Site<'_>, name: &str, locale: Option<&str>) -> Result<String> {
        let WithHistory { disclosure, history, damage } =
            with_history(self.tables, &self.named(name)?)?;
        damage.iter().for_each(|fault| log::error!("{fault}"));
        Ok(whole_page(site.page(&site.pages_of(&disclosure), Some(&history), locale))?.1)
    }

    /// `stem` is a disclosure's name, perhaps with `.` and the language of the page that links to it.
    pub fn sign(&self, site: &Site<'_>, stem: &str, locales: &[String]) -> Result<String> {
        let (name, of_page) =
            stem.split_once('.').filter(|(_, tag)| is_language_tag(tag)).unwrap_or((stem, ""));
        let disclosure = self.tables.latest(&self.named(name)?)?.disclosure()?;
        let pages = site.pages_of(&disclosure);
        let sign = match of_page {
            "" => site.sign(&pages, name, &SignOptions { locales, logo: None })?,
            locale => site.sign_in(&pages, name, locale, None)?,
        };
        sign.map(|file| file.1).ok_or_else(|| no_address("a sign"))
    }

    pub fn feed(&self, site: &Site<'_>) -> Result<String> {
        let latest = self.tables.latest_changes(ENTRIES_IN_FEED)?;
        let summaries = latest.iter().map(|(key, ..)| self.tables.summary(*key));
        Ok(site.feed(&summaries.collect::<Result<Vec<_>>>()?.iter().collect::<Vec<_>>()).1)
    }

    pub fn sitemap(&self, site: &Site<'_>) -> Result<String> {
        let latest = self.tables.latest_changes(ENTRIES_IN_SITEMAP)?;
        let changes: Vec<_> = latest.into_iter().map(|(_, name, time)| (name, time)).collect();
        site.sitemap(&changes).map(|file| file.1).ok_or_else(|| no_address("a sitemap"))
    }

    pub fn notice(&self, wanted: &[String], absence: Absence, folder: &str) -> String {
        self.site(None).notice(self.locale_for(wanted), absence, folder)
    }

    fn named(&self, name: &str) -> Result<Published> {
        self.tables
            .published_as(name)?
            .ok_or_else(|| Fault::not_found("No disclosure is published at this address."))
    }
}

fn no_address(what: &str) -> Fault {
    let message = format!("The register has no public address yet, so {what} would lead nowhere.");
    Fault::new(Code::Conflict, message)
        .hint("A publisher can give it one in the settings, as `base_url`.")
}

fn best_of<'l>(locales: &'l [String], wanted: &[String]) -> &'l str {
    let closest =
        wanted.iter().find_map(|tag| closest_locale(tag, locales.iter().map(String::as_str)));
    &locales[closest.unwrap_or(0)]
}

pub(super) fn with_history(tables: Tables<'_>, published: &Published) -> Result<WithHistory> {
    let first = published.revision.saturating_sub(MOST_EARLIER_REVISIONS).max(1);
    let load = |number| -> Result<_> { Ok(tables.revision(published, number)?.disclosure()?) };
    let mut history = History { earlier: Vec::new(), is_whole: first == 1 };
    let mut damage = Vec::new();
    for number in first..published.revision {
        match load(number) {
            Ok(earlier) => history.earlier.push(earlier),
            // Comparing across the gap would give its changes a wrong date.
            Err(fault) if fault.code == Code::InternalError => {
                history = History::default();
                damage.push(fault);
            }
            Err(fault) => return Err(fault),
        }
    }
    Ok(WithHistory { disclosure: load(published.revision)?, history, damage })
}
