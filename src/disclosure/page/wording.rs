//! Picks the translation of a text for a page. A text that exists only in another language gets its
//! own `lang` attribute.

use maud::{Markup, html};

use super::labels::{Labels, answer_label};
use super::links::with_links;
use super::paragraphs::paragraphs;
use crate::disclosure::fact::Fact;
use crate::disclosure::types::{Datachain, PersonalData};
use crate::model::{
    DatachainType, Localized, Timestamp, best_translation, direction_of, placeholders,
};

pub struct Wording<'a> {
    pub locale: &'a str,
    /// The page's language, then its fallbacks.
    pub locales: &'a [&'a str],
    pub labels: Labels,
}

impl<'a> Wording<'a> {
    /// The datachain type may have labels of its own.
    pub fn new(locales: &'a [&'a str], datachain_type: Option<&DatachainType>) -> Self {
        let locale = locales.first().copied().unwrap_or("en");
        Self { locale, locales, labels: Labels::of(locales, datachain_type) }
    }

    pub fn label(&self, key: &'static str) -> Markup {
        let label = self.labels.get(key);
        self.in_language(&label.locale, html! { (label.value) })
    }

    /// "Can people be identified?", and its answer.
    pub fn identification(&self, answer: PersonalData) -> Markup {
        self.followed_by("identifiable", html! { strong { (self.label(answer_label(answer))) } })
    }

    /// A label and what goes with it. If the label is a fallback, the two run in its direction as one
    /// phrase. Apart, an English question and its answer would change places on an Arabic page.
    pub fn followed_by(&self, key: &'static str, content: Markup) -> Markup {
        self.phrase(key, |label| html! { (label) " " (content) })
    }

    /// The same, for a phrase that puts markup around the label.
    pub fn phrase(&self, key: &'static str, around: impl FnOnce(&str) -> Markup) -> Markup {
        let label = self.labels.get(key);
        self.in_language(&label.locale, around(&label.value))
    }

    pub fn dated(&self, key: &'static str, time: &Timestamp) -> Markup {
        self.followed_by(key, html! { time { (time.day()) } })
    }

    /// The day of the last change, if there was one, and else that of publication.
    pub fn date(&self, datachain: &Datachain) -> Markup {
        self.dated(
            if datachain.has_changed() { "updated" } else { "published" },
            datachain.last_change(),
        )
    }

    /// The author's own label, or else ours for its id.
    pub fn name_of<'t>(&'t self, fact: &'t Fact) -> &'t [Localized] {
        match fact.id.filter(|_| fact.first_label().is_none()) {
            Some(id) => std::slice::from_ref(self.labels.get(id.label_key())),
            None => &fact.label,
        }
    }

    /// With no links in it, so that it can stand inside one.
    pub fn plain(&self, text: &[Localized]) -> Option<Markup> {
        best_translation(text, self.locales)
            .map(|e| self.in_language(&e.locale, html! { (e.value) }))
    }

    /// For where there can be no markup.
    pub fn string<'t>(&self, text: &'t [Localized]) -> &'t str {
        best_translation(text, self.locales).map_or("", |entry| entry.value.trim())
    }

    /// An element's text with an ellipsis for each `{{variable}}`.
    pub fn without_blanks(&self, text: &[Localized]) -> String {
        fill_blanks(self.string(text), |_| "…".into())
    }

    pub fn text(&self, text: &[Localized]) -> Markup {
        let entry = best_translation(text, self.locales);
        entry.map_or_else(Markup::default, |e| self.in_language(&e.locale, with_links(&e.value)))
    }

    /// As `text`, with the author's paragraphs and lists.
    pub fn prose(&self, text: &[Localized]) -> Markup {
        // As a block of its own direction, a fallback also begins at its own side of the page.
        let needs_block = |it: &&Localized| {
            it.value.trim().contains('\n') || direction_of(&it.locale) != direction_of(self.locale)
        };
        match best_translation(text, self.locales).filter(needs_block) {
            Some(Localized { locale, value }) => html! {
                div.prose lang=(&**locale) dir=(direction_of(locale)) { (paragraphs(value)) }
            },
            None => self.text(text),
        }
    }

    /// Marks a fallback, so that screen readers pronounce it and its direction is its own.
    pub fn in_language(&self, locale: &str, content: Markup) -> Markup {
        if locale.eq_ignore_ascii_case(self.locale) {
            content
        } else {
            html! { bdi lang=(locale) { (content) } }
        }
    }
}

/// The text with each `{{variable}}` replaced by what `answer` gives for its id.
pub fn fill_blanks(text: &str, answer: impl Fn(&str) -> String) -> String {
    let (mut filled, mut done) = (String::new(), 0);
    for (range, id) in placeholders(text) {
        filled += &text[done..range.start];
        filled += &answer(id);
        done = range.end;
    }
    filled + &text[done..]
}
