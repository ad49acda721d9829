//! The front page of a register. A server gives one page of the matches. A static site gives the
//! whole list, and a script that hides what does not match.

use maud::{Markup, PreEscaped, html};

use super::actions::action;
use super::addresses::{FEED, INDEX, page_file, sign_file};
use super::facets::{Facet, FacetValue, organization_in};
use super::frame;
use super::labels::short_status_label;
use super::linked_pages::navigation;
use super::list_form::ListForm;
use super::paragraphs::shortened;
use super::site::Site;
use super::summary::Summary;
use super::wording::Wording;
use crate::disclosure::types::SystemStatus;
use crate::model::{Localized, best_translation};
use crate::paging::{Alphabet, Filterable, Params};
use crate::search::{PlaceQuery, STREET_WORDS};

const STYLE: &str = include_str!("list.css");
const SCRIPT: &str = include_str!("list.js");
const LONGEST_TEXT: usize = 240;
const LONGEST_NAME: usize = 80;
const MOST_NAMES: usize = 3;
/// The parameter that tells a visitor why "Next" has led to the first page.
pub const RESTARTED: &str = "restarted";

/// What a server has found for one request.
pub struct Found<'a> {
    pub params: &'a Params,
    pub total: u64,
    /// The number of matches on earlier pages.
    pub before: usize,
    /// What was searched for in place of a text that found nothing.
    pub corrected: Option<String>,
    /// The place that all the matches have.
    pub place: Option<PlaceQuery>,
    /// If that has a house number, the street without it, and the query string for that.
    pub whole_street: Option<(String, String)>,
    /// A place with the searched words is shown first too.
    pub words_as_place: Option<PlaceQuery>,
    /// If the search was read as a street, the query string for all that mention its words.
    pub mentions: Option<String>,
    /// The query string by which the API finds the same.
    pub for_downloads: String,
    /// The query strings of the pages before and after this one.
    pub previous: Option<String>,
    pub next: Option<String>,
    /// The query string of the first page, which is empty for the whole list.
    pub first: String,
}

impl Site<'_> {
    /// The whole list, in alphabetical order.
    pub fn static_list(
        &self,
        locale: &str,
        all: &[Summary],
        counts: &[(FacetValue, u64)],
    ) -> String {
        let (mut listed, alphabet) =
            (all.iter().collect::<Vec<_>>(), Alphabet::with_numbers_by_value(locale));
        listed.sort_by_cached_key(|it| (alphabet.sort_key(it.title_in(locale)), &it.id));
        self.list(locale, &listed, counts, None)
    }

    pub fn list(
        &self,
        locale: &str,
        listed: &[&Summary],
        counts: &[(FacetValue, u64)],
        found: Option<&Found<'_>>,
    ) -> String {
        let (locales, own_file) = ([locale, "en"], self.index_file(locale));
        let words = self.wording(&locales);
        let form =
            ListForm { words: &words, counts, served: found.map(|it| (&*own_file, it.params)) };
        let is_narrowed = found.is_some_and(|found| {
            Facet::ALL
                .map(Facet::name)
                .iter()
                .chain(&["query", "place"])
                .any(|it| found.params.get(it).is_some())
        });
        // The list in a language that the site has dropped leads to each disclosure's main page.
        let of_pages =
            (found.is_some() || self.locales.iter().any(|it| it == locale)).then_some(locale);
        let total = found.map_or(listed.len() as u64, |it| it.total);
        let owes_credit = listed
            .iter()
            .any(|it| frame::owes_credit(it.schema_version.split('@').next().unwrap_or_default()));
        let body = html! {
            (self.list_header(&words))
            main {
                (form.markup())
                @if let Some(found) = found { (explanations(found, &own_file, &words)) }
                p.found role="status" {
                    (words.followed_by("found", html! { strong #total { (total) } }))
                    @if let Some(found) = found.filter(|_| total > listed.len() as u64 && !listed.is_empty()) {
                        " · " (words.followed_by("showing", html! { bdi dir="ltr" { (found.before + 1) "–" (found.before + listed.len()) } }))
                    }
                    @if is_narrowed { " · " a href=(own_file) { (words.label("show_everything")) } }
                }
                p #nothing hidden[!is_narrowed || total > 0] { (words.label("nothing_found")) }
                ul.register { @for summary in listed { (entry(summary, of_pages, &words, found)) } }
                @if let Some(found) = found { (pager(found, &own_file, &words)) }
            }
            footer {
                @if let Some(contact) = &self.settings.contact { p { (words.label("contact")) ": " (action(contact, &words)) } }
                @if let Some(found) = found { (downloads(&found.for_downloads, &words)) }
                p { a href=(FEED) { (words.label("feed")) " (Atom)" } }
                @if owes_credit { (frame::credit(&words)) }
            }
            @if found.is_none() { script #street-words type="application/json" { (PreEscaped(STREET_WORDS)) } script type="module" { (PreEscaped(SCRIPT)) } }
        };
        // A reader who changes the language keeps her search. A cursor holds in one language only.
        let file = |locale: &str| match found.filter(|it| !it.first.is_empty()) {
            Some(found) => format!("{}?{}", self.index_file(locale), found.first),
            None => self.index_file(locale),
        };
        let mut around = navigation(locale, self.locales, &file, self.base_url, None);
        (around.style, around.has_icon) = (STYLE, true);
        around.description = words.labels.text("register_intro").into();
        around.head =
            html! { (around.head) link rel="alternate" type="application/atom+xml" href=(FEED); };
        frame::document(&words, &self.title(&words), &around, body)
    }

    fn list_header(&self, words: &Wording<'_>) -> Markup {
        html! {
            header {
                @if self.settings.logo.is_some() { img.logo src=(sign_file(INDEX)) alt=""; }
                @match words.plain(&self.settings.name) {
                    Some(name) => { p.kicker { (words.label("register")) } h1 { (name) } }
                    None => h1 { (words.label("register")) },
                }
                p.lead { (words.label("register_intro")) }
            }
        }
    }
}

/// How the search was read, where that is not as it was typed.
fn explanations(found: &Found<'_>, file: &str, words: &Wording<'_>) -> Markup {
    let quoted = |label, text: &str| words.followed_by(label, html! { strong { bdi { (text) } } });
    html! {
        @if found.params.get(RESTARTED).is_some() { p.note { (words.label("list_restarted")) } }
        @if let Some(text) = &found.corrected { p.note { (quoted("searched_instead", text)) } }
        @if let Some(place) = &found.place {
            p.note {
                (quoted("on_street", &place.text))
                @if let Some((street, query)) = &found.whole_street { " · " a href={ (file) "?" (query) } { bdi { (street) } } }
                @if let Some(query) = &found.mentions { " · " a href={ (file) "?" (query) } { (words.label("all_mentions")) } }
            }
        }
    }
}

/// Without `found`, the page is static, and the entry has what the script needs to search and filter.
fn entry(
    summary: &Summary,
    locale: Option<&str>,
    words: &Wording<'_>,
    found: Option<&Found<'_>>,
) -> Markup {
    let mut places: Vec<_> = summary.places.iter().map(|it| it.name.as_slice()).collect();
    if let Some(asked) =
        found.and_then(|found| found.place.as_ref().or(found.words_as_place.as_ref()))
        && places.len() > 1
    {
        let matching =
            places.iter().position(|name| name.iter().any(|it| asked.matches(&it.value)));
        places[..=matching.unwrap_or(0)].rotate_right(1);
    }
    let short = |text: &[Localized], longest| {
        let entry = best_translation(text, words.locales)?;
        Some(words.in_language(&entry.locale, html! { (shortened(&entry.value, longest)) }))
    };
    let names = |label, all: Vec<&[Localized]>| {
        let shown: Vec<_> =
            all.iter().filter_map(|it| short(it, LONGEST_NAME)).take(MOST_NAMES).collect();
        html! {
            @if !shown.is_empty() {
                div data-of=(label) {
                    dt { (words.label(label)) }
                    dd {
                        @for (at, name) in shown.iter().enumerate() { @if at > 0 { "; " } (name) }
                        @if all.len() > shown.len() { " (+" (all.len() - shown.len()) ")" }
                    }
                }
            }
        }
    };
    let date = if summary.last_change() != &summary.created_at { "updated" } else { "published" };
    html! {
        li data-find=[found.is_none().then(|| for_script(summary, words.locale))] {
            h2 {
                a href=(page_file(&summary.name, locale)) {
                    (short(&summary.title, LONGEST_TEXT).unwrap_or(html! { (shortened(&summary.id, LONGEST_TEXT)) }))
                }
            }
            @if summary.status != SystemStatus::InUse { p { strong.tag { (words.label(short_status_label(summary.status))) } } }
            @if let Some(description) = short(&summary.description, LONGEST_TEXT) { p { (description) } }
            p class={ "answer " (summary.personal_data.name()) } { (words.identification(summary.personal_data)) }
            dl {
                (names("organization", summary.organizations.iter().map(Vec::as_slice).collect()))
                (names("places", places))
                div { dt { (words.label(date)) } dd { time { (summary.last_change().day()) } } }
            }
        }
    }
}

/// JSON with the entry's values for each filter, and the words that the entry may have cut short.
fn for_script(summary: &Summary, locale: &str) -> String {
    let organizations: Vec<_> =
        summary.organizations.iter().map(|it| organization_in(it, locale)).collect();
    let elements: Vec<_> = summary.elements.iter().map(|it| &it.element_id).collect();
    let shown = |text| best_translation(text, &[locale, "en"]).map(|it| &it.value);
    let places: Vec<_> = summary.places.iter().filter_map(|it| shown(&it.name)).collect();
    let words: Vec<_> = [&summary.description]
        .into_iter()
        .chain(&summary.vendors)
        .filter_map(|it| shown(it))
        .collect();
    let values = serde_json::json!({
        "organization": organizations,
        "element_id": elements,
        "personal_data": [summary.personal_data],
        "status": [summary.status],
        "words": words,
        "places": places,
    });
    values.to_string()
}

fn pager(found: &Found<'_>, file: &str, words: &Wording<'_>) -> Markup {
    html! {
        p.pager {
            @if let Some(query) = &found.previous { a rel="prev" href={ (file) "?" (query) } { (words.label("previous")) } }
            @if let Some(query) = &found.next { a rel="next" href={ (file) "?" (query) } { (words.label("next")) } }
        }
    }
}

fn downloads(query: &str, words: &Wording<'_>) -> Markup {
    let link = |file: &str| match query {
        "" => format!("../api/register/{file}"),
        query => format!("../api/register/{file}?{query}&locale={}", words.locale),
    };
    html! {
        p {
            (words.label("downloads")) ": "
            a href=(link("export.csv")) { "CSV" } " · "
            a href=(link("export.json")) { "JSON" } " · "
            a href=(link("places.geojson")) { "GeoJSON" }
        }
    }
}
