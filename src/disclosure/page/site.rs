//! A register's public site, whether a server answers for it or it is written to a folder: each
//! disclosure's pages and sign, and a notice at an address that has no disclosure.

use maud::{Markup, html};
use url::Url;

use super::actions::action;
use super::addresses::{INDEX, page_file, sign_file, sign_file_in};
use super::differences::History;
use super::disclosure::Disclosure;
use super::frame::{self, Surroundings};
use super::linked_pages::{LinkedPages, SiteFile, navigation};
use super::settings::Settings;
use super::wording::Wording;
use crate::disclosure::sign::{SignAddress, SignOptions};
use crate::disclosure::types::SystemStatus;
use crate::model::{DatachainType, Result, picture_ratio};

pub struct Site<'a> {
    pub settings: &'a Settings,
    /// Language tags. The first is that of `index.html`.
    pub locales: &'a [String],
    /// Where the site is published, ending in a slash.
    pub base_url: Option<&'a Url>,
    /// An edition's type, if it has labels of its own for the pages that are about no one disclosure.
    pub labelled_type: Option<&'a DatachainType>,
}

/// Why an address has no page.
#[derive(Clone, Copy)]
pub enum Absence {
    Withdrawn,
    /// It may never have had one.
    Unknown,
    /// The request makes no sense.
    BadAddress,
    /// The server has failed, or is too busy.
    Unavailable,
}

impl Site<'_> {
    /// A register never hides a language that the author has written in. `render --locale` may.
    pub fn pages_of<'d>(&self, disclosure: &'d Disclosure<'d>) -> LinkedPages<'d> {
        let own = disclosure.languages().into_iter().filter(|_| !self.settings.locales.is_empty());
        LinkedPages::new(disclosure, &self.locales.iter().cloned().chain(own).collect::<Vec<_>>())
    }

    /// `None` when the page would be over 8 MiB.
    pub fn page(
        &self,
        pages: &LinkedPages<'_>,
        history: Option<&History<'_>>,
        locale: Option<&str>,
    ) -> Option<SiteFile> {
        let is_retired = pages.disclosure.datachain().status() == SystemStatus::Retired;
        pages.page_in_site(locale, |words, shown, file| {
            let sign = if pages.needs_own_sign(shown) { sign_file_in(&pages.name, shown) } else { sign_file(&pages.name) };
            let links = html! {
                (self.home_link("", shown, words))
                @if self.base_url.is_some() && !is_retired { a href=(sign) { (words.label("sign")) } }
            };
            Surroundings {
                has_icon: true,
                contact: self.contact(words),
                history: history.map(|it| it.markup(pages.disclosure, words)).unwrap_or_default(),
                ..navigation(shown, &pages.locales, file, self.base_url, Some(links))
            }
        })
    }

    /// A page for a reviewer, with no links to others, as those may not exist yet.
    pub fn preview(&self, pages: &LinkedPages<'_>, locale: Option<&str>) -> Option<String> {
        let around = |words: &Wording<'_>, _: &str, _: &dyn Fn(&str) -> String| Surroundings {
            contact: self.contact(words),
            ..Surroundings::default()
        };
        Some(pages.page_in_site(locale, around)?.1)
    }

    fn contact(&self, words: &Wording<'_>) -> Option<Markup> {
        self.settings.contact.as_ref().map(|it| html! { dd { span { (action(it, words)) } } })
    }

    /// A sign that leads to `target` below the base URL. There is none without a base URL, since it
    /// would lead nowhere. With no `locales`, it is in the disclosure's own.
    pub fn sign(
        &self,
        pages: &LinkedPages<'_>,
        target: &str,
        options: &SignOptions<'_>,
    ) -> Result<Option<SiteFile>> {
        let Some(base) = self.base_url else { return Ok(None) };
        let address = SignAddress::parse(&format!("{base}{target}"))?;
        let logo = options.logo.or(self.settings.logo.as_deref());
        Ok(Some(pages.sign(&address, &SignOptions { logo, ..*options })))
    }

    /// The sign that a page in this language links to, where the usual one lacks it. Its second language is
    /// the disclosure's first.
    pub fn sign_in(
        &self,
        pages: &LinkedPages<'_>,
        target: &str,
        locale: &str,
        logo: Option<&str>,
    ) -> Result<Option<SiteFile>> {
        let locales = [locale.into(), pages.locales[0].clone()];
        let sign = self.sign(pages, target, &SignOptions { locales: &locales, logo })?;
        Ok(sign.map(|(_, svg)| (sign_file_in(&pages.name, locale), svg)))
    }

    /// The register's logo. It lies inside an SVG of our own, as a picture, where no script that it
    /// may hold can run, even if someone opens the file by itself.
    pub fn logo(&self) -> Option<SiteFile> {
        let logo = self.settings.logo.as_deref()?;
        let width = (60.0 * picture_ratio(logo).unwrap_or(3.0)).clamp(20.0, 300.0).round();
        let svg = html! {
            svg xmlns="http://www.w3.org/2000/svg" class="logo" viewBox={ "0 0 " (width + 12.0) " 72" } {
                image x="6" y="6" width=(width) height="60" href=(logo) {}
            }
        };
        Some((sign_file(INDEX), svg.into_string()))
    }

    /// The HTML that stands in place of a page. `folder` leads from its address to the site's folder.
    pub fn notice(&self, locale: &str, absence: Absence, folder: &str) -> String {
        let locales = [locale];
        let words = self.wording(&locales);
        let (heading, detail) = match absence {
            Absence::Withdrawn => ("withdrawn", true),
            Absence::Unknown => ("not_found", true),
            Absence::BadAddress => ("bad_address", false),
            Absence::Unavailable => ("unavailable", false),
        };
        let links = html! { nav { (self.home_link(folder, locale, &words)) } };
        let head = html! { meta name="robots" content="noindex"; };
        let body = html! {
            main {
                header { h1 { (words.label(heading)) } }
                @if detail { p.lead { (words.label("withdrawn_detail")) } }
            }
        };
        let around = Surroundings { has_icon: true, head, links, ..Surroundings::default() };
        frame::document(&words, words.labels.text(heading), &around, body)
    }

    /// A page that sends its visitor on to `NAME.html`, for a plain web server to give at `NAME`.
    pub fn forward(&self, name: &str) -> Option<String> {
        let page = format!("{}{}", self.base_url?, page_file(name, None));
        let locales = [&*self.locales[0]];
        let head = html! { meta http-equiv="refresh" content={ "0; url=" (page) }; };
        let (words, body) = (self.wording(&locales), html! { main { a href=(page) { (page) } } });
        let around = Surroundings { head, ..Surroundings::default() };
        Some(frame::document(&words, &self.title(&words), &around, body))
    }

    /// That of the first language also serves the languages that the site lacks.
    pub fn index_file(&self, locale: &str) -> String {
        page_file(INDEX, self.locales.iter().skip(1).any(|it| it == locale).then_some(locale))
    }

    /// Such as "Public register · Riverton".
    pub(super) fn title(&self, words: &Wording<'_>) -> String {
        match words.string(&self.settings.name) {
            "" => words.labels.text("register").into(),
            name => format!("{} · {name}", words.labels.text("register")),
        }
    }

    fn home_link(&self, folder: &str, locale: &str, words: &Wording<'_>) -> Markup {
        html! {
            a href={ (folder) (self.index_file(locale)) } {
                (words.label("register"))
                @if let Some(name) = words.plain(&self.settings.name) { " · " (name) }
            }
        }
    }

    pub(super) fn wording<'w>(&self, locales: &'w [&'w str]) -> Wording<'w> {
        Wording::new(locales, self.labelled_type)
    }
}

/// The address of a folder on the web, with a slash at its end.
pub fn as_folder(url: &Url) -> Option<Url> {
    let is_plain = matches!(url.scheme(), "http" | "https")
        && url.query().is_none()
        && url.fragment().is_none()
        && url.password().is_none();
    format!("{}/", url.as_str().trim_end_matches('/')).parse().ok().filter(|_| is_plain)
}
