//! One interface over the two sources of a list's order: a database index, and a `Listing` in
//! memory. Both work by sort key, so a cursor is the same whichever made it.

use super::listing::Listing;
use crate::catalog::store::Matches;
use crate::model::Result;
use crate::paging::{Boundary, Direction, Field, Key, SortKey, invalid_cursor};

pub struct Order<'a> {
    pub matches: Matches<'a>,
    /// Empty for a ranking, whose keys are the score and the position.
    pub sort: &'a [SortKey],
    /// `None` where an index gives the order.
    pub listing: Option<&'a Listing>,
    pub total: u64,
}

impl Order<'_> {
    /// The sort keys of an element, or `None` if it is not among the matches.
    pub fn keys_of(&self, position: u32) -> Result<Option<Vec<Key>>> {
        match self.listing {
            Some(listing) => {
                listing.place_of(position).map(|_| self.keys_of_match(position)).transpose()
            }
            None => self.matches.keys_of(self.sort, position),
        }
    }

    /// The same, for an element known to match.
    pub fn keys_of_match(&self, position: u32) -> Result<Vec<Key>> {
        let own = Key::Number(position.into());
        Ok(match self.sort {
            [] => {
                let score = self.listing.and_then(|it| it.scores.get(it.place_of(position)?));
                vec![Key::Number(score.copied().unwrap_or(0)), own]
            }
            [SortKey { field: Field::Position, .. }] => vec![own],
            sort => Matches { filters: &[], ..self.matches }
                .keys_of(sort, position)?
                .unwrap_or_default(),
        })
    }

    /// Up to `limit` positions, from an offset.
    pub fn skip(&self, offset: u64, limit: usize) -> Result<Vec<u32>> {
        let offset = offset.min(u32::MAX.into());
        match self.listing {
            Some(listing) => {
                Ok(listing.positions.iter().skip(offset as usize).take(limit).copied().collect())
            }
            None if self.is_whole_release() => {
                Ok((offset as u32..self.total as u32).take(limit).collect())
            }
            None => self.matches.skip(self.sort, offset, limit),
        }
    }

    /// Then its positions are all the numbers below the total.
    fn is_whole_release(&self) -> bool {
        self.matches.filters.is_empty() && self.sort == [SortKey::NATURAL]
    }

    /// Up to `limit` positions past a boundary, nearest first.
    pub fn seek(&self, boundary: &Boundary, limit: usize) -> Result<Vec<u32>> {
        let Some(listing) = self.listing else {
            return match (boundary.direction, &boundary.keys[..]) {
                (Direction::Forward, &[Key::Number(last @ 0..)]) if self.is_whole_release() => {
                    self.skip(last as u64 + 1, limit)
                }
                (_, keys) if keys.len() == self.sort.len() => {
                    self.matches.seek(self.sort, boundary, limit)
                }
                _ => Err(invalid_cursor()),
            };
        };
        // No two elements share the last key, and a cursor is bound to its list.
        let position = match boundary.keys.last() {
            Some(Key::Number(position)) => u32::try_from(*position).ok(),
            Some(Key::Text(id)) => {
                self.matches.snapshot.position(self.matches.scope.release, id)?
            }
            _ => None,
        };
        let place = position.and_then(|at| listing.place_of(at)).ok_or_else(invalid_cursor)?;
        Ok(listing.past(place, boundary.direction, limit))
    }
}
