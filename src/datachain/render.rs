//! A datachain as one self-contained HTML page. maud escapes every string.

use std::collections::{HashMap, HashSet};

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::labels::Labels;
use super::markdown::{link, with_links};
use super::types::{Action, ActionType, Answer, Placement};
use super::{Datachain, Vocabulary};
use crate::icon::{Palette, Symbol, inline_icon};
use crate::model::{Category, Element, Localized, Outline, Source, best_translation, placeholders};

pub const STYLE: &str = include_str!("disclosure.css");

/// Each placement repeats its element's text and icon, so a small datachain can ask for a lot.
const LARGEST_PAGE: usize = 8 << 20;
const RIGHT_TO_LEFT: [&str; 10] = ["ar", "ckb", "dv", "fa", "he", "ps", "sd", "ug", "ur", "yi"];
const EMPTY_SYMBOL: &str = "<svg/>";

/// `locales` is the page's language, then its fallbacks. `suggested` are the ids of elements
/// that are not in the release. `None` when the page would be over 8 MiB.
pub fn render(
    datachain: &Datachain,
    vocabulary: &Vocabulary<'_>,
    symbols: &HashMap<String, String>,
    suggested: &[Element],
    locales: &[&str],
) -> Option<String> {
    let locale = locales.first().copied().unwrap_or("en");
    let page = Page {
        datachain,
        vocabulary,
        symbols,
        suggested,
        locale,
        locales,
        labels: Labels::of(locale),
    };
    Some(page.document(&page.sections()?).into_string())
}

struct Page<'a> {
    datachain: &'a Datachain,
    vocabulary: &'a Vocabulary<'a>,
    symbols: &'a HashMap<String, String>,
    suggested: &'a [Element],
    locale: &'a str,
    locales: &'a [&'a str],
    labels: &'static Labels,
}

struct Section {
    heading: Markup,
    question: Option<Markup>,
    /// Each placement's title, and its card.
    entries: Vec<(Markup, Markup)>,
}

impl Page<'_> {
    /// In the type's order. Categories that the type leaves out come last, so nothing is hidden.
    fn sections(&self) -> Option<Vec<Section>> {
        let mut placed: HashMap<&str, Vec<_>> = HashMap::new();
        let mut used = Vec::new();
        for (index, placement) in self.datachain.elements.iter().enumerate() {
            if let Some((element, category)) = self.vocabulary.element(&placement.element_id) {
                let card = Card { page: self, index, placement, element, category };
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
                let (title, card) = (card.title()?, card.markup()?);
                size = Some(size + card.0.len()).filter(|size| *size <= LARGEST_PAGE)?;
                entries.push((title, card));
            }
            sections.push(Section {
                heading: category.map_or(html! { (id) }, |category| self.text(&category.name)),
                question: category.filter(|c| !c.prompt.is_empty()).map(|c| self.text(&c.prompt)),
                entries,
            });
        }
        Some(sections)
    }

    fn document(&self, sections: &[Section]) -> Markup {
        let Self { datachain, labels, .. } = self;
        let title = best_translation(&datachain.title, self.locales);
        let language = self.locale.split('-').next().unwrap_or_default();
        let direction = if RIGHT_TO_LEFT.contains(&language) { "rtl" } else { "ltr" };
        html! {
            (DOCTYPE)
            html lang=(self.locale) dir=(direction) {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    title { (title.map_or(&*datachain.id, |title| &title.value)) }
                    style { (PreEscaped(STYLE)) }
                }
                body {
                    header {
                        p.kicker { (self.label(labels.disclosure)) " · " (self.text(&self.vocabulary.datachain_type.name)) }
                        h1 { @if title.is_some() { (self.text(&datachain.title)) } @else { (&*datachain.id) } }
                        @if !datachain.description.is_empty() { p.lead { (self.text(&datachain.description)) } }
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
                h2 #overview { (self.label(self.labels.overview)) }
                dl {
                    @for section in sections.iter().filter(|section| !section.entries.is_empty()) {
                        div {
                            dt { (section.heading) }
                            @for (title, _) in &section.entries { dd { (title) } }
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
                    @if section.entries.is_empty() { p.silent { (self.label(self.labels.not_stated)) } }
                }
            }
        }
    }

    fn footer(&self) -> Markup {
        let Self { datachain, labels, .. } = self;
        let dates = [
            (labels.published, Some(&datachain.created_at)),
            (labels.updated, datachain.updated_at.as_ref()),
        ];
        html! {
            footer {
                @if !datachain.sources.is_empty() {
                    h2 { (self.label(labels.sources)) }
                    (sources(&datachain.sources))
                }
                @if datachain.is_ai_generated() { p { (self.label(labels.ai_drafted)) } }
                dl {
                    @for (label, time) in dates {
                        @if let Some(day) = time.and_then(|time| time.get(..10)) {
                            div { dt { (self.label(label)) } dd { time { (day) } } }
                        }
                    }
                    div { dt { (self.label(labels.vocabulary)) } dd { bdi { (&*datachain.schema_version) } } }
                }
            }
        }
    }

    fn label(&self, label: &str) -> Markup {
        self.in_language(self.labels.locale, html! { (label) })
    }

    fn text(&self, text: &[Localized]) -> Markup {
        let entry = best_translation(text, self.locales);
        entry.map_or_else(Markup::default, |e| self.in_language(&e.locale, with_links(&e.value)))
    }

    /// Marks a fallback, so that screen readers pronounce it and its direction is its own.
    fn in_language(&self, locale: &str, content: Markup) -> Markup {
        match locale.eq_ignore_ascii_case(self.locale) {
            true => content,
            false => html! { bdi lang=(locale) { (content) } },
        }
    }
}

struct Card<'a> {
    page: &'a Page<'a>,
    index: usize,
    placement: &'a Placement,
    element: &'a Element,
    category: Option<&'a Category>,
}

impl Card<'_> {
    fn title(&self) -> Option<Markup> {
        self.filled(&self.element.title)
    }

    fn markup(&self) -> Option<Markup> {
        let Self { page, placement, element, .. } = self;
        let context = element.effective_context(self.category);
        let choice = placement.context_type_id.as_ref().and_then(|id| context?.value(id));
        let texts = [&element.title, &element.description];
        let texts = texts.iter().filter_map(|text| best_translation(text, page.locales));
        let inlined: Vec<_> =
            texts.flat_map(|e| placeholders(&e.value)).map(|(_, id)| id).collect();
        let answers = placement.variables.iter().filter(|given| !inlined.contains(&&*given.id));
        let answers: Vec<_> = answers
            .filter_map(|given| Some((self.category?.variable(&given.id)?, given)))
            .collect();
        Some(html! {
            article {
                div.icon { (PreEscaped(self.icon())) }
                div.content {
                    h3 { (self.title()?) }
                    @if page.suggested.iter().any(|other| other.id == element.id) {
                        p.tag { (page.label(page.labels.suggested)) }
                    }
                    @if let Some(choice) = choice {
                        p.tag { (page.text(&choice.name)) }
                    }
                    @if !answers.is_empty() {
                        dl {
                            @for (variable, given) in answers {
                                dt { (page.text(&variable.label)) }
                                dd { (self.answer(&given.id, &given.value)) }
                            }
                        }
                    }
                    p.definition { (self.filled(&element.description)?) }
                    @if !placement.actions.is_empty() {
                        ul.actions { @for action in &placement.actions { li { (self.action(action)) } } }
                    }
                    @if !placement.sources.is_empty() { (sources(&placement.sources)) }
                }
            }
        })
    }

    fn icon(&self) -> String {
        let context = self.element.effective_context(self.category);
        let variant = self.placement.context_type_id.as_deref().unwrap_or("default");
        let palette = Palette::of_variant(variant, context).unwrap_or(Palette::DEFAULT);
        let source =
            self.page.symbols.get(&*self.element.symbol_id).map_or(EMPTY_SYMBOL, |svg| svg);
        let outline = self.category.map_or(Outline::Circle, |category| category.shape);
        let scope = format!("icon{}-", self.index);
        Symbol::parse(source)
            .map_or(String::new(), |svg| inline_icon(outline, &palette, &svg, &scope))
    }

    /// An element's text with each `{{variable}}` filled in.
    fn filled(&self, text: &[Localized]) -> Option<Markup> {
        let page = self.page;
        let Some(entry) = best_translation(text, page.locales) else { return Some(html! {}) };
        let (mut filled, mut done) = (String::new(), 0);
        for (range, id) in placeholders(&entry.value) {
            let given = self.placement.variables.iter().find(|given| *given.id == *id);
            let answer = match given {
                Some(given) => self.answer(id, &given.value),
                None => html! { "(" (page.label(&page.labels.not_stated.to_lowercase())) ")" },
            };
            filled += &html! { (with_links(&entry.value[done..range.start])) (answer) }.0;
            done = range.end;
            if filled.len() > LARGEST_PAGE {
                return None;
            }
        }
        let filled = html! { (PreEscaped(filled)) (with_links(&entry.value[done..])) };
        Some(page.in_language(&entry.locale, filled))
    }

    fn answer(&self, variable: &str, answer: &Answer) -> Markup {
        let chosen = match answer {
            Answer::Text(text) => return self.page.text(text),
            Answer::Options(chosen) => chosen,
        };
        let variable = self.category.and_then(|category| category.variable(variable));
        html! {
            @for (count, option) in chosen.iter().filter_map(|id| variable?.option(id)).enumerate() {
                @if count > 0 { ", " }
                (self.page.text(&option.name))
            }
        }
    }

    fn action(&self, action: &Action) -> Markup {
        let target = action.target.trim();
        let (shown, address) = match action.r#type {
            ActionType::Email => {
                let mailbox = target.trim_start_matches("mailto:");
                (
                    mailbox,
                    if mailbox.contains(':') { String::new() } else { format!("mailto:{mailbox}") },
                )
            }
            ActionType::Phone => {
                let number = target.trim_start_matches("tel:");
                let dialable = number.chars().all(|c| c.is_ascii_digit() || "+-.() ".contains(c));
                (
                    number,
                    if dialable {
                        format!("tel:{}", number.replace(' ', ""))
                    } else {
                        String::new()
                    },
                )
            }
            ActionType::Url | ActionType::Form => (target, target.to_owned()),
            ActionType::Postal => (target, String::new()),
        };
        // The target is written out, so that it survives printing.
        html! { strong { (self.page.text(&action.label)) } " " (link(&address, html! { bdi { (shown) } })) }
    }
}

fn sources(sources: &[Source]) -> Markup {
    html! {
        ul.sources {
            @for source in sources {
                li {
                    (link(source.url.as_deref().unwrap_or_default(), html! { bdi { (&*source.title) } }))
                    @if let Some(citation) = &source.citation { " — " bdi { (citation) } }
                }
            }
        }
    }
}
