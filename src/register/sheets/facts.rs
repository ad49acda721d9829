//! The columns that become facts, and which of them are one fact in several languages.

use std::collections::{BTreeMap, HashMap};

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::disclosure::FactId;
use crate::formats::sheet::{folded, one_line};
use crate::model::{is_language_tag, language_of, spelt_as_usual};

/// Written `fact.ID.LOCALE`, `fact.LOCALE` or `fact.LOCALE:LABEL`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct FactTarget {
    pub name: FactName,
    pub locale: String,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum FactName {
    Ours(FactId),
    Label(String),
    /// The column's header is its label.
    Header,
}

impl FactTarget {
    pub fn parse(target: &str) -> Option<Self> {
        let (path, label) = target.split_once(':').unwrap_or((target, ""));
        let (path, label) = (path.trim().to_lowercase(), one_line(label));
        let rest = path.strip_prefix("fact.")?;
        let (name, tag) = match rest.split_once('.') {
            Some((id, tag)) => {
                (FactName::Ours(FactId::named(id).filter(|_| label.is_empty())?), tag)
            }
            // `fact.method` lacks its language, although it has the form of a language tag.
            None if FactId::named(rest).is_some() => return None,
            None if label.is_empty() => (FactName::Header, rest),
            None => (FactName::Label(label), rest),
        };
        Some(Self { name, locale: Some(spelt_as_usual(tag)).filter(|it| is_language_tag(it))? })
    }

    pub fn name(&self) -> String {
        match &self.name {
            FactName::Ours(id) => format!("fact.{}.{}", id.name(), self.locale),
            FactName::Label(label) => format!("fact.{}:{label}", self.locale),
            FactName::Header => format!("fact.{}", self.locale),
        }
    }

    /// With its label spelt out, so that no other column has the same target.
    pub fn for_column(&self, header: &str) -> Self {
        match self.name {
            FactName::Header => {
                Self { name: FactName::Label(header.into()), locale: self.locale.clone() }
            }
            _ => self.clone(),
        }
    }
}

/// The header without a mark of its language, so that `results_en` and `Results (FR)` have one stem.
fn stem(header: &str, locale: &str) -> String {
    let (header, language, tag) = (folded(header), language_of(locale), locale.to_lowercase());
    let header = if tag.contains('-') { header.replace(&tag, "") } else { header };
    let words = header.split(|c: char| !c.is_alphanumeric());
    words.filter(|word| !word.is_empty() && **word != *language).collect::<Vec<_>>().join(" ")
}

/// Which of the columns with a label of their own are translations of each other.
#[derive(Default)]
pub struct Translations {
    /// By column, a name that it shares with its translations alone.
    pub groups: HashMap<usize, String>,
    /// The columns that are taken for one fact only because of their order.
    pub by_order: Vec<Vec<usize>>,
}

impl Translations {
    /// `columns` have their target, their place and their header. Those whose headers differ only in a mark
    /// of the language are one fact. If each language has equally many others, those are paired in order.
    pub fn of(columns: &[(&FactTarget, usize, &str)]) -> Self {
        let mut by_stem = HashMap::<_, Vec<(&str, usize)>>::new();
        let mut groups = HashMap::new();
        for (target, column, header) in columns {
            // In our own export the header is the target, and translations share their label.
            let mut group = match FactTarget::parse(header) {
                Some(FactTarget { name: FactName::Label(label), .. }) => label,
                _ => stem(header, &target.locale),
            };
            let is_taken = |all: &Vec<(&str, usize)>| all.iter().any(|it| it.0 == target.locale);
            if by_stem.get(&group).is_some_and(is_taken) {
                group = target.for_column(header).name();
            }
            by_stem.entry(group.clone()).or_default().push((&target.locale, *column));
            groups.insert(*column, group);
        }
        let mut alone = BTreeMap::<_, Vec<usize>>::new();
        for (target, column, header) in columns {
            if by_stem[&groups[column]].len() == 1 && FactTarget::parse(header).is_none() {
                alone.entry(&target.locale).or_default().push(*column);
            }
        }
        let count = alone.values().next().map_or(0, Vec::len);
        let is_even = alone.len() > 1 && alone.values().all(|all| all.len() == count);
        let by_order: Vec<Vec<_>> = (0..count)
            .filter(|_| is_even)
            .map(|at| alone.values().map(|all| all[at]).collect())
            .collect();
        for same in &by_order {
            let group = groups[&same[0]].clone();
            groups.extend(same.iter().map(|column| (*column, group.clone())));
        }
        Self { groups, by_order }
    }
}

/// What a row has in one column of facts.
#[derive(Serialize, Deserialize)]
pub struct FactCell {
    /// With its label spelt out.
    pub target: String,
    /// As `Translations` has it. Empty for one of our ids.
    pub group: String,
    pub text: String,
}

/// As a draft has them.
pub fn facts(cells: Vec<FactCell>) -> Vec<Value> {
    let (mut all, mut places) =
        (Vec::<(Option<FactId>, Vec<Value>, Vec<Value>)>::new(), HashMap::new());
    for FactCell { target, group, text } in cells {
        let Some(FactTarget { name, locale }) = FactTarget::parse(&target) else { continue };
        let id = if let FactName::Ours(id) = name { Some(id) } else { None };
        let at = *places.entry((id, group)).or_insert(all.len());
        all.extend((at == all.len()).then(|| (id, Vec::new(), Vec::new())));
        let (_, labels, values) = &mut all[at];
        if let FactName::Label(label) = name
            && labels.iter().all(|known| known["value"] != label && known["locale"] != locale)
        {
            labels.push(json!({"locale": locale, "value": label}));
        }
        // A column that has got another header is the later of two, and has the newer text.
        if !text.is_empty() {
            values.retain(|known| known["locale"] != locale);
            values.push(json!({"locale": locale, "value": text}));
        }
    }
    let fact = |(id, label, value)| match id {
        Some(id) => json!({"id": id, "value": value}),
        None => json!({"label": label, "value": value}),
    };
    all.into_iter().filter(|(_, _, values)| !values.is_empty()).map(fact).collect()
}
