//! A datachain as one self-contained HTML page.

use std::collections::HashSet;

use maud::{Markup, html};

use super::card::{LARGEST_PAGE, sources};
use super::disclosure::Disclosure;
use super::frame::{self, Navigation};
use super::groups::{Group, groups};
use super::wording::Wording;
use crate::datachain::types::Datachain;
use crate::datachain::vocabulary::Vocabulary;
use crate::deadline::is_late;
use crate::model::best_translation;

/// `None` when the page would be over 8 MiB, or time is up.
pub fn render(disclosure: &Disclosure<'_>, locale: Option<&str>) -> Option<String> {
    render_in_site(disclosure, locale, |_| Navigation::default())
}

pub(super) fn render_in_site(
    disclosure: &Disclosure<'_>,
    locale: Option<&str>,
    navigation: impl FnOnce(&Wording<'_>) -> Navigation,
) -> Option<String> {
    let (locales, vocabulary) = (disclosure.locales_for(locale), &disclosure.vocabulary());
    let (datachain, words) = (disclosure.datachain(), Wording::new(&locales));
    let page = Page { disclosure, datachain, vocabulary, words };
    Some(page.document(&page.sections()?, &navigation(&page.words)))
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
}

impl Page<'_> {
    fn sections(&self) -> Option<Vec<Section>> {
        let (mut sections, mut size) = (Vec::new(), 0);
        for Group { id, category, cards } in groups(self.disclosure, self.vocabulary, &self.words) {
            let (mut headlines, mut markups, mut said) = (Vec::new(), Vec::new(), HashSet::new());
            for card in cards {
                let icon = card.icon("icon");
                let (headline, markup) = (card.headline()?, card.markup(&icon)?);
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
            });
        }
        Some(sections)
    }

    fn document(&self, sections: &[Section], navigation: &Navigation) -> String {
        let (datachain, words) = (self.datachain, &self.words);
        let title = best_translation(&datachain.title, words.locales);
        let body = html! {
            header {
                p.kicker { (words.label(words.labels.disclosure)) " · " (words.text(&self.vocabulary.datachain_type.name)) }
                h1 { @if title.is_some() { (words.text(&datachain.title)) } @else { (&*datachain.id) } }
                @if !datachain.description.is_empty() { p.lead { (words.text(&datachain.description)) } }
            }
            main {
                (self.overview(sections))
                @for section in sections { (self.section(section)) }
            }
            (self.footer())
        };
        frame::document(words, title.map_or(&*datachain.id, |title| &title.value), navigation, body)
    }

    fn overview(&self, sections: &[Section]) -> Markup {
        html! {
            div.overview {
                h2 { (self.words.label(self.words.labels.overview)) }
                p.identifiable {
                    (self.words.label(self.words.labels.identifiable)) " "
                    strong { (self.words.identifiability(self.disclosure.identifiability(self.vocabulary))) }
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

    fn section(&self, section: &Section) -> Markup {
        html! {
            section {
                div.heading {
                    h2 { (section.heading) }
                    @if let Some(question) = &section.question { p { (question) } }
                }
                div {
                    @for card in &section.cards { (card) }
                    @if section.cards.is_empty() { p.silent { (self.words.label(self.words.labels.not_stated)) } }
                }
            }
        }
    }

    fn footer(&self) -> Markup {
        let (datachain, labels) = (self.datachain, self.words.labels);
        let dates = [
            (labels.published, Some(&datachain.created_at)),
            (labels.updated, datachain.updated_at.as_ref()),
        ];
        html! {
            footer {
                @if !datachain.sources.is_empty() {
                    h2 { (self.words.label(labels.sources)) }
                    (sources(&datachain.sources))
                }
                @if datachain.is_ai_generated() { p { (self.words.label(labels.ai_drafted)) } }
                dl {
                    @for (label, time) in dates {
                        @if let Some(day) = time.and_then(|time| time.get(..10)) {
                            div { dt { (self.words.label(label)) } dd { time { (day) } } }
                        }
                    }
                    div { dt { (self.words.label(labels.vocabulary)) } dd { bdi { (&*datachain.schema_version) } } }
                }
                @if frame::owes_credit(&self.vocabulary.datachain_type.id) { (frame::credit(&self.words)) }
            }
        }
    }
}
