//! A datachain as one self-contained HTML page.

use std::collections::HashSet;

use maud::{Markup, html};

use super::card::{LARGEST_PAGE, sources};
use super::disclosure::Disclosure;
use super::frame::{self, Surroundings};
use super::groups::{Group, groups};
use super::labels::status_label;
use super::links::link;
use super::wording::Wording;
use crate::disclosure::placed::{Placed, contact};
use crate::disclosure::types::{Datachain, Place};
use crate::disclosure::vocabulary::Vocabulary;
use crate::model::best_translation;
use crate::util::deadline::is_late;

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
    let around = around(&page.words);
    Some(page.document(&page.sections(&around)?, &around))
}

struct Page<'a> {
    disclosure: &'a Disclosure<'a>,
    datachain: &'a Datachain,
    vocabulary: &'a Vocabulary<'a>,
    words: Wording<'a>,
}

struct Section {
    heading: Markup,
    question: Option<Markup>,
    /// Its lines in the summary. Placements that would read alike share one.
    headlines: Vec<Markup>,
    cards: Vec<Markup>,
    /// Whom to contact, if that is one of its placements. It stands in the summary.
    contact: Option<Markup>,
}

impl Page<'_> {
    fn sections(&self, around: &Surroundings) -> Option<Vec<Section>> {
        let (mut sections, mut size) = (Vec::new(), 0);
        // One without an address gives way to the register's own, and stays on its card.
        let to_contact = contact(&Placed::all(self.datachain, self.vocabulary), self.vocabulary)
            .filter(|own| own.is_reachable() || around.contact.is_none());
        for Group { id, category, cards } in groups(self.disclosure, self.vocabulary, &self.words) {
            let (mut headlines, mut markups, mut said) = (Vec::new(), Vec::new(), HashSet::new());
            let (mut contact, has_several) = (None, cards.len() > 1);
            for card in cards {
                let is_contact = to_contact.is_some_and(|it| it.index == card.index);
                if is_contact {
                    contact = Some(card.as_contact(has_several));
                }
                let icon = card.icon("icon");
                let (headline, markup) = (card.headline()?, card.markup(&icon, !is_contact)?);
                size += markup.0.len() + card.unfilled_size();
                if said.insert(headline.0.clone()) {
                    // Only a drawing with ids inside needs to be made again.
                    let icon = if icon.0.contains(" id=") { card.icon("summary") } else { icon };
                    let line = html! { (icon) span { (headline) } };
                    size += line.0.len();
                    headlines.push(line);
                }
                if size > LARGEST_PAGE || is_late() {
                    return None;
                }
                markups.push(markup);
            }
            sections.push(Section {
                heading: category
                    .map_or(html! { (id) }, |category| self.words.text(&category.name)),
                question: category
                    .filter(|c| !c.prompt.is_empty())
                    .map(|c| self.words.text(&c.prompt)),
                headlines,
                cards: markups,
                contact,
            });
        }
        Some(sections)
    }

    fn document(&self, sections: &[Section], around: &Surroundings) -> String {
        let (datachain, words) = (self.datachain, &self.words);
        let title = best_translation(&datachain.title, words.locales);
        let body = html! {
            header {
                @if let Some(status) = status_label(datachain) { p.status { (words.label(status)) } }
                p.kicker { (words.label("disclosure")) }
                h1 { @if title.is_some() { (words.text(&datachain.title)) } @else { (&*datachain.id) } }
                @if !datachain.description.is_empty() { div.lead { (words.prose(&datachain.description)) } }
                p.silent {
                    (words.date(datachain))
                    @if let Some(time) = &datachain.reviewed_at { " · " (words.label("reviewed")) " " time { (time.day()) } }
                }
            }
            main {
                (self.overview(sections, around))
                (self.places())
                @for section in sections { (self.section(section)) }
                (self.facts())
                (around.history)
            }
            (self.footer())
        };
        frame::document(words, title.map_or(&*datachain.id, |title| &title.value), around, body)
    }

    fn overview(&self, sections: &[Section], around: &Surroundings) -> Markup {
        let words = &self.words;
        html! {
            div.overview {
                h2 { (words.label("overview")) }
                p.identifiable { (words.identification(self.disclosure.personal_data())) }
                dl.contact {
                    dt { (words.label("contact")) }
                    @match sections.iter().find_map(|section| section.contact.as_ref()).or(around.contact.as_ref()) {
                        Some(contact) => (contact),
                        None => dd { (words.label("not_stated")) },
                    }
                }
                dl {
                    @for section in sections.iter().filter(|section| !section.cards.is_empty()) {
                        div {
                            dt { (section.heading) }
                            @for headline in &section.headlines { dd { (headline) } }
                        }
                    }
                }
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
        html! {
            @if !places.is_empty() {
                section {
                    div.heading { h2 { (self.words.label("places")) } }
                    ul.places { @for place in places { (place) } }
                }
            }
        }
    }

    fn facts(&self) -> Markup {
        let words = &self.words;
        html! {
            @for fact in self.datachain.facts() {
                section {
                    div.heading { h2 { (words.plain(words.name_of(fact)).unwrap_or_default()) } }
                    div { (words.prose(&fact.value)) }
                }
            }
        }
    }

    fn section(&self, section: &Section) -> Markup {
        html! {
            section {
                div.heading {
                    h2 { (section.heading) }
                    @if let Some(question) = &section.question { p { (question) } }
                }
                div {
                    @for card in &section.cards { (card) }
                    @if section.cards.is_empty() { p.silent { (self.words.label("not_stated")) } }
                }
            }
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
                    @if datachain.updated_at.is_some() {
                        div { dt { (words.label("published")) } dd { time { (datachain.created_at.day()) } } }
                    }
                    div { dt { (words.label("vocabulary")) } dd { bdi { (&*datachain.schema_version) } } }
                }
                @if frame::owes_credit(&self.vocabulary.datachain_type.id) { (frame::credit(words)) }
            }
        }
    }
}
