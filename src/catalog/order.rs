//! A list's matches in their order. Both kinds answer the same questions by sort key, so the list
//! engine pages a ranking and a sort alike.

use std::cmp::Reverse;

use crate::model::Outcome;
use crate::query::{Boundary, Direction, Field, Key, SortKey, invalid_cursor};
use crate::search::Hit;
use crate::store::Matches;

pub enum Order<'a> {
    /// By score, then position.
    Ranked(&'a [Hit]),
    Sorted(Matches<'a>, &'a [SortKey]),
}

impl Order<'_> {
    /// The sort keys of an element, or `None` if it is not among the matches.
    pub fn keys_of(&self, position: u32) -> Outcome<Option<Vec<Key>>> {
        match self {
            Self::Ranked(hits) => {
                let hit = hits.iter().find(|hit| hit.position == position);
                Ok(hit.map(|hit| vec![Key::Number(hit.score), Key::Number(position.into())]))
            }
            Self::Sorted(matches, sort) => matches.keys_of(sort, position),
        }
    }

    /// The same, for an element known to match.
    pub fn keys_of_match(&self, position: u32) -> Outcome<Vec<Key>> {
        match self {
            Self::Sorted(_, [SortKey { field: Field::Position, .. }]) => {
                Ok(vec![Key::Number(position.into())])
            }
            _ => Ok(self.keys_of(position)?.unwrap_or_default()),
        }
    }

    /// Up to `limit` positions, from an offset.
    pub fn skip(&self, offset: u64, limit: usize) -> Outcome<Vec<u32>> {
        let offset = offset.min(u32::MAX.into());
        match self {
            Self::Ranked(hits) => Ok(positions(hits.iter().skip(offset as usize), limit)),
            // Without filters, an offset in natural order is a position.
            Self::Sorted(Matches { filters: [], among: None, .. }, [SortKey::NATURAL]) => {
                let keys = vec![Key::Number(offset as i64 - 1)];
                self.seek(&Boundary { direction: Direction::Forward, keys }, limit)
            }
            Self::Sorted(matches, sort) => matches.skip(sort, offset, limit),
        }
    }

    /// Up to `limit` positions past a boundary, nearest first.
    pub fn seek(&self, boundary: &Boundary, limit: usize) -> Outcome<Vec<u32>> {
        match (self, &boundary.keys[..]) {
            (Self::Sorted(matches, sort), keys) if keys.len() == sort.len() => {
                matches.seek(sort, boundary, limit)
            }
            (Self::Ranked(hits), &[Key::Number(score), Key::Number(position)]) => {
                let bound = (Reverse(score), position);
                let keys = |hit: &Hit| (Reverse(hit.score), i64::from(hit.position));
                Ok(match boundary.direction {
                    Direction::Forward => positions(
                        hits[hits.partition_point(|hit| keys(hit) <= bound)..].iter(),
                        limit,
                    ),
                    Direction::Backward => positions(
                        hits[..hits.partition_point(|hit| keys(hit) < bound)].iter().rev(),
                        limit,
                    ),
                })
            }
            _ => Err(invalid_cursor()),
        }
    }
}

fn positions<'a>(hits: impl Iterator<Item = &'a Hit>, limit: usize) -> Vec<u32> {
    hits.take(limit).map(|hit| hit.position).collect()
}
