//! Which of a list's matches are on a page, and how each style of paging names the pages around it.

use schemars::JsonSchema;
use serde::Serialize;

use super::order::Order;
use crate::catalog::reader::Reader;
use crate::model::{Fault, Result, excerpt, null_not_absent};
use crate::paging::{
    Binding, Boundary, Direction, ListRequest, Selection, Start, public_server_offset,
};

/// The rows of a page, and whether there are others around it.
pub struct Window<'a> {
    pub positions: Vec<u32>,
    has_before: bool,
    has_after: bool,
    reader: &'a Reader<'a>,
    request: &'a ListRequest,
    order: &'a Order<'a>,
    binding: &'a Binding,
}

impl<'a> Window<'a> {
    /// Asks for one row more than the page holds, to learn whether the list goes on.
    pub(in crate::catalog) fn find(
        reader: &'a Reader<'a>,
        request: &'a ListRequest,
        order: &'a Order<'a>,
        binding: &'a Binding,
    ) -> Result<Self> {
        let limit = request.limit;
        let forward = |mut positions: Vec<u32>, has_before| {
            let has_after = positions.len() > limit;
            positions.truncate(limit);
            Self { positions, has_before, has_after, reader, request, order, binding }
        };
        let from_offset = |offset| Ok(forward(order.skip(offset, limit + 1)?, offset > 0));
        let boundary = match &request.start {
            Start::Offset(offset) => return from_offset(*offset),
            Start::Cursor(cursor) => match foreign_offset(cursor, &request.selection) {
                Some(offset) => return from_offset(offset),
                None => binding.decode(cursor)?,
            },
            Start::AfterId(id) => boundary_at(reader, order, id, Direction::Forward)?,
        };
        let mut window = forward(order.seek(&boundary, limit + 1)?, true);
        if boundary.direction == Direction::Backward {
            window.positions.reverse();
            std::mem::swap(&mut window.has_before, &mut window.has_after);
        }
        Ok(window)
    }

    fn last_before_more(&self) -> Option<u32> {
        self.positions.last().copied().filter(|_| self.has_after)
    }
}

pub trait Links: Sized {
    fn around(window: &Window<'_>) -> Result<Self>;
}

#[derive(Serialize, JsonSchema)]
#[schemars(transform = null_not_absent)]
pub struct Cursors {
    /// Null on the last page.
    pub next_cursor: Option<String>,
    /// Null on the first page.
    pub prev_cursor: Option<String>,
}

impl Links for Cursors {
    fn around(window: &Window<'_>) -> Result<Self> {
        let cursor = |direction, position: Option<u32>| -> Result<Option<String>> {
            let keys = position.map(|at| window.order.keys_of_match(at)).transpose()?;
            Ok(keys.map(|keys| window.binding.encode(direction, &keys)))
        };
        let first = window.positions.first().copied().filter(|_| window.has_before);
        Ok(Self {
            next_cursor: cursor(Direction::Forward, window.last_before_more())?,
            prev_cursor: cursor(Direction::Backward, first)?,
        })
    }
}

/// The ids that the pages around this one start after.
pub struct AfterIds {
    pub next: Option<String>,
    /// Empty if the page before is the first.
    pub prev: Option<String>,
}

impl Links for AfterIds {
    fn around(window: &Window<'_>) -> Result<Self> {
        let Window { reader, order, request, .. } = *window;
        let next = reader.ids(window.last_before_more().as_slice())?.pop();
        let Start::AfterId(id) = &request.start else { return Ok(Self { next, prev: None }) };
        let before =
            order.seek(&boundary_at(reader, order, id, Direction::Backward)?, request.limit)?;
        let prev = reader.ids(before.get(request.limit - 1..).unwrap_or_default())?.pop();
        Ok(Self { next, prev: Some(prev.unwrap_or_default()) })
    }
}

/// For styles that count their pages themselves.
pub struct HasMore(pub bool);

impl Links for HasMore {
    fn around(window: &Window<'_>) -> Result<Self> {
        Ok(Self(window.has_after))
    }
}

fn boundary_at(
    reader: &Reader<'_>,
    order: &Order<'_>,
    id: &str,
    direction: Direction,
) -> Result<Boundary> {
    let position = reader.snapshot.position(reader.key(), id)?;
    let keys = position.map(|at| order.keys_of(at)).transpose()?.flatten();
    Ok(Boundary { direction, keys: keys.ok_or_else(|| no_match(id))? })
}

/// The public server's offsets mean the same here only in natural order.
fn foreign_offset(cursor: &str, selection: &Selection) -> Option<u64> {
    (selection.search.is_none() && selection.sort.is_empty())
        .then(|| public_server_offset(cursor))?
}

fn no_match(id: &str) -> Fault {
    Fault::bad_request(format!(
        "`after` must be the id of an element in this list, not `{}`.",
        excerpt(id)
    ))
    .hint("Use `meta.next` of a page with the same filters and search, or leave it out.")
    .at("after")
}
