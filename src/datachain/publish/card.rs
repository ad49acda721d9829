//! One placement of a rendered disclosure.

use std::collections::{HashMap, HashSet};

use maud::{Markup, PreEscaped, html};

use super::links::{link, with_links};
use super::wording::Wording;
use crate::datachain::types::{Action, ActionType, Answer, Placement, VariableValue};
use crate::icon::{Palette, Symbol, inline_icon};
use crate::model::{
    Category, ContextValue, Element, Localized, Outline, Source, best_translation, placeholders,
};

/// Each placement repeats its element's text and icon, so a small datachain can ask for a lot.
pub(super) const LARGEST_PAGE: usize = 8 << 20;
const EMPTY_SYMBOL: &str = "<svg/>";
const LONGEST_NAME: usize = 80;

pub struct Card<'a> {
    pub words: &'a Wording<'a>,
    pub index: usize,
    pub placement: &'a Placement,
    pub element: &'a Element,
    pub category: Option<&'a Category>,
    pub symbol: Option<&'a str>,
    /// Whether the element is a proposal, and not in the release.
    pub is_suggested: bool,
}

impl Card<'_> {
    /// The title, and the answer that names the thing if there is one: a short, required text.
    pub fn headline(&self) -> Option<Markup> {
        let declared = self.category.iter().flat_map(|category| &category.element_variables);
        let naming = declared.filter(|variable| variable.required).take(1);
        let mut given =
            naming.flat_map(|it| self.placement.variables.iter().find(|given| *given.id == *it.id));
        let is_short = |text| {
            best_translation(text, self.words.locales)
                .is_some_and(|entry| entry.value.chars().count() <= LONGEST_NAME)
        };
        Some(html! {
            (self.filled(&self.element.title)?)
            @if let Some(VariableValue { value: Answer::Text(name), .. }) = given.next() {
                @if is_short(name) { span.name { (self.words.text(name)) } }
            }
        })
    }

    /// The size of the element's own text, which is work to fill in even if little comes of it.
    pub fn unfilled_size(&self) -> usize {
        let texts = [&self.element.title, &self.element.description];
        texts.into_iter().flatten().map(|entry| entry.value.len() + 1).sum()
    }

    pub fn markup(&self) -> Option<Markup> {
        let Self { words, placement, element, .. } = self;
        let choice = self.choice();
        let texts = [&element.title, &element.description];
        let texts = texts.iter().filter_map(|text| best_translation(text, words.locales));
        let inlined: HashSet<_> =
            texts.flat_map(|e| placeholders(&e.value)).map(|(_, id)| id).collect();
        let answers = placement.variables.iter().filter(|given| !inlined.contains(&*given.id));
        let answers: Vec<_> = answers
            .filter_map(|given| Some((self.category?.variable(&given.id)?, given)))
            .collect();
        Some(html! {
            article {
                div.icon { (PreEscaped(self.icon())) }
                div.content {
                    h3 { (self.filled(&element.title)?) }
                    @if self.is_suggested {
                        p.tag { (words.label(words.labels.suggested)) }
                    }
                    @if let Some(choice) = choice {
                        p.tag { (words.text(&choice.name)) }
                    }
                    @if !answers.is_empty() {
                        dl {
                            @for (variable, given) in answers {
                                dt { (words.text(&variable.label)) }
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

    fn choice(&self) -> Option<&ContextValue> {
        let context = self.element.effective_context(self.category)?;
        context.shown(self.placement.context_type_id.as_deref())
    }

    fn icon(&self) -> String {
        let context = self.element.effective_context(self.category);
        let variant = self.choice().map_or("default", |choice| &choice.id);
        let palette = Palette::of_variant(variant, context).unwrap_or(Palette::DEFAULT);
        let source = self.symbol.unwrap_or(EMPTY_SYMBOL);
        let outline = self.category.map_or(Outline::Circle, |category| category.shape);
        let scope = format!("icon{}-", self.index);
        Symbol::parse(source)
            .map_or(String::new(), |svg| inline_icon(outline, &palette, &svg, &scope))
    }

    /// An element's text with each `{{variable}}` filled in.
    fn filled(&self, text: &[Localized]) -> Option<Markup> {
        let words = self.words;
        let Some(entry) = best_translation(text, words.locales) else { return Some(html! {}) };
        let (mut filled, mut done) = (String::new(), 0);
        let mut answers = HashMap::new();
        for (range, id) in placeholders(&entry.value) {
            let answer = answers.entry(id).or_insert_with(|| {
                match self.placement.variables.iter().find(|given| *given.id == *id) {
                    Some(given) => self.answer(id, &given.value),
                    None => {
                        html! { "(" (words.label(&words.labels.not_stated.to_lowercase())) ")" }
                    }
                }
            });
            filled += &html! { (with_links(&entry.value[done..range.start])) (answer) }.0;
            done = range.end;
            if filled.len() > LARGEST_PAGE {
                return None;
            }
        }
        let filled = html! { (PreEscaped(filled)) (with_links(&entry.value[done..])) };
        Some(words.in_language(&entry.locale, filled))
    }

    fn answer(&self, variable: &str, answer: &Answer) -> Markup {
        let chosen = match answer {
            Answer::Text(text) => return self.words.text(text),
            Answer::Options(chosen) => chosen,
        };
        let variable = self.category.and_then(|category| category.variable(variable));
        html! {
            @for (count, option) in chosen.iter().filter_map(|id| variable?.option(id)).enumerate() {
                @if count > 0 { ", " }
                (self.words.text(&option.name))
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
        html! { strong { (self.words.text(&action.label)) } " " (link(&address, html! { bdi { (shown) } })) }
    }
}

pub fn sources(sources: &[Source]) -> Markup {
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
