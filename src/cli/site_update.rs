//! Draws a static site into its folder, so that every address of an earlier run goes on working, and
//! says what changed.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Mutex;

use anyhow::{Context, Result, bail};

use super::console::{counted, note, say};
use super::site_folder::{SiteFolder, Staged};
use crate::disclosure::{
    Absence, Disclosure, ENTRIES_IN_FEED, ENTRIES_IN_SITEMAP, FacetValue, History, INDEX,
    SignOptions, Site, SiteFile, Summary, page_file, page_name, parts_of_page_file, sign_file_in,
};
use crate::model::excerpt;

pub const TOO_LARGE: &str = "its page is over the limit of 8 MiB. Place fewer elements.";

/// The disclosures of a site. Each is loaded only while it is drawn.
pub trait Disclosures: Sync {
    /// Each one's id, and what to call it in a message.
    fn ids(&self) -> Vec<(&str, String)>;

    /// Calls `draw` with the disclosure at this place in `ids`. If it does not, the disclosure keeps
    /// the files of the last run.
    fn load(&self, at: usize, draw: Draw<'_>) -> Result<()>;
}

pub type Draw<'a> = &'a mut dyn FnMut(&Disclosure<'_>, Option<&History<'_>>) -> Result<()>;

/// What becomes of the files of a disclosure that the site no longer has.
#[derive(Clone, Copy, PartialEq)]
pub enum Leftovers {
    /// Its pages become notices.
    Notices,
    /// Its pages become notices, and its sign is deleted, as that has its title on it.
    NoticesWithoutSign,
    /// They are deleted, as are the pages in languages that the site has dropped.
    Pruned,
}

pub struct SiteUpdate<'a> {
    pub disclosures: &'a dyn Disclosures,
    pub site: Site<'a>,
    pub sign: SignOptions<'a>,
    pub folder: &'a SiteFolder,
    pub leftovers: Leftovers,
}

/// The locales of the pages that earlier runs wrote, by the name that the pages begin with.
type Earlier<'a> = BTreeMap<&'a str, BTreeSet<Option<&'a str>>>;

/// What the list pages need of the disclosures that have been drawn.
#[derive(Default)]
struct Drawn {
    summaries: Vec<Summary>,
    facets: Vec<(FacetValue, u64)>,
}

impl SiteUpdate<'_> {
    pub fn run(&self) -> Result<()> {
        let mut earlier = Earlier::new();
        for (name, locale) in self.folder.published.iter().filter_map(|it| parts_of_page_file(it)) {
            earlier.entry(name).or_default().insert(locale);
        }
        let current = self.names()?;
        let is_withdrawn = |name: &&str| *name != INDEX && !current.contains_key(*name);
        let withdrawn: Vec<_> = earlier.keys().copied().filter(is_withdrawn).collect();

        let none = Earlier::new();
        let kept = if self.leftovers == Leftovers::Pruned { &none } else { &earlier };
        let staged = Mutex::default();
        let drawn = self.draw_all(&current.values().collect::<Vec<_>>(), kept, &staged)?;
        let notices = withdrawn.iter().flat_map(|name| self.notices(name, kept));
        let others = self.site.logo().into_iter().chain(self.feeds(&drawn)).chain(notices);
        for file in self.lists(&drawn, kept).chain(others) {
            self.folder.stage(&staged, file)?;
        }
        let has_its_date = |it: &&Summary| {
            self.folder.date_of(&page_file(&it.name, None)).as_deref()
                == Some(it.last_change().day())
        };
        // A register sets the dates itself.
        let summaries =
            drawn.summaries.iter().filter(|_| self.leftovers != Leftovers::NoticesWithoutSign);
        let undated: BTreeSet<_> = summaries.filter(has_its_date).map(|it| &it.name).collect();
        let files = self.folder.publish(staged)?;

        let changed: BTreeSet<_> =
            files.changed.iter().filter_map(|file| file.split('.').next()).collect();
        // The first run into a folder adds everything, which needs no list.
        for name in current.keys().filter(|it| !earlier.is_empty() && changed.contains(it.as_str()))
        {
            let change = if earlier.contains_key(name.as_str()) { "changed" } else { "added" };
            let date = if undated.contains(name) {
                " (its date is the same: set `updated_at` if you edited it)"
            } else {
                ""
            };
            say(format_args!("{change}: {}{date}", page_file(name, None)));
        }
        self.settle_leftovers(&withdrawn, &files.all)?;
        say(format_args!(
            "Wrote {} for {}. Open {}",
            counted(files.changed.len(), "file"),
            counted(current.len(), "disclosure"),
            self.folder.path.join(page_file(INDEX, None)).display()
        ));
        Ok(())
    }

    fn settle_leftovers(&self, withdrawn: &[&str], files: &BTreeSet<String>) -> Result<()> {
        let is_withdrawn_sign = |file: &str| {
            file.ends_with(".svg")
                && file.split('.').next().is_some_and(|name| withdrawn.contains(&name))
        };
        let deleted = match self.leftovers {
            Leftovers::Notices => Vec::new(),
            Leftovers::NoticesWithoutSign => self.folder.prune(files, is_withdrawn_sign)?,
            Leftovers::Pruned => self.folder.prune(files, |_| true)?,
        };
        deleted.iter().for_each(|file| say(format_args!("deleted: {file}")));
        if self.leftovers != Leftovers::Pruned {
            withdrawn.iter().for_each(|name| say(format_args!("withdrawn: {name}")));
        }
        if self.leftovers == Leftovers::Notices && !withdrawn.is_empty() {
            say(format_args!(
                "Not among the inputs, and so now a notice: {}. To bring one back, render its file with the others.",
                counted(withdrawn.len(), "disclosure")
            ));
        }
        Ok(())
    }

    /// Each disclosure's place and what to call it, by the name that its pages begin with.
    fn names(&self) -> Result<BTreeMap<String, (usize, String)>> {
        let mut all = BTreeMap::new();
        for (at, (id, called)) in self.disclosures.ids().into_iter().enumerate() {
            if let Some((_, other)) = all.insert(page_name(id), (at, called.clone())) {
                bail!(
                    "{other} and {called} both have the id `{}`. Give each its own, or leave one out.",
                    excerpt(id)
                );
            }
        }
        Ok(all)
    }

    fn draw_all(
        &self,
        all: &[&(usize, String)],
        earlier: &Earlier<'_>,
        staged: &Mutex<Staged>,
    ) -> Result<Drawn> {
        let share = all.len().div_ceil(std::thread::available_parallelism().map_or(1, usize::from));
        std::thread::scope(|threads| {
            let drawing: Vec<_> = all
                .chunks(share.max(1))
                .map(|some| threads.spawn(|| self.draw(some, earlier, staged)))
                .collect();
            let mut all = Drawn::default();
            for thread in drawing {
                let some =
                    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
                all.summaries.extend(some.summaries);
                all.facets.extend(some.facets);
            }
            Ok(all)
        })
    }

    /// A page in a language that the site has dropped is still kept up to date.
    fn draw(
        &self,
        some: &[&(usize, String)],
        earlier: &Earlier<'_>,
        staged: &Mutex<Staged>,
    ) -> Result<Drawn> {
        let mut drawn = Drawn::default();
        let mut places_of_facets = HashMap::new();
        for (at, called) in some {
            self.disclosures.load(*at, &mut |disclosure, history| {
                let pages = self.site.pages_of(disclosure);
                let target = page_file(&pages.name, None);
                if let Some(sign) = self.site.sign(&pages, &target, &self.sign)? {
                    self.folder.stage(staged, sign)?;
                }
                // A sign that was once written is kept up to date, even if no page links to it now.
                let has_own_sign = |locale: &&str| {
                    pages.needs_own_sign(locale)
                        || self.folder.published.contains(&sign_file_in(&pages.name, locale))
                };
                let old = earlier.get(pages.name.as_str()).into_iter().flatten().copied();
                for locale in pages.variants().chain(old).collect::<BTreeSet<_>>() {
                    if let Some(locale) = locale.filter(has_own_sign)
                        && let Some(sign) =
                            self.site.sign_in(&pages, &target, locale, self.sign.logo)?
                    {
                        self.folder.stage(staged, sign)?;
                    }
                    let page = self.site.page(&pages, history, locale);
                    self.folder
                        .stage(staged, page.with_context(|| format!("{called}: {TOO_LARGE}"))?)?;
                }
                let summary = Summary::of(disclosure);
                // A value has its label in every language, so it is kept once, with a count.
                for value in FacetValue::all_of(disclosure, &summary) {
                    let place = places_of_facets
                        .entry(serde_json::to_string(&value)?)
                        .or_insert_with(|| {
                            drawn.facets.push((value, 0));
                            drawn.facets.len() - 1
                        });
                    drawn.facets[*place].1 += 1;
                }
                drawn.summaries.push(summary);
                Ok(())
            })?;
        }
        Ok(drawn)
    }

    fn lists<'s>(
        &'s self,
        drawn: &'s Drawn,
        earlier: &'s Earlier<'s>,
    ) -> impl Iterator<Item = SiteFile> {
        let locales = self.site.locales;
        let further = locales.iter().skip(1).map(|locale| Some(locale.as_str()));
        let old = earlier.get(INDEX).into_iter().flatten().copied();
        let all: BTreeSet<_> = [None].into_iter().chain(further).chain(old).collect();
        let list = move |it: Option<&str>| {
            let locale = it.unwrap_or(&locales[0]);
            (page_file(INDEX, it), self.site.static_list(locale, &drawn.summaries, &drawn.facets))
        };
        all.into_iter().map(list)
    }

    /// The feed and the sitemap. Another site generator may have a file of such a name in the folder,
    /// which is no reason to hold up the pages.
    fn feeds(&self, drawn: &Drawn) -> Vec<SiteFile> {
        let changed_at = |it: &Summary| it.last_change().milliseconds();
        let mut latest: Vec<_> = drawn.summaries.iter().collect();
        latest.sort_by_cached_key(|it| (Reverse(changed_at(it)), &it.name));
        latest.truncate(ENTRIES_IN_SITEMAP);
        let changes: Vec<_> = latest.iter().map(|it| (it.name.clone(), changed_at(it))).collect();
        latest.truncate(ENTRIES_IN_FEED);
        let all = [self.site.feed(&latest)].into_iter().chain(self.site.sitemap(&changes));
        let (ours, taken): (Vec<_>, Vec<_>) =
            all.partition(|(name, _)| self.folder.may_write(name));
        for (name, _) in taken {
            note(format_args!(
                "warning: {name} was not written by render, and is left as it is. Move it to get the register's own."
            ));
        }
        ours
    }

    /// Each in the language of the page that it replaces.
    fn notices(&self, name: &str, earlier: &Earlier<'_>) -> Vec<SiteFile> {
        let notice = |locale: &Option<&str>| {
            let file = page_file(name, *locale);
            let locale = locale.map(String::from).or_else(|| self.folder.locale_of(&file));
            (file, self.site.notice(locale.as_deref().unwrap_or("en"), Absence::Withdrawn, ""))
        };
        earlier.get(name).into_iter().flatten().map(notice).collect()
    }
}
