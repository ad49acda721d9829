//! Which of a list's matches are on a page, and how each style of paging names the pages around it.

use super::order::Order;
use crate::catalog::reader::Reader;
use crate::model::{Fault, Result, excerpt};
use crate::paging::{
    Binding, Boundary, Cursors, Direction, ListRequest, SeekFrom, Selection, Start, Window,
    public_server_offset,
};

/// One request's view of a list.
pub struct List<'a> {
    pub(super) reader: &'a Reader<'a>,
    pub(super) request: &'a ListRequest,
    pub(super) order: Order<'a>,
    pub(super) binding: Binding,
}

impl List<'_> {
    /// The positions of the elements on the page.
    pub(super) fn window(&self) -> Result<Window<u32>> {
        let Self { request, order, binding, .. } = self;
        let from_offset = |offset| {
            let from =
                if offset == 0 { SeekFrom::Start } else { SeekFrom::Inside(Direction::Forward) };
            Ok(Window::new(order.skip(offset, request.limit + 1)?, request.limit, from))
        };
        let boundary = match &request.start {
            Start::Offset(offset) => return from_offset(*offset),
            Start::Cursor(cursor) => match foreign_offset(cursor, &request.selection) {
                Some(offset) => return from_offset(offset),
                None => binding.decode(cursor)?,
            },
            Start::AfterId(id) => self.boundary_at(id, Direction::Forward)?,
        };
        let found = order.seek(&boundary, request.limit + 1)?;
        Ok(Window::new(found, request.limit, SeekFrom::Inside(boundary.direction)))
    }

    fn boundary_at(&self, id: &str, direction: Direction) -> Result<Boundary> {
        let position = self.reader.snapshot.position(self.reader.key(), id)?;
        let keys = position.map(|at| self.order.keys_of(at)).transpose()?.flatten();
        Ok(Boundary { direction, keys: keys.ok_or_else(|| no_match(id))? })
    }
}

pub trait Links: Sized {
    fn around(window: &Window<u32>, list: &List<'_>) -> Result<Self>;
}

impl Links for Cursors {
    fn around(window: &Window<u32>, list: &List<'_>) -> Result<Self> {
        window.cursors(&list.binding, |position| list.order.keys_of_match(*position))
    }
}

/// The ids that the pages around this one start after.
pub struct AfterIds {
    pub next: Option<String>,
    /// Empty if the page before is the first.
    pub prev: Option<String>,
}

impl Links for AfterIds {
    fn around(window: &Window<u32>, list: &List<'_>) -> Result<Self> {
        let List { reader, order, request, .. } = list;
        let last = window.rows.last().copied().filter(|_| window.has_after);
        let next = reader.ids(last.as_slice())?.pop();
        let Start::AfterId(id) = &request.start else { return Ok(Self { next, prev: None }) };
        let before = order.seek(&list.boundary_at(id, Direction::Backward)?, request.limit)?;
        let prev = reader.ids(before.get(request.limit - 1..).unwrap_or_default())?.pop();
        Ok(Self { next, prev: Some(prev.unwrap_or_default()) })
    }
}

/// For styles that count their pages themselves.
pub struct HasMore(pub bool);

impl Links for HasMore {
    fn around(window: &Window<u32>, _: &List<'_>) -> Result<Self> {
        Ok(Self(window.has_after))
    }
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
