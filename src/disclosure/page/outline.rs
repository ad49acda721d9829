//! What a disclosure's page says, as plain lines without the elements' definitions.

use super::card::Card;
use super::disclosure::Disclosure;
use super::groups::groups;
use super::labels::{answer_label, status_label};
use super::wording::{Wording, fill_blanks};
use crate::disclosure::types::Answer;
use crate::model::{Localized, best_translation};

/// It says less than the page, so the page's limit on size holds for it too.
pub fn outline(disclosure: &Disclosure<'_>, locale: Option<&str>) -> String {
    let (locales, vocabulary) = (disclosure.locales_for(locale), disclosure.vocabulary());
    let datachain = disclosure.datachain();
    let words = Wording::new(&locales, Some(vocabulary.datachain_type));
    let title = one_line(&words, &datachain.title).unwrap_or_else(|| datachain.id.to_string());
    let mut lines = vec![format!("# {title}")];
    let label = |key| words.labels.text(key);
    lines.extend(status_label(datachain).map(|key| label(key).to_owned()));
    lines.extend(one_line(&words, &datachain.description));
    let answer = label(answer_label(disclosure.personal_data()));
    lines.push(format!("{} {answer}", label("identifiable")));
    let places: Vec<_> =
        datachain.places().iter().filter_map(|place| one_line(&words, &place.name)).collect();
    if !places.is_empty() {
        lines.push(format!("{}: {}", label("places"), places.join("; ")));
    }
    let groups = groups(disclosure, &vocabulary, &words);
    for group in groups.iter().filter(|group| !group.cards.is_empty()) {
        let name = group.category.and_then(|category| one_line(&words, &category.name));
        lines.push(format!("## {}", name.as_deref().unwrap_or(group.id)));
        group.cards.iter().for_each(|card| add_card(&mut lines, card));
    }
    for fact in datachain.facts() {
        lines.extend(one_line(&words, words.name_of(fact)).map(|name| format!("## {name}")));
        lines.extend(one_line(&words, &fact.value).map(|value| format!("- {value}")));
    }
    lines.join("\n")
}

fn add_card(lines: &mut Vec<String>, card: &Card<'_>) {
    let text = |text| one_line(card.words, text).unwrap_or_default();
    let title = text(&card.entry.element.title);
    let not_stated = || card.words.labels.text("not_stated").to_lowercase();
    let mut line = fill_blanks(&title, |id| answer(card, id).unwrap_or_else(not_stated));
    line.extend(card.choice().map(|choice| format!(" ({})", text(&choice.name))));
    lines.push(format!("- {line}"));
    for declared in card.entry.variables.all {
        let said = answer(card, &declared.id);
        lines.extend(said.map(|said| format!("  - {}: {said}", text(&declared.label))));
    }
    for action in &card.placement.actions {
        lines.push(format!("  - {}: {}", text(&action.label), without_breaks(&action.target)));
    }
}

fn answer(card: &Card<'_>, variable: &str) -> Option<String> {
    match card.answers.get(variable)? {
        Answer::Text(text) => one_line(card.words, text),
        Answer::Options(chosen) => {
            let declared = card.entry.variables.get(variable)?;
            let name = |id: &str| one_line(card.words, &declared.option(id)?.name);
            Some(chosen.iter().filter_map(|id| name(id)).collect::<Vec<_>>().join(", "))
        }
    }
}

fn one_line(words: &Wording<'_>, text: &[Localized]) -> Option<String> {
    best_translation(text, words.locales).map(|entry| without_breaks(&entry.value))
}

fn without_breaks(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
