//! Everything that a disclosure says, as a flat list, so that two versions can be compared.

use std::collections::HashMap;

use serde_json::Value;
use sha2::{Digest, Sha256};

use super::card::Card;
use super::disclosure::Disclosure;
use super::groups::groups;
use super::labels::{answer_label, short_status_label};
use super::wording::Wording;
use crate::disclosure::types::{Answer, Place};
use crate::model::{Localized, Source};

/// The keys of a datachain that its page does not spell out, but that the register's API gives.
const OTHER_KEYS: [&str; 4] =
    ["instance_version", "subchain_instances", "linked_instance_ids", "authoring_provenance"];

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// That an element is placed.
    Placement,
    /// The status, or whether people can be identified. A history gives the new answer.
    Headline,
    /// The vocabulary's own words for an element. They come and go with the placement, so only a
    /// change is worth telling.
    Definition,
    /// The order within a category, of which the same holds.
    Order,
    Detail,
}

pub struct Statement {
    /// The same in each version that has this statement.
    pub key: String,
    pub kind: Kind,
    /// The key of the placement that it belongs to, or empty.
    pub placement: String,
    /// The part of the page, such as "Title" or an element's title.
    pub topic: String,
    /// The question within that part, or empty.
    pub question: String,
    pub language: Option<String>,
    pub text: String,
    /// What is compared in place of the text, where a new release may reword that.
    pub id: Option<String>,
}

impl Statement {
    /// The same for each translation of one text.
    pub fn subject(&self) -> (&str, &str, &str) {
        (&self.placement, &self.topic, &self.question)
    }
}

#[derive(Default)]
struct Statements {
    all: Vec<Statement>,
    /// The placement and the topic that the next statements belong to.
    placement: String,
    topic: String,
    /// How often each key has been used, as a disclosure may say one thing twice.
    uses: HashMap<String, usize>,
}

pub fn statements(disclosure: &Disclosure<'_>, words: &Wording<'_>) -> Vec<Statement> {
    let (datachain, vocabulary) = (disclosure.datachain(), disclosure.vocabulary());
    let (mut said, label) = (Statements::default(), |key| words.labels.text(key));
    said.about(label("title")).translations("title", "", &datachain.title);
    said.about(label("description")).translations("description", "", &datachain.description);
    let status = label(short_status_label(datachain.status()));
    said.about(label("status")).add("status", "", status).kind = Kind::Headline;
    let answer = label(answer_label(disclosure.personal_data()));
    said.about(label("identifiable")).add("personal_data", "", answer).kind = Kind::Headline;
    for place in datachain.places().iter().map(place_text) {
        said.about(label("places")).add(&format!("place {place}"), "", &place);
    }
    for group in groups(disclosure, &vocabulary, words) {
        let category = group.category.map_or(group.id, |it| words.string(&it.name));
        group.cards.iter().for_each(|card| said.card(card, category));
        // The sign shows the first of a category.
        if group.cards.len() > 1 {
            let mut ids: Vec<_> = group.cards.iter().map(|it| &*it.placement.element_id).collect();
            let titles: Vec<_> = group
                .cards
                .iter()
                .map(|it| words.without_blanks(&it.entry.element.title))
                .collect();
            let order = ids.join(" ");
            ids.sort_unstable();
            let statement =
                said.about(category).add(&ids.join(" "), label("order"), &titles.join(", "));
            (statement.kind, statement.id) = (Kind::Order, Some(order));
        }
    }
    for fact in datachain.facts() {
        let name = words.string(words.name_of(fact));
        said.about(name).translations(&format!("fact {name}"), "", &fact.value);
    }
    said.about(label("sources")).sources("", &datachain.sources);
    if let Some(logo) = &datachain.logo {
        let hash = Sha256::digest(logo.as_bytes());
        let text = format!("{} {:02x}{:02x}{:02x}", label("logo"), hash[0], hash[1], hash[2]);
        said.about(label("logo")).add("logo", "", &text);
    }
    said.about(label("vocabulary")).add("schema_version", "", &datachain.schema_version);
    let json = serde_json::to_value(datachain).unwrap_or_default();
    for key in OTHER_KEYS.into_iter().filter(|key| !is_empty(&json[key])) {
        said.about(label("other_details")).add(key, key, &json[key].to_string());
    }
    said.all
}

fn is_empty(value: &Value) -> bool {
    value.is_null() || value.as_array().is_some_and(Vec::is_empty)
}

fn place_text(Place { name, latitude, longitude }: &Place) -> String {
    let name = all_languages(name);
    match latitude.zip(*longitude) {
        Some((north, east)) => format!("{name} ({north}, {east})"),
        None => name,
    }
}

fn all_languages(text: &[Localized]) -> String {
    text.iter().map(|it| it.value.trim()).collect::<Vec<_>>().join(" / ")
}

impl Statements {
    fn about(&mut self, topic: &str) -> &mut Self {
        (self.placement, self.topic) = (String::new(), topic.into());
        self
    }

    fn add(&mut self, key: &str, question: &str, text: &str) -> &mut Statement {
        let key = format!("{} {key}", self.placement);
        let uses = self.uses.entry(key.clone()).or_default();
        *uses += 1;
        self.all.push_mut(Statement {
            key: format!("{key} {uses}"),
            kind: Kind::Detail,
            placement: self.placement.clone(),
            topic: self.topic.clone(),
            question: question.into(),
            language: None,
            text: text.trim().into(),
            id: None,
        })
    }

    fn translations(&mut self, key: &str, question: &str, text: &[Localized]) {
        for Localized { locale, value } in text.iter().filter(|it| !it.value.trim().is_empty()) {
            self.add(&format!("{key} {}", locale.0), question, value).language =
                Some(locale.0.clone());
        }
    }

    fn sources(&mut self, question: &str, sources: &[Source]) {
        for Source { title, url, citation, .. } in sources {
            let parts = [Some(&**title), url.as_deref(), citation.as_deref()];
            let text = parts.into_iter().flatten().collect::<Vec<_>>().join(", ");
            self.add(&format!("source {text}"), question, &text);
        }
    }

    fn card(&mut self, card: &Card<'_>, category: &str) {
        let (words, element) = (card.words, card.entry.element);
        let title = words.without_blanks(&element.title);
        let placed = self.about(category).add(&format!("element {}", element.id.0), "", &title);
        (placed.kind, placed.id) = (Kind::Placement, Some(String::new()));
        (self.placement, self.topic) = (placed.key.clone(), title.clone());

        let definition = format!("{title}: {}", words.without_blanks(&element.description));
        let question =
            words.labels.text("definition").trim_end_matches([':', '：', '៖', ' ', '\u{a0}']);
        self.add("definition", question, &definition).kind = Kind::Definition;
        if let Some((context, choice)) = card.entry.context().zip(card.choice()) {
            let statement =
                self.add("context", words.string(&context.name), words.string(&choice.name));
            statement.id = Some(choice.id.0.clone());
        }
        for given in &card.placement.variables {
            let Some(declared) = card.entry.variables.get(&given.id) else { continue };
            let (key, question) =
                (format!("answer {}", given.id.0), words.string(&declared.variable.label));
            match &given.value {
                Answer::Text(text) => self.translations(&key, question, text),
                Answer::Options(chosen) => {
                    for option in chosen.iter().filter_map(|id| declared.option(id)) {
                        let key = format!("{key} {}", option.id.0);
                        self.add(&key, question, words.string(&option.name)).id =
                            Some(String::new());
                    }
                }
            }
        }
        for action in &card.placement.actions {
            let text = format!("{} {}", all_languages(&action.label), action.target.0);
            self.add("action", words.labels.text("contact"), &text);
        }
        self.sources(words.labels.text("sources"), &card.placement.sources);
    }
}
