//! One disclosure's pages in all its languages, with links between them. They lie in one folder and
//! link to each other by name, so they work from a disk too.

use maud::{Markup, html};
use url::Url;

use super::addresses::{page_file, page_name, sign_file};
use super::disclosure::{Disclosure, distinct_languages};
use super::frame::Surroundings;
use super::html::render_in_site;
use super::labels::language_name;
use super::wording::Wording;
use crate::disclosure::sign::{SignAddress, SignOptions, sign};

/// A file's name and content.
pub type SiteFile = (String, String);

pub struct LinkedPages<'a> {
    pub disclosure: &'a Disclosure<'a>,
    pub name: String,
    /// The disclosure's own first language comes first.
    pub locales: Vec<String>,
}

impl<'a> LinkedPages<'a> {
    /// In these languages, and in the disclosure's first.
    pub fn new(disclosure: &'a Disclosure<'a>, locales: &[String]) -> Self {
        let own = disclosure.languages();
        let mut locales = distinct_languages(own.iter().take(1).chain(locales).map(String::as_str));
        locales.extend(locales.is_empty().then(|| "en".into()));
        Self { disclosure, name: page_name(&disclosure.datachain().id), locales }
    }

    /// `None` for the page that a sign leads to, and then each language.
    pub fn variants(&self) -> impl Iterator<Item = Option<&str>> {
        [None].into_iter().chain(self.locales.iter().map(|locale| Some(locale.as_str())))
    }

    /// A page that links to nothing but its other languages. `None` when it would be over 8 MiB.
    pub fn page(&self, locale: Option<&str>) -> Option<SiteFile> {
        self.page_in_site(locale, |_, shown, file| {
            navigation(shown, &self.locales, file, None, None)
        })
    }

    /// With no languages in `options`, it is in the disclosure's own.
    pub fn sign(&self, address: &SignAddress, options: &SignOptions<'_>) -> SiteFile {
        let own = self.disclosure.languages();
        let locales = if options.locales.is_empty() { &own } else { options.locales };
        let svg = sign(self.disclosure, address, &SignOptions { locales, ..*options });
        (sign_file(&self.name), svg)
    }

    /// Whether its usual sign, which is in its own first two languages, lacks this one.
    pub fn needs_own_sign(&self, locale: &str) -> bool {
        let own = self.disclosure.languages();
        locale != self.locales[0] && own.iter().take(2).all(|tag| tag != locale)
    }

    /// `around` is given the page's words, its language, and the name of its file in any language.
    pub(super) fn page_in_site(
        &self,
        locale: Option<&str>,
        around: impl FnOnce(&Wording<'_>, &str, &dyn Fn(&str) -> String) -> Surroundings,
    ) -> Option<SiteFile> {
        let shown = locale.unwrap_or(&self.locales[0]);
        let file = |locale: &str| page_file(&self.name, Some(locale));
        let html =
            render_in_site(self.disclosure, Some(shown), |words| around(words, shown, &file));
        Some((page_file(&self.name, locale), html?))
    }
}

/// `file` names this same page in a language.
pub(super) fn navigation(
    own: &str,
    locales: &[String],
    file: &dyn Fn(&str) -> String,
    base_url: Option<&Url>,
    home: Option<Markup>,
) -> Surroundings {
    let languages = if locales == [own] { &[] } else { locales };
    let head = html! {
        @if let Some(base) = base_url {
            link rel="canonical" href={ (base) (file(own)) };
            @for locale in languages { link rel="alternate" hreflang=(locale) href={ (base) (file(locale)) }; }
        }
    };
    let links = html! {
        @if home.is_some() || !languages.is_empty() {
            nav {
                (home.unwrap_or_default())
                div {
                    @for locale in languages {
                        a href=(file(locale)) hreflang=(locale) lang=(locale) aria-current=[(locale == own).then_some("page")] { (language_name(locale)) }
                    }
                }
            }
        }
    };
    Surroundings { head, links, ..Surroundings::default() }
}
