//! How the page of one version of a disclosure differs from that of another: for the history on the
//! public page, and for a reviewer.

use std::collections::{HashMap, HashSet};

use maud::{Markup, html};
use schemars::JsonSchema;
use serde::Serialize;

use super::disclosure::Disclosure;
use super::statements::{Kind, Statement, statements};
use super::wording::Wording;
use crate::model::{absent_not_null, closest_locale};

/// A history repeats a new answer only if it has at most this many characters.
const LONGEST_ANSWER: usize = 80;

/// What was added has no `before`, and what was removed has no `after`.
#[derive(Serialize, JsonSchema)]
#[schemars(transform = absent_not_null)]
pub struct Difference {
    /// What it is about, such as "Title", or an element and one of its questions.
    pub subject: String,
    /// For the author's own words, their language.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub language: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub before: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub after: Option<String>,
    /// The other languages in which this text has stayed the same, and so may now say something else.
    pub unchanged_in: Vec<String>,
    /// It is the vocabulary that has new wording, and not the author.
    pub is_rewording: bool,
    /// True if it is about which language comes first, and otherwise absent.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_first_language: bool,
}

/// What a page says differently although the author wrote no such thing: the vocabulary's definitions,
/// and an answer about identification that follows from the elements. `merge` compares her own fields.
pub fn derived_differences(
    old: &Disclosure<'_>,
    new: &Disclosure<'_>,
    locale: Option<&str>,
) -> Vec<Difference> {
    let locales = new.locales_for(locale);
    let words = Wording::new(&locales, Some(new.datachain_type()));
    let has_same_answer = old.datachain().personal_data == new.datachain().personal_data;
    let is_derived = |Pair { either, .. }: &Pair<'_>| match either.kind {
        Kind::Headline => has_same_answer && either.topic == words.labels.text("identifiable"),
        kind => kind == Kind::Definition,
    };
    let difference = |Pair { either, before, after }| Difference {
        subject: match &*either.question {
            "" => either.topic.clone(),
            question => format!("{}: {question}", either.topic),
        },
        language: None,
        before: before.map(|statement| statement.text.clone()),
        after: after.map(|statement| statement.text.clone()),
        unchanged_in: Vec::new(),
        is_rewording: either.kind == Kind::Definition,
        is_first_language: false,
    };
    let (old, new) = (statements(old, &words), statements(new, &words));
    differing(&old, &new).into_iter().filter(is_derived).map(difference).collect()
}

struct Pair<'a> {
    /// The later of the two.
    either: &'a Statement,
    before: Option<&'a Statement>,
    after: Option<&'a Statement>,
}

fn differing<'a>(old: &'a [Statement], new: &'a [Statement]) -> Vec<Pair<'a>> {
    let by_key =
        |all: &'a [Statement]| all.iter().map(|it| (&*it.key, it)).collect::<HashMap<_, _>>();
    let (in_old, in_new) = (by_key(old), by_key(new));
    let only_in_old = old.iter().filter(|it| !in_new.contains_key(&*it.key));
    let pairs = new.iter().chain(only_in_old).map(|either| Pair {
        either,
        before: in_old.get(&*either.key).copied(),
        after: in_new.get(&*either.key).copied(),
    });
    let compared = |it: &'a Statement| it.id.as_ref().unwrap_or(&it.text);
    let differs = |pair: &Pair<'a>| match pair.before.zip(pair.after) {
        Some((before, after)) => compared(before) != compared(after),
        None => !matches!(pair.either.kind, Kind::Definition | Kind::Order),
    };
    pairs.filter(differs).collect()
}

/// A disclosure's published versions before its present one.
#[derive(Default)]
pub struct History<'a> {
    /// The oldest comes first.
    pub earlier: Vec<Disclosure<'a>>,
    /// Whether the first of them is the first that was published.
    pub is_whole: bool,
}

impl History<'_> {
    /// The latest comes first. It names what changed and gives short new answers, but no old ones.
    pub(super) fn markup(&self, current: &Disclosure<'_>, words: &Wording<'_>) -> Markup {
        let versions: Vec<_> = self.earlier.iter().chain([current]).collect();
        let said: Vec<_> = versions.iter().map(|version| statements(version, words)).collect();
        let day =
            |at: usize| html! { dt { time { (versions[at].datachain().last_change().day()) } } };
        let entry = |at: usize| {
            let [before, after] = [at - 1, at].map(|at| versions[at].datachain());
            let pairs = differing(&said[at - 1], &said[at]);
            let is_unchanged = pairs.is_empty() && before.updated_at == after.updated_at;
            match after.reviewed_at.as_ref().filter(|_| is_unchanged) {
                Some(time) => {
                    html! { dt { time { (time.day()) } } dd { (words.label("confirmed")) } }
                }
                None => html! { (day(at)) (in_short(&pairs, words)) },
            }
        };
        html! {
            section {
                h2 { (words.label("history")) }
                dl.history {
                    @for at in (1..versions.len()).rev() {
                        div { (entry(at)) }
                    }
                    @if self.is_whole { div { (day(0)) dd { (words.label("published")) } } }
                }
            }
        }
    }
}

fn in_short(pairs: &[Pair<'_>], words: &Wording<'_>) -> Markup {
    let placements = || pairs.iter().filter(|it| it.either.kind == Kind::Placement);
    let come_or_gone: HashSet<_> = placements().map(|it| &it.either.key).collect();
    let details = pairs.iter().filter(|it| {
        !matches!(it.either.kind, Kind::Placement | Kind::Headline)
            && !come_or_gone.contains(&it.either.placement)
    });
    let is_shown = |it: &&Statement| {
        let is_in_language = it
            .language
            .as_deref()
            .is_none_or(|own| closest_locale(words.locale, [own].into_iter()).is_some());
        it.kind == Kind::Detail
            && !it.placement.is_empty()
            && is_in_language
            && it.text.chars().count() <= LONGEST_ANSWER
    };
    let answers: Vec<_> = details.clone().filter_map(|it| it.after).filter(is_shown).collect();
    let answered: HashSet<_> = answers.iter().map(|it| it.subject()).collect();
    // A new definition is no change of the system, so it is not told under the element's name.
    let others = details.map(|it| it.either).filter(|it| !answered.contains(&it.subject()));
    let others = others.map(|it| {
        if it.kind == Kind::Definition { words.labels.text("vocabulary") } else { &it.topic }
    });
    let lists = [
        ("added", placements().filter_map(|it| it.after).map(|it| &*it.text).collect::<Vec<_>>()),
        ("removed", placements().filter_map(|it| it.before).map(|it| &*it.text).collect()),
        ("changed", others.collect()),
    ];
    html! {
        @for it in pairs.iter().map(|it| it.either).filter(|it| it.kind == Kind::Headline) {
            dd { (it.topic) " → " (it.text) }
        }
        @for it in answers { dd { (it.topic) " · " (it.question) " → " bdi { (it.text) } } }
        @for (label, names) in lists.into_iter().filter(|(_, names)| !names.is_empty()) {
            dd { (words.label(label)) " " (each_once(names).join(", ")) }
        }
        @if pairs.is_empty() { dd { (words.label("published")) } }
    }
}

fn each_once(mut names: Vec<&str>) -> Vec<&str> {
    let mut seen = HashSet::new();
    names.retain(|name| seen.insert(*name));
    names
}
