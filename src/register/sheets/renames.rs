//! Notices that a new row without an id may be a row that has gone, under another name. A person decides.

use std::collections::{HashMap, HashSet};

use super::matching::Target;
use super::said::Said;
use crate::search::folded_words;

/// Each new row is compared with each gone one. Beyond this many pairs it is another sheet, and not a few renames.
const MOST_COMPARED: usize = 250_000;

struct Traits {
    title: HashSet<String>,
    organization: String,
    description: String,
    places: String,
}

impl Traits {
    fn of(said: &Said) -> Self {
        Self {
            title: said.texts("title").flat_map(|(_, title)| folded_words(title)).collect(),
            organization: said.names(&Target::Organization).join("\n").to_lowercase(),
            description: said.description(),
            places: said.places_key(),
        }
    }

    /// From 1 up, the two are worth a question.
    fn likeness(&self, other: &Self) -> f64 {
        let shared_words = self.title.intersection(&other.title).count() as f64;
        let title = 2.0 * shared_words / (self.title.len() + other.title.len()).max(1) as f64;
        let same = |one: &str, other: &str, weight: f64| {
            if !one.is_empty() && one == other { weight } else { 0.0 }
        };
        1.6 * title
            + same(&self.organization, &other.organization, 0.4)
            + same(&self.description, &other.description, 1.0)
            + same(&self.places, &other.places, 0.7)
    }
}

/// By a new row's number, that of the gone one which it is most like. Each is paired at most once.
pub fn likely_renames(new: &[(usize, &Said)], gone: &[(usize, &Said)]) -> HashMap<usize, usize> {
    if gone.is_empty() || new.len() * gone.len() > MOST_COMPARED {
        return HashMap::new();
    }
    let gone: Vec<_> = gone.iter().map(|(at, said)| (*at, Traits::of(said))).collect();
    let mut pairs = Vec::new();
    for (new, traits) in new.iter().map(|(at, said)| (*at, Traits::of(said))) {
        let scored = gone.iter().map(|(old, old_traits)| (traits.likeness(old_traits), new, *old));
        pairs.extend(scored.filter(|(likeness, ..)| *likeness >= 1.0));
    }
    pairs.sort_by(|one, other| other.0.total_cmp(&one.0));
    let (mut renames, mut taken) = (HashMap::new(), HashSet::new());
    for (_, new, old) in pairs {
        if !renames.contains_key(&new) && taken.insert(old) {
            renames.insert(new, old);
        }
    }
    renames
}
