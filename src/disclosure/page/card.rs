//! The card that shows one placed element on a disclosure's page: its icon and title, the author's
//! answers, and the vocabulary's definition, which is a tap away.

use std::collections::{HashMap, HashSet};

use maud::{Markup, PreEscaped, html};
use unicode_segmentation::UnicodeSegmentation;

use super::actions::action;
use super::links::{link, with_links};
use super::wording::Wording;
use crate::disclosure::types::{Answer, Placement};
use crate::disclosure::vocabulary::Term;
use crate::model::{ContextValue, Localized, Outline, Source, best_translation, placeholders};
use crate::release::icon::{Palette, Symbol, inline_icon};
use crate::util::deadline::is_late;

/// Each placement repeats its element's text and icon, so a small datachain can ask for a lot.
pub(super) const LARGEST_PAGE: usize = 8 << 20;
const EMPTY_SYMBOL: &str = "<svg/>";
const LONGEST_NAME: usize = 80;
/// The variables whose labels, such as "Description", tell a reader nothing that their place does not.
const SELF_EVIDENT: [&str; 6] =
    ["title", "name", "description", "additional_description", "details", "rights"];

pub struct Card<'a> {
    pub words: &'a Wording<'a>,
    pub index: usize,
    pub placement: &'a Placement,
    pub answers: foldhash::HashMap<&'a str, &'a Answer>,
    pub entry: &'a Term<'a>,
    pub symbol: Option<&'a str>,
    /// Whether the element is a proposal, and not in the release.
    pub is_suggested: bool,
}

impl Card<'_> {
    /// The variable and the answer that name the thing: the first required text, if it is short.
    fn name(&self) -> Option<(&str, &[Localized])> {
        let variable = self.entry.variables.required.first()?;
        let Answer::Text(text) = self.answers.get(&*variable.id)? else { return None };
        let shown = &best_translation(text, self.words.locales)?.value;
        let is_name = shown.chars().count() <= LONGEST_NAME
            && !self.blanks(&self.entry.element.title).contains(&*variable.id);
        is_name.then_some((&variable.id, text))
    }

    fn blanks<'t>(&self, text: &'t [Localized]) -> HashSet<&'t str> {
        let shown = best_translation(text, self.words.locales).into_iter();
        shown.flat_map(|entry| placeholders(&entry.value)).map(|(_, id)| id).collect()
    }

    /// The size of the element's own text, which is work to fill in even if little comes of it.
    pub fn unfilled_size(&self) -> usize {
        let texts = [&self.entry.element.title, &self.entry.element.description];
        texts.into_iter().flatten().map(|entry| entry.value.len() + 1).sum()
    }

    /// Its actions, for the summary. `is_named` tells it from the other organizations.
    pub fn as_contact(&self, is_named: bool) -> Markup {
        html! {
            @if let Some((_, name)) = self.name().filter(|_| is_named) { dd.kind { (self.words.text(name)) } }
            @for it in &self.placement.actions { dd { span { (action(it, self.words)) } } }
        }
    }

    pub fn markup(&self, has_actions: bool) -> Option<Markup> {
        let (Self { words, placement, entry, .. }, element) = (self, self.entry.element);
        let (name, title) = (self.name(), self.filled(&element.title)?);
        let mut in_heading = self.blanks(&element.title);
        in_heading.extend(name.map(|(id, _)| id));
        let (mut answers, mut size) = (Vec::new(), 0);
        for given in placement.variables.iter().filter(|given| !in_heading.contains(&*given.id)) {
            let Some(declared) = entry.variables.get(&given.id).filter(|_| !given.value.is_blank())
            else {
                continue;
            };
            let (said, is_evident) = match &given.value {
                Answer::Text(text) => (words.prose(text), SELF_EVIDENT.contains(&&*given.id)),
                options => (self.answer(&given.id, options), false),
            };
            let label = words.text(&declared.variable.label);
            let answer = if is_evident {
                html! { div { (said) } }
            } else {
                html! { dl { dt { (label) } dd { (said) } } }
            };
            size += answer.0.len();
            if size > LARGEST_PAGE || is_late() {
                return None;
            }
            answers.push(answer);
        }
        // A name with an address in it keeps its link, which cannot stand inside a summary.
        let linked_name = name.map(|(_, name)| words.text(name)).filter(|it| it.0.contains("<a "));
        Some(html! {
            article {
                details {
                    summary {
                        (self.icon())
                        div {
                            @match name.and_then(|(_, name)| words.plain(name)) {
                                Some(name) => { h3 { (name) } " " span.kind { (title) } }
                                None => h3 { (title) },
                            }
                            @if self.is_suggested { " " span.tag { (words.label("suggested")) } }
                            @if let Some(choice) = self.choice() { " " span.tag { (words.plain(&choice.name).unwrap_or_default()) } }
                        }
                    }
                    p.definition { (words.phrase("definition", |label| html! { em { (label) } " " (self.definition()) })) }
                }
                @if let Some(name) = linked_name { div { (name) } }
                @for answer in answers { (answer) }
                @if has_actions && !placement.actions.is_empty() {
                    ul.actions { @for it in &placement.actions { li { (action(it, words)) } } }
                }
                @if !placement.sources.is_empty() { (sources(&placement.sources)) }
            }
        })
    }

    /// A sentence with a blank is a template and no definition. "Stored for {{duration}}, and then deleted"
    /// would promise a deletion even where the author wrote "indefinitely". If no other sentence is left,
    /// the category's description stands in.
    fn definition(&self) -> Markup {
        let without_templates = |text: &[Localized]| {
            let entry = best_translation(text, self.words.locales)?;
            let sentences = entry.value.split_sentence_bounds();
            let kept: String = sentences.filter(|it| placeholders(it).next().is_none()).collect();
            (!kept.trim().is_empty())
                .then(|| self.words.in_language(&entry.locale, with_links(kept.trim())))
        };
        without_templates(&self.entry.element.description)
            .or_else(|| without_templates(&self.entry.category?.description))
            .unwrap_or_default()
    }

    pub fn choice(&self) -> Option<&ContextValue> {
        self.entry.shown_value(self.placement.context_type_id.as_deref())
    }

    fn icon(&self) -> Markup {
        let context = self.entry.context();
        let variant = self.choice().map_or("default", |choice| &choice.id);
        let palette = Palette::of_variant(variant, context).unwrap_or(Palette::DEFAULT);
        let source = self.symbol.unwrap_or(EMPTY_SYMBOL);
        let outline = self.entry.category.map_or(Outline::Circle, |category| category.shape);
        // It keeps the ids inside two drawings of one symbol apart.
        let scope = format!("icon{}-", self.index);
        let svg = Symbol::parse(source).map(|svg| inline_icon(outline, &palette, &svg, &scope));
        html! { span.icon { (PreEscaped(svg.unwrap_or_default())) } }
    }

    /// An element's title with each `{{variable}}` filled in.
    fn filled(&self, text: &[Localized]) -> Option<Markup> {
        let words = self.words;
        let Some(entry) = best_translation(text, words.locales) else { return Some(html! {}) };
        let (mut filled, mut done) = (String::new(), 0);
        let mut answers = HashMap::new();
        for (range, id) in placeholders(&entry.value) {
            let answer = answers.entry(id).or_insert_with(|| {
                match self.answers.get(id).filter(|given| !given.is_blank()) {
                    Some(Answer::Text(text)) => words.plain(text).unwrap_or_default(),
                    Some(given) => self.answer(id, given),
                    None => {
                        let label = words.labels.get("not_stated");
                        words.in_language(
                            &label.locale,
                            html! { "(" (label.value.to_lowercase()) ")" },
                        )
                    }
                }
            });
            filled += &html! { (&entry.value[done..range.start]) (answer) }.0;
            done = range.end;
            if filled.len() > LARGEST_PAGE {
                return None;
            }
        }
        let filled = html! { (PreEscaped(filled)) (&entry.value[done..]) };
        Some(words.in_language(&entry.locale, filled))
    }

    fn answer(&self, variable: &str, answer: &Answer) -> Markup {
        let chosen = match answer {
            Answer::Text(text) => return self.words.text(text),
            Answer::Options(chosen) => chosen,
        };
        let variable = self.entry.variables.get(variable);
        html! {
            @for (count, option) in chosen.iter().filter_map(|id| variable?.option(id)).enumerate() {
                @if count > 0 { ", " }
                (self.words.text(&option.name))
            }
        }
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
