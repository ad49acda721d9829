//! What may stand for an element that a release lacks. `diff`, `validate` and `upgrade` agree on it.

use std::collections::hash_map::Entry;

use super::reader::Reader;
use crate::model::{Element, Outcome, VersionId, nearest};
use crate::release::{MOST_RENAME_CANDIDATES, renames};

pub(super) enum Successors {
    /// Another release has the element, and the diff from it takes it to be renamed so, or removed.
    Renamed(Option<String>),
    /// No release has it, so it may be one of these, misspelt.
    Alike(Vec<String>),
}

impl Successors {
    pub fn ids(self) -> Vec<String> {
        match self {
            Self::Renamed(id) => id.into_iter().collect(),
            Self::Alike(ids) => ids,
        }
    }
}

impl Reader<'_> {
    /// A draft pins the new release already, so the other releases of its type are asked too.
    pub(super) fn successors(&self, id: &str, pin: &str) -> Outcome<Successors> {
        let shelf = &self.session.shelf;
        let pinned = VersionId::parse(pin).and_then(|pin| shelf.get(&pin));
        let mut same_type: Vec<_> = shelf
            .releases
            .iter()
            .filter(|it| it.id().datachain_type() == self.release.id().datachain_type())
            .collect();
        same_type.sort_by(|a, b| b.id().date().cmp(a.id().date()));
        for old in pinned.into_iter().chain(same_type) {
            if self.snapshot.position(old.row.key, id)?.is_some() {
                return Ok(Successors::Renamed(
                    self.renamed(id, &Reader::new(self.session, old)?)?,
                ));
            }
        }
        Ok(Successors::Alike(nearest(id, self.ids_near(id).iter().map(String::as_str))))
    }

    fn renamed(&self, id: &str, old: &Reader<'_>) -> Outcome<Option<String>> {
        let only_in = |one: &Reader<'_>, other: &Reader<'_>| {
            let ids = self.snapshot.ids_only_in(one.key(), other.key(), MOST_RENAME_CANDIDATES)?;
            one.elements::<Element>(ids.iter().map(String::as_str))
        };
        let mut known = self.session.renames.borrow_mut();
        let renames = match known.entry((old.key(), self.key())) {
            Entry::Occupied(found) => found.into_mut(),
            Entry::Vacant(place) => {
                let pairs = renames(
                    &only_in(old, self)?,
                    &only_in(self, old)?,
                    self.head.fallback_locale(),
                );
                place.insert(pairs.into_iter().map(|pair| (pair.old, pair.new)).collect())
            }
        };
        Ok(renames.get(id).cloned())
    }
}
