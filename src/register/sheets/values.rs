//! Turns the cells of `status`, `personal_data` and the categories into our ids.

use std::collections::HashMap;

use super::columns::Columns;
use super::matching::{Target, ValueMatch, target};
use crate::catalog::Choices;
use crate::disclosure::{Labels, PersonalData, SystemStatus, answer_label, short_status_label};
use crate::formats::sheet::folded;
use crate::model::{Fault, Result, did_you_mean, excerpt};

/// The most commas that one of our titles is looked for across.
const MOST_JOINED: usize = 4;

pub enum Meaning<'a> {
    Ours(&'a str),
    /// The editor has matched it. An empty id leaves the question open.
    Matched(&'a str),
    Unknown,
}

/// For one release. The names are folded.
pub struct Values {
    /// `None` for a title that two elements share.
    ours: HashMap<(Target, String), Option<String>>,
    matched: HashMap<(Target, String), String>,
}

impl Values {
    /// `matches` overrule `remembered`, of which those that no longer apply are passed over.
    pub fn new(
        choices: &Choices,
        columns: &Columns<'_>,
        matches: &[ValueMatch],
        remembered: &[ValueMatch],
    ) -> Result<Self> {
        let mut ours = HashMap::new();
        let mut add_name = |target: Target, name: &str, id: &str| {
            let known = ours.entry((target, key(name))).or_insert(Some(id.to_owned()));
            known.take_if(|other| other.as_str() != id);
        };
        for labels in
            columns.titles().map(|(tag, _)| tag).chain(["en"]).map(|tag| Labels::of(&[tag], None))
        {
            for status in SystemStatus::ALL {
                add_name(Target::Status, labels.text(short_status_label(status)), status.name());
            }
            // To another question than ours, "Yes" and "No" can mean something else.
            for answer in
                [PersonalData::DeIdentified, PersonalData::Pseudonymous, PersonalData::NotStated]
            {
                add_name(Target::PersonalData, labels.text(answer_label(answer)), answer.name());
            }
        }
        let mut ids: Vec<(Target, &str)> =
            SystemStatus::ALL.map(|status| (Target::Status, status.name())).into();
        ids.extend(PersonalData::ALL.map(|answer| (Target::PersonalData, answer.name())));
        for (category, elements) in &choices.categories {
            let target = Target::Category(category.id.0.clone());
            for element in elements {
                for title in &element.title {
                    add_name(target.clone(), &title.value, &element.id);
                }
                ids.push((target.clone(), &element.id));
            }
        }
        ours.extend(ids.iter().map(|(target, id)| ((target.clone(), key(id)), Some((*id).into()))));

        let categories: Vec<_> = choices.category_ids.iter().map(String::as_str).collect();
        let check = |given: &ValueMatch| {
            let (target, id) = (target(&given.target, &categories)?, given.id.trim());
            let known = || ids.iter().filter(|(of, _)| *of == target).map(|(_, id)| *id);
            if columns.find(&target).is_none() || known().next().is_none() {
                return Err(Fault::bad_request(format!(
                    "A value is matched for `{}`, but no column with values is.",
                    target.name()
                ))
                .hint("Values are for the columns of status, personal_data and the categories."));
            } else if !id.is_empty() && known().all(|other| other != id) {
                return Err(Fault::bad_request(format!(
                    "`{}` is not an id of `{}`.",
                    excerpt(id),
                    target.name()
                ))
                .hint(format!(
                    "{}Use one of: {}.",
                    did_you_mean(id, known()),
                    known().take(60).collect::<Vec<_>>().join(", ")
                )));
            }
            Ok(((target, key(&given.cell)), id.to_owned()))
        };
        let remembered = remembered.iter().map(check).filter(Result::is_ok);
        Ok(Self {
            matched: remembered.chain(matches.iter().map(check)).collect::<Result<_>>()?,
            ours,
        })
    }

    pub fn meaning(&self, target: &Target, cell: &str) -> Meaning<'_> {
        let name = (target.clone(), key(cell));
        match (self.matched.get(&name), self.ours.get(&name)) {
            (Some(id), _) => Meaning::Matched(id),
            (_, Some(Some(id))) => Meaning::Ours(id),
            _ => Meaning::Unknown,
        }
    }

    /// The items of a list. A title can have a comma or a slash in it, so the longest that is known counts.
    pub fn items<'c>(&self, target: &Target, cell: &'c str) -> Vec<&'c str> {
        let is_known = |text: &str| !matches!(self.meaning(target, text), Meaning::Unknown);
        if is_known(cell) {
            return vec![cell];
        }
        let mut items = Vec::new();
        for part in cell
            .split(['\n', ';', '|', '•', '；', '、'])
            .map(|it| it.trim_start_matches(['-', '*', ' ']))
        {
            let (mut rest, start) = (part, items.len());
            while !rest.trim().is_empty() {
                let commas = rest.match_indices([',', '，', '/']).map(|(at, _)| at);
                let ends: Vec<_> = commas.chain([rest.len()]).take(MOST_JOINED + 1).collect();
                // A slash in what is unknown, as in "N/A", is part of the word.
                let unknown = || rest.find([',', '，']).unwrap_or(rest.len());
                let (item, after) = rest.split_at(
                    ends.into_iter().rfind(|end| is_known(&rest[..*end])).unwrap_or_else(unknown),
                );
                items.extend(Some(item.trim()).filter(|it| !it.is_empty()));
                rest = after.get(after.ceil_char_boundary(1)..).unwrap_or_default();
            }
            // In "Not for: marketing, enforcement", the last word is no item of a list.
            if items[start..].iter().any(|it| !is_known(it) && is_prose(it)) {
                items.truncate(start);
                items.push(part.trim());
            }
        }
        items
    }
}

/// Whether a text is part of a sentence, which may qualify or deny what follows it.
fn is_prose(text: &str) -> bool {
    const DENIALS: &str = "no not never except without non pas jamais sauf sans niet geen nooit nicht kein keine ohne nunca sin excepto não sem";
    let words: Vec<_> = text.split_whitespace().map(str::to_lowercase).collect();
    text.contains([':', '(', ')'])
        || words.len() > 4
        || DENIALS.split(' ').any(|it| words.iter().any(|word| word == it))
}

/// `In use`, `in_use` and `in-use` are one word.
pub fn key(text: &str) -> String {
    folded(&text.replace(['_', '-'], " "))
}
