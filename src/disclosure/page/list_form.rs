//! The search box and the filters above a list of disclosures.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use maud::{Markup, html};

use super::facets::{Facet, FacetValue, tally};
use super::labels::{answer_label, short_status_label};
use super::paragraphs::shortened;
use super::wording::Wording;
use crate::disclosure::types::{PersonalData, SystemStatus};
use crate::paging::{Alphabet, Filterable, LONGEST_SEARCH, Params};

/// A register can name thousands of organizations. The rarer ones are found by search.
const MOST_ORGANIZATIONS: usize = 100;
const MOST_ELEMENTS: usize = 300;
const LONGEST_OPTION: usize = 80;

pub struct ListForm<'a> {
    pub words: &'a Wording<'a>,
    pub counts: &'a [(FacetValue, u64)],
    /// The page's own file and what its visitor has asked for. A static page has neither, and its
    /// form stays hidden until its script runs.
    pub served: Option<(&'a str, &'a Params)>,
}

struct Choice<'a> {
    value: &'a str,
    label: String,
    /// The heading that it stands under.
    group: &'a str,
    count: u64,
}

impl<'a> ListForm<'a> {
    pub fn markup(&self) -> Markup {
        let words = self.words;
        let is_filtered = Facet::ALL.iter().any(|facet| self.asked(facet.name()).is_some());
        html! {
            form.find role="search" action=[self.served.map(|it| it.0)] hidden[self.served.is_none()] {
                label for="query" { (words.label("search_for")) }
                div.query {
                    input #query type="search" name="query" maxlength=(LONGEST_SEARCH) dir="auto" value=[self.asked("query")];
                    button { (words.label("search")) }
                }
                details open[is_filtered || self.asked("sort").is_some()] {
                    summary { (words.label("filters")) }
                    div.filters {
                        @for facet in Facet::ALL { (self.select(facet)) }
                        @if self.served.is_some() { (self.order()) button { (words.label("search")) } }
                    }
                }
            }
        }
    }

    fn asked(&self, name: &str) -> Option<&'a str> {
        self.served?.1.get(name)
    }

    /// After a change of language, an organization is asked for by its name in the one before.
    fn chosen(&self, facet: Facet) -> Option<&'a str> {
        let (asked, locale) = (self.asked(facet.name())?, self.words.locale);
        let mut values = self.counts.iter().map(|(value, _)| value).filter(|it| it.facet == facet);
        if facet != Facet::Organization || values.clone().any(|it| it.value_in(locale) == asked) {
            return Some(asked);
        }
        let named = values.find(|it| it.label.name.iter().any(|name| name.value.trim() == asked));
        Some(named.map_or(asked, |it| it.value_in(locale)))
    }

    fn select(&self, facet: Facet) -> Markup {
        let (words, asked) = (self.words, self.chosen(facet));
        let (label, choices) = self.choices(facet);
        let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
        choices.iter().for_each(|it| groups.entry(it.group).or_default().push(it));
        let options = |choices: &[&Choice<'_>]| {
            html! {
                @for it in choices {
                    option value=(it.value) selected[asked == Some(it.value)] { (it.label) " (" (it.count) ")" }
                }
            }
        };
        html! {
            div {
                label for=(facet.name()) { (words.label(label)) }
                select id=(facet.name()) name=(facet.name()) {
                    option value="" { (words.labels.text("all")) }
                    // A filter that matches nothing must still show that it is on.
                    @if let Some(asked) = asked.filter(|asked| choices.iter().all(|it| it.value != *asked)) {
                        option value=(asked) selected { (shortened(asked, LONGEST_OPTION)) " (0)" }
                    }
                    @for (group, choices) in &groups {
                        @if group.is_empty() { (options(choices)) } @else { optgroup label=(group) { (options(choices)) } }
                    }
                }
            }
        }
    }

    /// The key of the facet's label, and its values in the order in which they are shown.
    fn choices(&self, facet: Facet) -> (&'static str, Vec<Choice<'a>>) {
        let (words, asked) = (self.words, self.chosen(facet));
        let counted = tally(self.counts, facet, words.locale);
        let fixed = |(value, label): (&'static str, &'static str)| {
            let count =
                counted.get(value).map(|it| it.count).or((asked == Some(value)).then_some(0))?;
            Some(Choice { value, label: words.labels.text(label).into(), group: "", count })
        };
        let commonest = |most: usize| {
            let mut all: Vec<_> = counted.iter().collect();
            all.sort_by_key(|(value, it)| (asked != Some(**value), Reverse(it.count)));
            let choices = all.into_iter().take(most).map(|(value, it)| Choice {
                value,
                label: shortened(&words.without_blanks(&it.label.name), LONGEST_OPTION),
                group: it.label.category.as_ref().map_or("", |(_, name)| words.string(name)),
                count: it.count,
            });
            let (mut choices, alphabet) =
                (choices.collect::<Vec<_>>(), Alphabet::with_numbers_by_value(words.locale));
            choices.sort_by(|a, b| alphabet.compare(&a.label, &b.label));
            choices
        };
        match facet {
            Facet::Organization => ("organization", commonest(MOST_ORGANIZATIONS)),
            Facet::ElementId => ("topic", commonest(MOST_ELEMENTS)),
            Facet::PersonalData => {
                let all = PersonalData::ALL.map(|it| (it.name(), answer_label(it)));
                ("identifiable", all.into_iter().filter_map(fixed).collect())
            }
            Facet::Status => {
                let all = SystemStatus::ALL.map(|it| (it.name(), short_status_label(it)));
                ("status", all.into_iter().filter_map(fixed).collect())
            }
        }
    }

    /// With no `sort`, a list goes by title, and a search by relevance.
    fn order(&self) -> Markup {
        let words = self.words;
        html! {
            div {
                label for="sort" { (words.label("order")) }
                select #sort name="sort" {
                    option value="" { "–" }
                    @for (value, label) in [("title", "title"), ("-updated_at", "updated")] {
                        option value=(value) selected[self.asked("sort") == Some(value)] { (words.labels.text(label)) }
                    }
                }
            }
        }
    }
}
