//! The answer to "Can people be identified?". It reassures only when the author has said so, and
//! nothing that she placed speaks against it.

use std::sync::LazyLock;

use foldhash::HashSet;
use serde::Deserialize;

use super::placed::Placed;
use super::types::{Datachain, PersonalData};

/// A context comes from a user's snapshot and can be of any length, so only its start is searched.
const MOST_VALUES: usize = 20;

#[derive(Deserialize)]
struct Lists {
    identifying: Vec<String>,
    recording: Vec<String>,
}

static LISTS: LazyLock<Lists> = LazyLock::new(|| {
    serde_saphyr::from_str(include_str!("identification.yaml")).expect("the tests read this file")
});

fn is_listed(list: &[String], id: &str) -> bool {
    let id = id.to_ascii_lowercase().replace('-', "_");
    list.iter().any(|pattern| match pattern.strip_prefix('*') {
        Some(part) => id.contains(part.trim_end_matches('*')),
        None => id == *pattern,
    })
}

impl PersonalData {
    /// What a context value of the real vocabularies, or of the sample, says.
    pub fn of_value(id: &str) -> Option<Self> {
        match id {
            "identifiable" | "identifying" => Some(Self::Identifiable),
            "pseudonymous" => Some(Self::Pseudonymous),
            "de_identified" | "masked" | "anonymous" => Some(Self::DeIdentified),
            _ => None,
        }
    }

    pub fn is_reassuring(self) -> bool {
        self < Self::NotStated
    }
}

impl Placed<'_> {
    /// What its context value says about personal data.
    pub fn says(self) -> Option<PersonalData> {
        PersonalData::of_value(&self.value()?.id)
    }

    fn could_say(self) -> bool {
        let values = self.entry.context().into_iter().flat_map(|context| &context.values);
        values.take(MOST_VALUES).any(|value| PersonalData::of_value(&value.id).is_some())
    }
}

pub struct Identification<'a> {
    pub answer: PersonalData,
    /// The first placement with the most revealing context value.
    pub most_revealing: Option<Placed<'a>>,
    /// A placement that is about identifiable people by its definition, with no value of its own.
    pub identifying: Option<Placed<'a>>,
    /// A camera, a microphone or a kind of data about which nothing is said.
    pub unexplained: Option<Placed<'a>>,
}

impl<'a> Identification<'a> {
    pub fn of(datachain: &Datachain, all: &[Placed<'a>]) -> Self {
        let (stated, silent): (Vec<Placed<'a>>, Vec<_>) =
            all.iter().partition(|it| it.says().is_some());
        let most_revealing = stated.iter().rev().copied().max_by_key(|it| it.says());
        let identifying = silent.iter().copied().find(|it| is_listed(&LISTS.identifying, it.id()));

        // In `dtpr` a camera has no context, and the input data says what it takes. But a value on
        // another sensor, which is in the camera's own category, says nothing about the camera.
        let described: HashSet<_> =
            stated.iter().map(|it| &*it.entry.element.category_id).collect();
        let is_unexplained = |it: &Placed<'_>| {
            let own = &*it.entry.element.category_id;
            it.could_say()
                || (is_listed(&LISTS.recording, it.id()) && described.iter().all(|it| *it == own))
        };
        let unexplained =
            silent.into_iter().find(is_unexplained).filter(|_| datachain.personal_data.is_none());

        let said = datachain.personal_data.max(most_revealing.and_then(Placed::says));
        let doubt = identifying.or(unexplained).map(|_| PersonalData::NotStated);
        let answer = said.max(doubt).unwrap_or(PersonalData::NotStated);
        Self { answer, most_revealing, identifying, unexplained }
    }
}
