//! A static site: a page for each disclosure and language, and the register that lists them. All
//! files lie in one folder and link to each other by name, so it works from a disk too.

use maud::{Markup, html};
use sha2::{Digest, Sha256};
use url::Url;

use super::disclosure::Disclosure;
use super::frame::{self, Navigation};
use super::labels::Labels;
use super::page::render_in_site;
use super::sign::{SignAddress, sign};
use super::wording::Wording;
use crate::model::{Outcome, best_translation, language_of};
use crate::query::Alphabet;

const LONGEST_NAME: usize = 80;
const LONGEST_SUMMARY: usize = 240;
const HASH_BYTES: usize = 8;
/// Ours, and those of Windows' devices.
const RESERVED_NAMES: [&str; 7] = ["index", "con", "prn", "aux", "nul", "com", "lpt"];

/// The start of a disclosure's file names: its id if that is safe on any disk and in any address,
/// or else what is safe of it, `--` and its hash.
pub fn page_name(id: &str) -> String {
    let safe =
        |c: char| if c.is_ascii_alphanumeric() || c == '_' { c.to_ascii_lowercase() } else { '-' };
    let name: String = id.chars().take(LONGEST_NAME).map(safe).collect();
    let name = name.split('-').filter(|part| !part.is_empty()).collect::<Vec<_>>().join("-");
    if name == id && !RESERVED_NAMES.contains(&name.trim_end_matches(|c: char| c.is_ascii_digit()))
    {
        return name;
    }
    let hash: Vec<_> =
        Sha256::digest(id)[..HASH_BYTES].iter().map(|byte| format!("{byte:02x}")).collect();
    format!("{}--{}", if name.is_empty() { "disclosure" } else { &name }, hash.concat())
}

pub struct Register<'a> {
    /// Language tags. The first is that of `index.html`.
    pub locales: &'a [String],
    /// Where the folder will be published, ending in a slash.
    pub base_url: Option<&'a Url>,
}

impl Register<'_> {
    /// Its file name and HTML. `None` when the page would be over 8 MiB.
    pub fn page(&self, disclosure: &Disclosure<'_>, locale: &str) -> Option<(String, String)> {
        let name = page_name(&disclosure.datachain().id);
        let file = |locale: &str| format!("{name}.{locale}.html");
        let html = render_in_site(disclosure, Some(locale), |words| {
            let home = html! { a href=(self.index_file(locale)) { (words.label(words.labels.register)) }
            @if self.base_url.is_some() { a href={ (name) ".svg" } { (words.label(words.labels.sign)) } } };
            self.navigation(locale, &file, Some(home))
        });
        Some((file(locale), html?))
    }

    /// Its file name and SVG. It leads to the page in the first language, so it needs a base URL.
    pub fn sign(&self, disclosure: &Disclosure<'_>) -> Outcome<Option<(String, String)>> {
        let Some((base, locale)) = self.base_url.zip(self.locales.first()) else { return Ok(None) };
        let name = page_name(&disclosure.datachain().id);
        let address = SignAddress::parse(&format!("{base}{name}.{locale}.html"))?;
        Ok(Some((format!("{name}.svg"), sign(disclosure, &address, self.locales))))
    }

    /// Its file name and HTML.
    pub fn index(&self, disclosures: &[Disclosure<'_>], locale: &str) -> (String, String) {
        let (locales, alphabet) = ([locale, "en"], Alphabet::of(locale));
        let words = Wording::new(&locales);
        let mut listed: Vec<_> = disclosures.iter().collect();
        listed.sort_by_cached_key(|disclosure| {
            let (datachain, id) = (disclosure.datachain(), &*disclosure.datachain().id);
            (
                alphabet.sort_key(
                    best_translation(&datachain.title, &locales).map_or(id, |it| &it.value),
                ),
                id.to_owned(),
            )
        });
        let owes_credit =
            listed.iter().any(|it| frame::owes_credit(&it.vocabulary().datachain_type.id));
        let body = html! {
            header { h1 { (words.label(words.labels.register)) } }
            main { ul.register { @for disclosure in listed { (entry(disclosure, &words)) } } }
            @if owes_credit { footer { (frame::credit(&words)) } }
        };
        let navigation = self.navigation(locale, &|locale| self.index_file(locale), None);
        (self.index_file(locale), frame::document(&words, words.labels.register, &navigation, body))
    }

    fn index_file(&self, locale: &str) -> String {
        match self.locales.first().is_some_and(|first| first == locale) {
            true => "index.html".into(),
            false => format!("index.{locale}.html"),
        }
    }

    /// `file` names this same page in a language.
    fn navigation(
        &self,
        own: &str,
        file: &dyn Fn(&str) -> String,
        home: Option<Markup>,
    ) -> Navigation {
        let languages = if self.locales.len() > 1 { self.locales } else { &[] };
        let head = html! {
            @if let Some(base) = self.base_url {
                link rel="canonical" href={ (base) (file(own)) };
                @for locale in languages { link rel="alternate" hreflang=(locale) href={ (base) (file(locale)) }; }
            }
        };
        let links = html! {
            @if home.is_some() || !languages.is_empty() {
                nav {
                    (home.unwrap_or_default())
                    @for locale in languages {
                        a href=(file(locale)) hreflang=(locale) lang=(locale) aria-current=[(locale == own).then_some("page")] { (language_name(locale)) }
                    }
                }
            }
        };
        Navigation { head, links }
    }
}

fn language_name(locale: &str) -> String {
    let labels = Labels::of(locale);
    match locale {
        _ if labels.locale == locale => labels.language_name.into(),
        _ if labels.locale == language_of(locale) => format!("{} ({locale})", labels.language_name),
        _ => locale.into(),
    }
}

fn entry(disclosure: &Disclosure<'_>, words: &Wording<'_>) -> Markup {
    let datachain = disclosure.datachain();
    let summary = best_translation(&datachain.description, words.locales).map(|text| {
        let long =
            text.value.char_indices().nth(LONGEST_SUMMARY).map(|(end, _)| &text.value[..end]);
        let cut =
            long.map(|start| start.rsplit_once(' ').map_or(start, |(whole_words, _)| whole_words));
        words.in_language(
            &text.locale,
            html! { @if let Some(cut) = cut { (cut) "…" } @else { (text.value) } },
        )
    });
    let day = datachain.updated_at.as_ref().unwrap_or(&datachain.created_at).get(..10);
    html! {
        li {
            h2 {
                a href={ (page_name(&datachain.id)) "." (words.locale) ".html" } {
                    (words.plain(&datachain.title).unwrap_or(html! { (&*datachain.id) }))
                }
            }
            @if let Some(summary) = summary { p { (summary) } }
            p.silent {
                (words.label(words.labels.identifiable)) " "
                strong { (words.identifiability(disclosure.identifiability(&disclosure.vocabulary()))) }
                " · " time { (day.unwrap_or_default()) }
            }
        }
    }
}
