//! What a register offers to feed readers and search engines: an Atom feed of its latest changes, and a
//! sitemap. Both are in the register's first language.

use maud::{Markup, html};

use super::addresses::{FEED, SITEMAP, page_file};
use super::labels::short_status_label;
use super::linked_pages::SiteFile;
use super::site::Site;
use super::summary::Summary;
use crate::disclosure::types::SystemStatus;
use crate::model::best_translation;

pub const ENTRIES_IN_FEED: usize = 50;
/// The protocol allows 50,000 addresses, and the front pages need some.
pub const ENTRIES_IN_SITEMAP: usize = 49_000;
/// `render` knows its own files by the comment.
pub const XML_PROLOG: &str =
    "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<!-- Written by dtpr-catalog. -->\n";

impl Site<'_> {
    /// `latest` has the newest first. Without a base URL, the links are relative.
    pub fn feed(&self, latest: &[&Summary]) -> SiteFile {
        let locales = [&*self.locales[0], "en"];
        let words = self.wording(&locales);
        let base = self.base_url.map_or("", |url| url.as_str());
        // An id must be absolute.
        let id_base = self.base_url.map_or("urn:dtpr-catalog:register:", |url| url.as_str());
        let newest = latest.first().map_or(0, |it| it.last_change().milliseconds());
        let feed = html! {
            feed xmlns="http://www.w3.org/2005/Atom" xml:lang=(locales[0]) {
                id { (id_base) (FEED) }
                title { (self.title(&words)) }
                updated { (time(newest)) }
                author { name { (self.title(&words)) } }
                link rel="self" href={ (base) (FEED) } {}
                link rel="alternate" href={ (base) (self.index_file(locales[0])) } {}
                @for summary in latest {
                    entry {
                        id { (id_base) (summary.name) }
                        title {
                            (summary.title_in(locales[0]))
                            @if summary.status != SystemStatus::InUse { " (" (words.labels.text(short_status_label(summary.status))) ")" }
                        }
                        published { (time(summary.created_at.milliseconds())) }
                        updated { (time(summary.last_change().milliseconds())) }
                        link rel="alternate" href={ (base) (page_file(&summary.name, None)) } {}
                        @if let Some(text) = best_translation(&summary.description, &locales) {
                            summary xml:lang=(&*text.locale) { (text.value.trim()) }
                        }
                    }
                }
            }
        };
        (FEED.into(), as_xml(feed))
    }

    /// `changes` has each disclosure's name and its last change in milliseconds. A page names its other
    /// languages itself. There is no sitemap without a base URL, since its addresses must be absolute.
    pub fn sitemap(&self, changes: &[(String, i64)]) -> Option<SiteFile> {
        let base = self.base_url?;
        let sitemap = html! {
            urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9" {
                @for locale in self.locales { url { loc { (base) (self.index_file(locale)) } } }
                @for (name, changed_at) in changes {
                    url {
                        loc { (base) (page_file(name, Some(&self.locales[0]))) }
                        lastmod { (time(*changed_at)) }
                    }
                }
            }
        };
        Some((SITEMAP.into(), as_xml(sitemap)))
    }
}

fn time(milliseconds: i64) -> String {
    jiff::Timestamp::from_millisecond(milliseconds).unwrap_or_default().to_string()
}

/// One character that XML forbids would make a reader refuse the whole file.
fn as_xml(root: Markup) -> String {
    let is_forbidden = |c| matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}');
    XML_PROLOG.to_owned() + &root.0.replace(is_forbidden, " ")
}
