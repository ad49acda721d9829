//! A datachain as one self-contained HTML page. It has two tiers: a phone's first screen says what the
//! system is, whether it can identify people and whom to ask, and the rest answers one question at a time.

use maud::{Markup, html};

use super::card::{LARGEST_PAGE, sources};
use super::disclosure::Disclosure;
use super::frame::{self, Surroundings};
use super::groups::{Group, groups};
use super::labels::status_label;
use super::links::link;
use super::paragraphs::{shortened, split_opening};
use super::wording::Wording;
use crate::disclosure::placed::{Placed, contact};
use crate::disclosure::types::{Datachain, Place};
use crate::disclosure::vocabulary::{Vocabulary, role_of};
use crate::model::{Localized, best_translation};
use crate::util::deadline::is_late;

/// More are folded away behind their count.
const MOST_PLACES_SHOWN: usize = 5;
/// Of the one in the head. Search engines show about this much.
const LONGEST_DESCRIPTION: usize = 160;

/// `None` when the page would be over 8 MiB, or time is up.
pub fn render(disclosure: &Disclosure<'_>, locale: Option<&str>) -> Option<String> {
    render_in_site(disclosure, locale, |_| Surroundings::default())
}

pub(super) fn render_in_site(
    disclosure: &Disclosure<'_>,
    locale: Option<&str>,
    around: impl FnOnce(&Wording<'_>) -> Surroundings,
) -> Option<String> {
    let (locales, vocabulary) = (disclosure.locales_for(locale), &disclosure.vocabulary());
    let (datachain, words) =
        (disclosure.datachain(), Wording::new(&locales, Some(vocabulary.datachain_type)));
    let page = Page { disclosure, datachain, vocabulary, words };
    let description = shortened(page.words.string(&datachain.description), LONGEST_DESCRIPTION);
    let around = Surroundings { description, ..around(&page.words) };
    Some(page.document(&page.sections(&around)?, &around))
}

struct Page<'a> {
    disclosure: &'a Disclosure<'a>,
    datachain: &'a Datachain,
    vocabulary: &'a Vocabulary<'a>,
    words: Wording<'a>,
}

struct Section {
    name: Markup,
    /// Its question, or else its name.
    heading: Markup,
    /// It stands in the summary.
    is_purpose: bool,
    cards: Vec<Markup>,
    /// Whom to contact, if that is one of its placements. That stands in the summary too.
    contact: Option<Markup>,
}

impl Page<'_> {
    fn sections(&self, around: &Surroundings) -> Option<Vec<Section>> {
        let (mut sections, mut size) = (Vec::new(), 0);
        // One without an address gives way to the register's own, and stays on its card.
        let to_contact = contact(&Placed::all(self.datachain, self.vocabulary), self.vocabulary)
            .filter(|own| own.is_reachable() || around.contact.is_none());
        for Group { id, category, cards } in groups(self.disclosure, self.vocabulary, &self.words) {
            let (mut markups, mut contact, has_several) = (Vec::new(), None, cards.len() > 1);
            for card in cards {
                let is_contact = to_contact.is_some_and(|it| it.index == card.index);
                if is_contact {
                    contact = Some(card.as_contact(has_several));
                }
                let markup = card.markup(!is_contact)?;
                size += markup.0.len() + card.unfilled_size();
                if size > LARGEST_PAGE || is_late() {
                    return None;
                }
                markups.push(markup);
            }
            let name = category.and_then(|it| self.words.plain(&it.name)).unwrap_or(html! { (id) });
            let heading =
                category.and_then(|it| self.words.plain(&it.prompt)).unwrap_or(name.clone());
            sections.push(Section {
                name,
                heading,
                is_purpose: role_of(id) == "purpose",
                cards: markups,
                contact,
            });
        }
        Some(sections)
    }

    fn document(&self, sections: &[Section], around: &Surroundings) -> String {
        let (datachain, words) = (self.datachain, &self.words);
        let title = best_translation(&datachain.title, words.locales);
        let [opening, rest] = self.description();
        let (answered, open): (Vec<_>, Vec<_>) =
            sections.iter().partition(|it| !it.cards.is_empty());
        let body = html! {
            header {
                @if let Some(status) = status_label(datachain) { p.status { (words.label(status)) } }
                p.kicker { (words.label("disclosure")) }
                h1 { @if title.is_some() { (words.text(&datachain.title)) } @else { (&*datachain.id) } }
                (opening)
            }
            main {
                (self.overview(&answered, around))
                (rest)
                (self.places())
                @for it in answered.iter().filter(|it| !it.is_purpose) { (section(&it.heading, &it.cards)) }
                @for fact in datachain.facts() {
                    (section(&words.plain(words.name_of(fact)).unwrap_or_default(), &[words.prose(&fact.value)]))
                }
                @if !open.is_empty() {
                    p.unanswered {
                        (words.phrase("not_stated", |label| html! {
                            strong { (label) }
                            @for (at, it) in open.iter().enumerate() { @if at == 0 { " — " } @else { " · " } (it.name) }
                        }))
                    }
                }
                (around.history)
            }
            (self.footer())
        };
        frame::document(words, title.map_or(&*datachain.id, |title| &title.value), around, body)
    }

    /// What goes above the summary and what below it, so that a long description leaves that on the first screen.
    fn description(&self) -> [Markup; 2] {
        let Some(Localized { locale, value }) =
            best_translation(&self.datachain.description, self.words.locales)
        else {
            return Default::default();
        };
        split_opening(value.trim()).map(|part| {
            let text = [Localized { locale: locale.clone(), value: part.into() }];
            html! { @if !part.is_empty() { div.lead { (self.words.prose(&text)) } } }
        })
    }

    fn overview(&self, sections: &[&Section], around: &Surroundings) -> Markup {
        let (datachain, words) = (self.datachain, &self.words);
        html! {
            div.overview {
                h2.unseen { (words.label("overview")) }
                p.identifiable { (words.identification(self.disclosure.personal_data())) }
                dl.contact {
                    dt { (words.label("contact")) }
                    @match sections.iter().find_map(|section| section.contact.as_ref()).or(around.contact.as_ref()) {
                        Some(contact) => (contact),
                        None => dd { (words.label("not_stated")) },
                    }
                }
                @for purpose in sections.iter().filter(|section| section.is_purpose) {
                    h2 { (purpose.name) }
                    @for card in &purpose.cards { (card) }
                }
            }
            p.silent.dates {
                (words.date(datachain))
                @if let Some(time) = &datachain.reviewed_at { " · " (words.dated("reviewed", time)) }
            }
        }
    }

    fn places(&self) -> Markup {
        let place = |Place { name, latitude, longitude }: &Place| {
            let on_map = latitude.zip(*longitude).map(|(north, east)| {
                let map =
                    format!("https://www.openstreetmap.org/?mlat={north}&mlon={east}&zoom=18");
                link(&map, html! { bdi dir="ltr" { (north) ", " (east) } })
            });
            let name = self.words.plain(name);
            (name.is_some() || on_map.is_some()).then(
                || html! { li { (name.unwrap_or_default()) " " (on_map.unwrap_or_default()) } },
            )
        };
        let places: Vec<_> = self.datachain.places().iter().filter_map(place).collect();
        let list = html! { ul.places { @for place in &places { (place) } } };
        let heading = self.words.label("places");
        match places.len() {
            0 => html! {},
            1..=MOST_PLACES_SHOWN => section(&heading, &[list]),
            count => html! {
                section.folded { details { summary { h2 { (heading) " (" (count) ")" } } (list) } }
            },
        }
    }

    fn footer(&self) -> Markup {
        let (datachain, words) = (self.datachain, &self.words);
        html! {
            footer {
                @if !datachain.sources.is_empty() {
                    h2 { (words.label("sources")) }
                    (sources(&datachain.sources))
                }
                @if datachain.is_ai_generated() { p { (words.label("ai_drafted")) } }
                dl {
                    @if datachain.has_changed() {
                        div { dt { (words.label("published")) } dd { time { (datachain.created_at.day()) } } }
                    }
                    div { dt { (words.label("vocabulary")) } dd { bdi { (&*datachain.schema_version) } } }
                }
                @if frame::owes_credit(&self.vocabulary.datachain_type.id) { (frame::credit(words)) }
            }
        }
    }
}

fn section(heading: &Markup, parts: &[Markup]) -> Markup {
    html! { section { h2 { (heading) } div { @for part in parts { (part) } } } }
}
