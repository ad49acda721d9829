//! Text in the language of a page, or marked as being in another.

use maud::{Markup, html};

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
