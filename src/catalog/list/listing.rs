//! All the matches of a list, sorted and held in memory. It is used where no index gives the order,
//! and is cached, so each later page is a slice of it.

use std::collections::BTreeMap;

use crate::paging::Direction;
use crate::search::Hit;
use crate::util::byte_cache::Footprint;

/// By field, then by value: how many of all the matches have it.
pub type Facets = BTreeMap<&'static str, BTreeMap<String, u64>>;

#[derive(Default)]
pub struct Listing {
    pub total: usize,
    /// All, unless only the best were asked for.
    pub positions: Vec<u32>,
    /// Beside each position, where a search gives the order.
    pub scores: Vec<i64>,
    /// Places in the list, in the natural order of their elements. Empty if that is its order.
    places: Vec<u32>,
    pub facets: Facets,
    pub also_read_as: Vec<&'static str>,
}

impl Listing {
    pub fn of(mut positions: Vec<u32>) -> Self {
        positions.shrink_to_fit();
        let mut places = Vec::new();
        if !positions.is_sorted() {
            places.extend(0..positions.len() as u32);
            places.sort_by_cached_key(|&place| positions[place as usize]);
        }
        Self { total: positions.len(), positions, places, ..Self::default() }
    }

    pub fn ranked(mut hits: Vec<Hit>, most: usize) -> Self {
        let total = hits.len();
        if most < total {
            hits.select_nth_unstable_by_key(most, Hit::order);
            hits.truncate(most);
        }
        hits.sort_unstable_by_key(Hit::order);
        let (positions, scores) = hits.into_iter().map(|hit| (hit.position, hit.score)).unzip();
        Self { total, scores, ..Self::of(positions) }
    }

    /// `None` if the element is not in the list.
    pub fn place_of(&self, position: u32) -> Option<usize> {
        if self.places.is_empty() {
            return self.positions.binary_search(&position).ok();
        }
        let found = self.places.binary_search_by_key(&position, |&at| self.positions[at as usize]);
        found.ok().map(|at| self.places[at] as usize)
    }

    /// Up to `limit` positions past a place, nearest first.
    pub fn past(&self, place: usize, direction: Direction, limit: usize) -> Vec<u32> {
        match direction {
            Direction::Forward => self.positions[place + 1..].iter().take(limit).copied().collect(),
            Direction::Backward => {
                self.positions[..place].iter().rev().take(limit).copied().collect()
            }
        }
    }
}

impl Footprint for Listing {
    fn bytes(&self) -> usize {
        /// For the listing, and for each counted value: the structures and the allocator's share.
        const OVERHEAD: usize = 400;
        const OF_VALUE: usize = 80;
        let counted = self.facets.values().flat_map(BTreeMap::keys);
        OVERHEAD * (1 + self.facets.len())
            + counted.map(|value| OF_VALUE + value.len()).sum::<usize>()
            + size_of_val(&self.positions[..])
            + size_of_val(&self.scores[..])
            + size_of_val(&self.places[..])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_page_is_found_from_the_element_beside_it() {
        let listing = Listing::of(vec![7, 2, 9, 4]);
        assert_eq!([9, 3].map(|position| listing.place_of(position)), [Some(2), None]);
        assert_eq!(listing.past(2, Direction::Backward, 5), [2, 7]);
        assert_eq!(listing.past(1, Direction::Forward, 1), [9]);
    }
}
