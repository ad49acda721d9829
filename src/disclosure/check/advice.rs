//! Warnings about a disclosure that is valid but probably not what its author meant.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use super::verdict::{Finding, Verdict};
use crate::disclosure::types::{Answer, Datachain};
use crate::disclosure::vocabulary::Vocabulary;
use crate::model::{Element, Localized, excerpt, is_language_tag, listing, placeholders};

pub(super) fn give(verdict: &mut Verdict, datachain: &Datachain, vocabulary: &Vocabulary<'_>) {
    on_blanks(verdict, datachain, vocabulary);
    on_texts(verdict, datachain);
    on_places(verdict, datachain);
    on_facts(verdict, datachain);
}

fn on_facts(verdict: &mut Verdict, datachain: &Datachain) {
    for (index, fact) in datachain.facts.iter().flatten().enumerate() {
        let path = format!("instance.facts[{index}]");
        match (fact.has_name(), fact.has_value()) {
            (false, true) => verdict.advise(
                "INVALID_VALUE",
                format!("{path}.label"),
                "This fact has neither a label nor one of our ids, so it is not published.".into(),
                "Give it a `label`, or an `id` such as `legal_basis`.".into(),
            ),
            (true, false) => verdict.advise(
                "BLANK_TEXT",
                format!("{path}.value"),
                "This fact has no text, so it is not shown.".into(),
                "Write its text, or remove it.".into(),
            ),
            _ => {}
        }
    }
}

fn on_places(verdict: &mut Verdict, datachain: &Datachain) {
    for (index, place) in datachain.places().iter().enumerate() {
        if place.latitude.is_some() != place.longitude.is_some() {
            verdict.advise(
                "INVALID_VALUE",
                format!("instance.places[{index}]"),
                "This place has only one usable coordinate, so neither is published.".into(),
                "Give both `latitude` and `longitude`, or neither.".into(),
            );
        }
    }
}

pub fn advise_on_pin(verdict: &mut Verdict, datachain: &Datachain, checked_against: &str) {
    if *datachain.schema_version != *checked_against {
        verdict.advise(
            "OTHER_VERSION_PINNED",
            "instance.schema_version".into(),
            format!(
                "It pins {}, but was checked against {checked_against}.",
                datachain.schema_version
            ),
            format!("Upgrade it to {checked_against}, or check it against its own release."),
        );
    }
}

fn blanks_of(element: &Element) -> BTreeSet<&str> {
    let entries = element.title.iter().chain(&element.description);
    entries.flat_map(|entry| placeholders(&entry.value)).map(|(_, name)| name).collect()
}

fn on_blanks(verdict: &mut Verdict, datachain: &Datachain, vocabulary: &Vocabulary<'_>) {
    let mut blanks = HashMap::default();
    for (index, placement) in datachain.elements.iter().enumerate() {
        let Some(entry) = vocabulary.entry(&placement.element_id) else { continue };
        let is_required = |id: &str| entry.variables.get(id).is_some_and(|it| it.variable.required);
        for (at, given) in placement.variables.iter().enumerate() {
            // An empty list is an error already.
            let is_written = matches!(&given.value, Answer::Text(text) if !text.is_empty());
            if is_written && given.value.is_blank() && is_required(&given.id) {
                verdict.advise(
                    "BLANK_TEXT",
                    format!("instance.elements[{index}].variables[{at}].value"),
                    format!("The required variable `{}` has only blank text.", given.id),
                    "Write the answer.".into(),
                );
            }
        }
        let answers = placement.answers();
        for &name in
            &*blanks.entry(&*placement.element_id).or_insert_with(|| blanks_of(entry.element))
        {
            if verdict.has_enough_advice() {
                return;
            }
            if !is_required(name) && answers.get(name).is_none_or(|answer| answer.is_blank()) {
                let finding = Finding::advice(
                    "UNFILLED_VARIABLE",
                    format!("instance.elements[{index}].variables"),
                    format!(
                        "The text of `{}` has a blank for `{name}`, which is not filled in.",
                        placement.element_id
                    ),
                    format!("Give the variable `{name}`, or readers see \"not stated\" there."),
                );
                verdict.add(finding.with("variable_id", name));
            }
        }
    }
}

/// Every text that the author wrote, with its path.
fn authors_texts(datachain: &Datachain) -> Vec<(String, &[Localized])> {
    let mut texts = vec![
        ("instance.title".to_owned(), &datachain.title[..]),
        ("instance.description".to_owned(), &datachain.description[..]),
    ];
    for (index, placement) in datachain.elements.iter().enumerate() {
        for (at, given) in placement.variables.iter().enumerate() {
            if let Answer::Text(text) = &given.value {
                texts.push((format!("instance.elements[{index}].variables[{at}].value"), text));
            }
        }
        for (at, action) in placement.actions.iter().enumerate() {
            texts.push((format!("instance.elements[{index}].actions[{at}].label"), &action.label));
        }
    }
    for (index, fact) in datachain.facts.iter().flatten().enumerate() {
        texts.push((format!("instance.facts[{index}].label"), &fact.label));
        texts.push((format!("instance.facts[{index}].value"), &fact.value));
    }
    texts
}

fn languages(text: &[Localized]) -> impl Iterator<Item = String> {
    let written = text.iter().filter(|entry| !entry.value.trim().is_empty());
    written
        .filter(|entry| is_language_tag(&entry.locale))
        .map(|entry| entry.locale.to_ascii_lowercase())
}

fn on_texts(verdict: &mut Verdict, datachain: &Datachain) {
    let texts = authors_texts(datachain);
    let all: BTreeSet<_> = texts.iter().flat_map(|(_, text)| languages(text)).collect();
    for (path, text) in texts {
        if verdict.has_enough_advice() {
            return;
        }
        for (at, Localized { locale, value }) in text.iter().enumerate() {
            if !is_language_tag(locale) {
                verdict.advise(
                    "NOT_A_LANGUAGE_TAG",
                    format!("{path}[{at}].locale"),
                    format!(
                        "`{}` is no language tag, so no reader would get this text as theirs.",
                        excerpt(locale)
                    ),
                    "Write a tag such as `es` or `pt-BR`.".into(),
                );
            }
            if let Some((_, name)) = placeholders(value).next() {
                verdict.advise(
                    "UNFILLED_VARIABLE",
                    format!("{path}[{at}].value"),
                    format!("`{{{{{}}}}}` would be shown as it is.", excerpt(name)),
                    "Write the words in its place.".into(),
                );
            }
        }
        let own: HashSet<_> = languages(text).collect();
        if !own.is_empty() && own.len() < all.len() {
            let lacking = listing(all.iter().filter(|locale| !own.contains(*locale)));
            verdict.advise(
                "TRANSLATION_MISSING",
                path,
                format!("This text lacks a language that others have: {lacking}."),
                "Translate it, or those readers get it in another language.".into(),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::disclosure::check::fixture::{told, verdict_placing, verdict_with};

    #[test]
    fn a_blank_in_a_definition_needs_its_variable() {
        let verdict = verdict_placing(&[json!({"element_id": "shared"})]);
        assert_eq!(
            told(&verdict.advice),
            ["UNFILLED_VARIABLE instance.elements[1].variables variable_id=whom"]
        );
    }

    #[test]
    fn a_text_should_have_every_language_that_another_has() {
        let title = json!([{"locale": "EN", "value": "Gate"}, {"locale": "fr", "value": "Porte"}]);
        assert_eq!(
            told(&verdict_with(json!({"title": title})).advice),
            ["TRANSLATION_MISSING instance.elements[0].variables[0].value"]
        );
    }

    #[test]
    fn half_a_coordinate_is_only_advice_but_a_register_will_not_publish_it() {
        let mut verdict = verdict_with(json!({"places": [{"name": "Dam", "latitude": 52}]}));
        assert!(verdict.is_ready());
        verdict.adapt_to_register(false);
        assert_eq!(told(&verdict.checklist), ["INVALID_VALUE instance.places[0]"]);
    }
}
