//! The columns that the CSV download has for facts: one for each fact in each of its languages. Their
//! headers are targets of an import, so the file can be edited and imported again.

use std::collections::HashMap;

use serde::Deserialize;

use super::sheets::facts::{FactName, FactTarget};
use crate::disclosure::Fact;
use crate::formats::sheet::folded;

/// A sheet may have 500 columns.
const MOST_COLUMNS: usize = 300;
const LONGEST_HEADER: usize = 500;

#[derive(Default)]
pub struct FactColumns {
    targets: Vec<FactTarget>,
    /// By folded header, as an import tells columns apart.
    places: HashMap<String, usize>,
    /// Whether a last column holds the facts that have none of their own.
    has_others: bool,
}

/// Those that the page of a published revision shows.
pub fn facts_in(datachain: &str) -> Vec<Fact> {
    #[derive(Default, Deserialize)]
    struct OnlyFacts {
        facts: Vec<Fact>,
    }
    let parsed = datachain.contains(r#""facts""#).then(|| serde_json::from_str(datachain).ok());
    let OnlyFacts { mut facts } = parsed.flatten().unwrap_or_default();
    facts.retain(|fact| fact.has_name() && fact.has_value());
    facts
}

/// Each text with the header that its column would have. All languages go by the first label.
fn texts(facts: &[Fact]) -> impl Iterator<Item = (FactTarget, &str)> {
    facts.iter().flat_map(|fact| {
        let label = fact.first_label().map(|label| FactName::Label(label.value.clone()));
        let name = label.or(fact.id.map(FactName::Ours)).unwrap_or(FactName::Header);
        let texts = fact.value.iter().filter(|entry| !entry.value.trim().is_empty());
        texts.map(move |it| {
            (FactTarget { name: name.clone(), locale: it.locale.0.clone() }, &*it.value)
        })
    })
}

impl FactColumns {
    pub fn add(&mut self, target: FactTarget) {
        let header = target.name();
        let reads_back =
            header.len() <= LONGEST_HEADER && FactTarget::parse(&header).as_ref() == Some(&target);
        if reads_back
            && self.targets.len() < MOST_COLUMNS
            && !self.places.contains_key(&folded(&header))
        {
            self.places.insert(folded(&header), self.targets.len());
            self.targets.push(target);
        }
    }

    pub fn make_room_for(&mut self, facts: &[Fact]) {
        texts(facts).for_each(|(target, _)| self.add(target));
        self.has_others |= !self.sorted(facts).1.is_empty();
    }

    pub fn headers(&self) -> impl Iterator<Item = String> {
        self.targets
            .iter()
            .map(FactTarget::name)
            .chain(self.has_others.then(|| "other_facts".into()))
    }

    pub fn cells(&self, facts: &[Fact]) -> impl Iterator<Item = String> {
        let (cells, others) = self.sorted(facts);
        cells.into_iter().chain(self.has_others.then(|| others.join("\n")))
    }

    /// The text for each column, and those that found none free.
    fn sorted(&self, facts: &[Fact]) -> (Vec<String>, Vec<String>) {
        let (mut cells, mut others) = (vec![String::new(); self.targets.len()], Vec::new());
        for (target, text) in texts(facts) {
            let place = self.places.get(&folded(&target.name()));
            match place.filter(|at| self.targets[**at] == target && cells[**at].is_empty()) {
                Some(at) => cells[*at] = text.into(),
                None => others.push(format!("{}: {text}", target.name())),
            }
        }
        (cells, others)
    }
}
