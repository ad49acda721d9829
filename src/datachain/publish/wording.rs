//! Text in the language of a page, or marked as being in another.

use maud::{Markup, html};

use super::disclosure::Identifiability;
use super::labels::Labels;
use super::links::with_links;
use crate::model::{Localized, best_translation};

pub struct Wording<'a> {
    pub locale: &'a str,
    /// The page's language, then its fallbacks.
    pub locales: &'a [&'a str],
    pub labels: &'static Labels,
}

impl<'a> Wording<'a> {
    pub fn new(locales: &'a [&'a str]) -> Self {
        let locale = locales.first().copied().unwrap_or("en");
        Self { locale, locales, labels: Labels::of(locale) }
    }

    pub fn label(&self, label: &str) -> Markup {
        self.in_language(self.labels.locale, html! { (label) })
    }

    pub(super) fn identifiability(&self, answer: Identifiability) -> Markup {
        self.label(match answer {
            Identifiability::No => self.labels.no,
            Identifiability::NotStated => self.labels.not_stated,
            Identifiability::WithOtherData => self.labels.with_other_data,
            Identifiability::Yes => self.labels.yes,
        })
    }

    /// With no links in it, so that it can stand inside one.
    pub fn plain(&self, text: &[Localized]) -> Option<Markup> {
        best_translation(text, self.locales)
            .map(|e| self.in_language(&e.locale, html! { (e.value) }))
    }

    pub fn text(&self, text: &[Localized]) -> Markup {
        let entry = best_translation(text, self.locales);
        entry.map_or_else(Markup::default, |e| self.in_language(&e.locale, with_links(&e.value)))
    }

    /// Marks a fallback, so that screen readers pronounce it and its direction is its own.
    pub fn in_language(&self, locale: &str, content: Markup) -> Markup {
        match locale.eq_ignore_ascii_case(self.locale) {
            true => content,
            false => html! { bdi lang=(locale) { (content) } },
        }
    }
}
