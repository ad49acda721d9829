//! A datachain as one self-contained HTML page. maud escapes every string.

use std::collections::{HashMap, HashSet};

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::card::{Card, LARGEST_PAGE, sources};
use super::wording::Wording;
use crate::datachain::types::Datachain;
use crate::datachain::vocabulary::Vocabulary;
use crate::model::{Element, best_translation, direction_of};

pub const STYLE: &str = include_str!("disclosure.css");

/// `locales` is the page's language, then its fallbacks. `suggested` are the ids of elements
/// that are not in the release. `None` when the page would be over 8 MiB.
pub fn render(
    datachain: &Datachain,
    vocabulary: &Vocabulary<'_>,
    symbols: &HashMap<String, String>,
    suggested: &[Element],
    locales: &[&str],
) -> Option<String> {
    let page = Page { datachain, vocabulary, symbols, suggested, words: Wording::new(locales) };
    Some(page.document(&page.sections()?).into_string())
}

struct Page<'a> {
    datachain: &'a Datachain,
    vocabulary: &'a Vocabulary<'a>,
    symbols: &'a HashMap<String, String>,
    suggested: &'a [Element],
    words: Wording<'a>,
}

struct Section {
    heading: Markup,
    question: Option<Markup>,
    /// Each placement's line in the overview, and its card.
    entries: Vec<(Markup, Markup)>,
}

impl Page<'_> {
    /// In the type's order. Categories that the type leaves out come last, so nothing is hidden.
    fn sections(&self) -> Option<Vec<Section>> {
        let mut placed: HashMap<&str, Vec<_>> = HashMap::new();
        let mut used = Vec::new();
        for (index, placement) in self.datachain.elements.iter().enumerate() {
            if let Some((element, category)) = self.vocabulary.element(&placement.element_id) {
                let symbol = self.symbols.get(&*element.symbol_id).map(String::as_str);
                let is_suggested = self.suggested.iter().any(|other| other.id == element.id);
                let card = Card {
                    words: &self.words,
                    index,
                    placement,
                    element,
                    category,
                    symbol,
                    is_suggested,
                };
                placed.entry(&element.category_id).or_default().push(card);
                used.push(&*element.category_id);
            }
        }
        let categories: HashMap<_, _> =
            self.vocabulary.categories.iter().map(|c| (&*c.id, c)).collect();
        let listed = self.vocabulary.datachain_type.categories.iter().map(|id| &**id);
        let ids = listed.chain(self.vocabulary.categories.iter().map(|c| &*c.id)).chain(used);

        let (mut sections, mut seen, mut size) = (Vec::new(), HashSet::new(), 0);
        for id in ids.filter(|id| seen.insert(*id)) {
            let (category, mut cards) = (categories.get(id), placed.remove(id).unwrap_or_default());
            if category.is_none() && cards.is_empty() {
                continue;
            }
            cards.sort_by_key(|card| card.placement.priority);
            let mut entries = Vec::new();
            for card in cards {
                let (headline, markup) = (card.headline()?, card.markup()?);
                size += markup.0.len() + card.unfilled_size();
                if size > LARGEST_PAGE {
                    return None;
                }
                entries.push((headline, markup));
            }
            sections.push(Section {
                heading: category
                    .map_or(html! { (id) }, |category| self.words.text(&category.name)),
                question: category
                    .filter(|c| !c.prompt.is_empty())
                    .map(|c| self.words.text(&c.prompt)),
                entries,
            });
        }
        Some(sections)
    }

    fn document(&self, sections: &[Section]) -> Markup {
        let (datachain, labels) = (self.datachain, self.words.labels);
        let title = best_translation(&datachain.title, self.words.locales);
        html! {
            (DOCTYPE)
            html lang=(self.words.locale) dir=(direction_of(self.words.locale)) {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    title { (title.map_or(&*datachain.id, |title| &title.value)) }
                    style { (PreEscaped(STYLE)) }
                }
                body {
                    header {
                        p.kicker { (self.words.label(labels.disclosure)) " · " (self.words.text(&self.vocabulary.datachain_type.name)) }
                        h1 { @if title.is_some() { (self.words.text(&datachain.title)) } @else { (&*datachain.id) } }
                        @if !datachain.description.is_empty() { p.lead { (self.words.text(&datachain.description)) } }
                    }
                    main {
                        (self.overview(sections))
                        @for section in sections { (self.section(section)) }
                    }
                    (self.footer())
                }
            }
        }
    }

    fn overview(&self, sections: &[Section]) -> Markup {
        html! {
            aside.overview aria-labelledby="overview" {
                h2 #overview { (self.words.label(self.words.labels.overview)) }
                dl {
                    @for section in sections.iter().filter(|section| !section.entries.is_empty()) {
                        div {
                            dt { (section.heading) }
                            @for (headline, _) in &section.entries { dd { (headline) } }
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
                    @for (_, card) in &section.entries { (card) }
                    @if section.entries.is_empty() { p.silent { (self.words.label(self.words.labels.not_stated)) } }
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
            }
        }
    }
}
