//! Finds what may take the place of an element that a release lacks. `diff`, `validate` and
//! `upgrade` all ask here, so they agree.

use std::collections::hash_map::Entry;

use crate::catalog::reader::Reader;
use crate::catalog::release_list::Release;
use crate::catalog::store::Scope;
use crate::model::{Basis, Element, Fault, Result, Successors, Text, best_translation, nearest};
use crate::paging::LONGEST_SEARCH;
use crate::release::{Diff, MOST_RENAME_CANDIDATES, listed_successors, renames};
use crate::search::Hit;

const MOST_SEARCH_RESULTS: usize = 3;
const MOST_SEARCHED_WORDS: usize = 40;

impl Reader<'_> {
    /// What changes from this release to `new`.
    pub fn diff(&self, new: &Reader<'_>) -> Result<Diff> {
        let diff = self.stored().diff(&new.stored());
        let diff = diff.map_err(|error| error.downcast().unwrap_or_else(Fault::internal))?;
        let removed = diff.elements.removed.iter().take(MOST_RENAME_CANDIDATES);
        let successors =
            removed.map(|id| Ok((id.clone(), new.successors(id, self.version(), None)?)));
        let successors = successors.collect::<Result<_>>()?;
        Ok(diff.with_successors(successors))
    }

    /// `pin` is the release that the disclosure names. `in_snapshot` is the element as a resolved
    /// disclosure has it, which serves when no stored release does.
    ///
    /// The first of these that has an answer gives it: the list in `successors.yaml`, an added
    /// element that is nearly the same, a search for the old element's words, and ids that are
    /// spelt alike.
    pub(in crate::catalog) fn successors(
        &self,
        id: &str,
        pin: &str,
        in_snapshot: Option<&Element>,
    ) -> Result<Successors> {
        let pinned = self.first_with(id, self.session.release_list.named(pin))?;
        let from = pinned.map(|old| self.session.base_type(old.id())).transpose()?;
        let to = self.session.base_type(self.release.id())?;
        let listed = listed_successors(id, from.as_deref(), &to);
        if let Some(listed) = &listed
            && let Some(still_there) = self.still_there(listed)?
        {
            return Ok(still_there);
        }
        let mut found = self.unlisted_successors(id, pinned, in_snapshot)?;
        found.context = listed.and_then(|listed| listed.context);
        Ok(found)
    }

    /// A later release can lack a listed successor in its turn. `None` if it lacks them all.
    fn still_there(&self, listed: &Successors) -> Result<Option<Successors>> {
        let elements = self.elements::<Element>(listed.new.iter().map(String::as_str))?;
        let new: Vec<_> = elements.into_iter().map(|element| element.id.0).collect();
        Ok((new.is_empty() == listed.new.is_empty()).then(|| Successors { new, ..listed.clone() }))
    }

    fn unlisted_successors(
        &self,
        id: &str,
        pinned: Option<&Release>,
        in_snapshot: Option<&Element>,
    ) -> Result<Successors> {
        // A draft pins the new release already, so the other stored releases are asked too.
        let is_of_this_type =
            |it: &Release| it.id().datachain_type() == self.release.id().datachain_type();
        let mut stored: Vec<_> =
            self.session.release_list.releases.iter().map(|it| &**it).collect();
        stored.sort_by_key(|it| std::cmp::Reverse((is_of_this_type(it), it.id().date())));
        let mut old_element = in_snapshot.cloned();
        if let Some(old) = self.first_with(id, pinned.into_iter().chain(stored))? {
            let is_ancestor = pinned.is_some() || is_of_this_type(old);
            let old = Reader::new(self.session, old)?;
            if is_ancestor && let Some(new) = self.renamed(id, &old)? {
                return Ok(Successors::of(vec![new], Basis::Likeness));
            }
            old_element = old_element.or(old.elements([id])?.pop());
        }
        Ok(match old_element {
            Some(old) => Successors::of(self.search_for(&old)?, Basis::Search),
            None => {
                let alike = nearest(id, self.ids_near(id).iter().map(String::as_str));
                Successors::of(alike, Basis::Spelling)
            }
        })
    }

    fn first_with<'r>(
        &self,
        id: &str,
        releases: impl IntoIterator<Item = &'r Release>,
    ) -> Result<Option<&'r Release>> {
        for release in releases {
            if self.snapshot.position(release.row.key, id)?.is_some() {
                return Ok(Some(release));
            }
        }
        Ok(None)
    }

    /// The best matches of the old title come first, as a description has many words that say
    /// little. Those of the title and the description together fill up the list.
    fn search_for(&self, old: &Element) -> Result<Vec<String>> {
        let preferred = [self.head.fallback_locale()];
        let Some(title) = best_translation(&old.title, &preferred) else { return Ok(Vec::new()) };
        let scope = Scope { release: self.key(), locale: self.head.locale_for([&*title.locale]) };
        let words = |texts: &[&Text]| {
            let entries = texts.iter().filter_map(|text| best_translation(text, &preferred));
            let words = entries.flat_map(|entry| entry.value.split_whitespace());
            let joined = words.take(MOST_SEARCHED_WORDS).collect::<Vec<_>>().join(" ");
            joined.chars().take(LONGEST_SEARCH).collect::<String>()
        };
        self.require_current_index()?;
        let mut positions = Vec::new();
        for (text, most) in [
            (words(&[&old.title]), MOST_SEARCH_RESULTS - 1),
            (words(&[&old.title, &old.description]), MOST_SEARCH_RESULTS),
        ] {
            let (mut hits, _) = self.search(&text, scope)?;
            hits.retain(|hit| !positions.contains(&hit.position));
            hits.sort_unstable_by_key(Hit::order);
            let room = most - positions.len();
            positions.extend(hits.iter().take(room).map(|hit| hit.position));
        }
        self.ids(&positions)
    }

    fn renamed(&self, id: &str, old: &Reader<'_>) -> Result<Option<String>> {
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
