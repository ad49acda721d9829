//! The rows of one page, and the cursors that lead to the pages around it.

use schemars::JsonSchema;
use serde::Serialize;

use super::cursor::{Binding, Direction, Key};
use crate::model::{Result, null_not_absent};

/// A page of disclosures or drafts ends early once it is this large.
const LARGEST_PAGE: usize = 4 << 20;

#[derive(Serialize, JsonSchema)]
#[schemars(transform = null_not_absent)]
pub struct Cursors {
    /// Null on the last page.
    pub next_cursor: Option<String>,
    /// Null on the first page.
    pub prev_cursor: Option<String>,
}

pub struct Window<Row> {
    /// In the list's order.
    pub rows: Vec<Row>,
    pub has_before: bool,
    pub has_after: bool,
}

/// Where a seek began.
#[derive(Clone, Copy, PartialEq)]
pub enum SeekFrom {
    Start,
    /// From a row or an offset inside the list, in this direction.
    Inside(Direction),
}

impl<Row> Window<Row> {
    /// `found` is in the order of the seek, which asked for one row more than `limit` to learn whether the list goes on.
    pub fn new(mut found: Vec<Row>, limit: usize, from: SeekFrom) -> Self {
        let goes_on = found.len() > limit;
        found.truncate(limit);
        Self::of(found, goes_on, from)
    }

    /// The same for rows that can be large. `load` gives what belongs to a row, and its size in bytes.
    pub fn loaded<Found>(
        found: Vec<Found>,
        limit: usize,
        from: SeekFrom,
        load: impl Fn(Found) -> Result<(Row, usize)>,
    ) -> Result<Self> {
        let (mut found, mut rows, mut bytes) = (found.into_iter(), Vec::new(), 0);
        while rows.len() < limit
            && bytes <= LARGEST_PAGE
            && let Some(next) = found.next()
        {
            let (row, size) = load(next)?;
            rows.push(row);
            bytes += size;
        }
        Ok(Self::of(rows, found.len() > 0, from))
    }

    fn of(mut rows: Vec<Row>, goes_on: bool, from: SeekFrom) -> Self {
        if from == SeekFrom::Inside(Direction::Backward) {
            rows.reverse();
            return Self { rows, has_before: goes_on, has_after: true };
        }
        Self { rows, has_before: from != SeekFrom::Start, has_after: goes_on }
    }

    pub fn cursors(
        &self,
        binding: &Binding,
        keys_of: impl Fn(&Row) -> Result<Vec<Key>>,
    ) -> Result<Cursors> {
        let cursor = |direction, row: Option<&Row>| {
            row.map(|row| keys_of(row).map(|keys| binding.encode(direction, &keys))).transpose()
        };
        Ok(Cursors {
            next_cursor: cursor(Direction::Forward, self.rows.last().filter(|_| self.has_after))?,
            prev_cursor: cursor(
                Direction::Backward,
                self.rows.first().filter(|_| self.has_before),
            )?,
        })
    }
}
