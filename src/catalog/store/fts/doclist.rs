//! Decodes one term's postings from the leaf pages of an FTS5 index. The format is SQLite's. It is
//! described at the top of its `fts5_index.c`, and is fixed by every database ever written.
//!
//! A leaf has three parts:
//!
//! | part | content |
//! |---|---|
//! | header | Four bytes. The last two are the offset at which the footer starts. |
//! | body | Terms in order, each followed by its doclist. |
//! | footer | The offset of each term, as the distance from the one before. |
//!
//! A doclist has one entry for each row that holds the term: the rowid, twice the size in bytes of
//! the word offsets, and the word offsets. For example, the numbers `7, 8, 2, 1, 1, 5` say that row 7
//! has four bytes of offsets: word 0 of the title (2), a change to column 1 (1, 1), and word 3 of the
//! description (5). A doclist may go on in the next leaves, but no number is ever cut in two.
//!
//! Throughout this file, `None` means that the leaf is damaged.

use std::cmp::Ordering;

use crate::catalog::store::slot::position_of;
use crate::search::{Posting, TextField};

const HEADER_BYTES: usize = 4;
/// Among the word offsets, this number announces a column, and the column's number follows. The
/// description is column 1, so both numbers are read as the same sign.
const TO_DESCRIPTION: u64 = 1;
/// Added to each stored distance between words, as 0 and 1 have other meanings.
const FIRST_OFFSET: u64 = 2;

#[derive(PartialEq)]
pub enum Progress {
    Finished,
    /// The doclist reached the end of the leaf, so the next leaf may hold more of it.
    MayGoOn,
}

enum TermSearch<'leaf> {
    Absent,
    /// The term's doclist starts these bytes, which run to the end of the leaf's body.
    Found(&'leaf [u8]),
}

/// A decoder that keeps its place from one leaf to the next.
pub struct Doclist<'a> {
    /// `None` once the first leaf has been searched for it.
    term_to_find: Option<&'a [u8]>,
    /// The element and the field whose word offsets are being read.
    position: u32,
    field: TextField,
    offsets: Vec<u32>,
    /// How many bytes of this element's word offsets are still to come.
    unread_bytes: usize,
}

impl<'a> Doclist<'a> {
    pub fn of(term: &'a [u8]) -> Self {
        Self {
            term_to_find: Some(term),
            position: 0,
            field: TextField::Title,
            offsets: Vec::new(),
            unread_bytes: 0,
        }
    }

    /// Takes the leaf where the term would be, and then each next leaf until it is `Finished`.
    pub fn read(&mut self, leaf: &[u8], visit: &mut impl FnMut(Posting<'_>)) -> Option<Progress> {
        let &[_, _, high, low] = leaf.first_chunk::<HEADER_BYTES>()?;
        let footer_start = u16::from_be_bytes([high, low]);
        let (body, footer) = leaf.split_at_checked(footer_start.into())?;
        let mut term_offsets = term_offsets(footer);

        let rest_of_body = match self.term_to_find.take() {
            None => body.get(HEADER_BYTES..)?,
            Some(term) => match find_term(body, &mut term_offsets, term)? {
                TermSearch::Found(rest) => rest,
                TermSearch::Absent => return Some(Progress::Finished),
            },
        };
        // The doclist ends where the next term starts, or else with the body.
        let (start, next_term) = (body.len() - rest_of_body.len(), term_offsets.next());
        self.read_rows(body.get(start..next_term.unwrap_or(body.len()))?, visit)?;
        Some(if next_term.is_some() { Progress::Finished } else { Progress::MayGoOn })
    }

    fn read_rows(&mut self, mut rows: &[u8], visit: &mut impl FnMut(Posting<'_>)) -> Option<()> {
        // The first rowid of a leaf is stored whole, and each other as the distance from the last.
        let mut rowid = 0_u64;
        while !rows.is_empty() {
            let starts_a_row = self.unread_bytes == 0;
            if starts_a_row {
                rowid = rowid.wrapping_add(varint(&mut rows)?);
                (self.position, self.field) = (position_of(rowid as i64), TextField::Title);
                // The lowest bit marks a deleted row, and our indexes have none.
                self.unread_bytes = varint(&mut rows)? as usize / 2;
            }
            let in_this_leaf = rows.split_off(..self.unread_bytes.min(rows.len()))?;
            self.unread_bytes -= in_this_leaf.len();
            self.read_word_offsets(in_this_leaf, visit)?;
            if self.unread_bytes == 0 {
                self.end_field(visit);
            }
        }
        Some(())
    }

    #[inline]
    fn read_word_offsets(
        &mut self,
        mut bytes: &[u8],
        visit: &mut impl FnMut(Posting<'_>),
    ) -> Option<()> {
        while !bytes.is_empty() {
            match varint(&mut bytes)? {
                TO_DESCRIPTION => self.end_field(visit),
                number => {
                    let distance = number.checked_sub(FIRST_OFFSET)? as u32;
                    let previous = self.offsets.last().copied().unwrap_or(0);
                    self.offsets.push(previous.wrapping_add(distance));
                }
            }
        }
        Some(())
    }

    /// Reports the offsets read so far, if there are any. What follows in this row is its description.
    #[inline]
    fn end_field(&mut self, visit: &mut impl FnMut(Posting<'_>)) {
        if !self.offsets.is_empty() {
            visit(Posting { position: self.position, field: self.field, offsets: &self.offsets });
            self.offsets.clear();
        }
        self.field = TextField::Description;
    }
}

/// Where in the leaf each of its terms starts.
fn term_offsets(mut footer: &[u8]) -> impl Iterator<Item = usize> {
    let mut offset = 0_usize;
    std::iter::from_fn(move || {
        offset = offset.saturating_add(varint(&mut footer)? as usize);
        Some(offset)
    })
}

/// Terms are prefix-compressed: after `camera`, the term `campus` is stored as 3 (the bytes that it
/// shares), 3 (the bytes of its own) and `pus`. A leaf's first term has no count of shared bytes.
fn find_term<'leaf>(
    body: &'leaf [u8],
    term_offsets: impl Iterator<Item = usize>,
    wanted: &[u8],
) -> Option<TermSearch<'leaf>> {
    let mut term = Vec::new();
    for offset in term_offsets {
        let mut rest = body.get(offset..)?;
        if !term.is_empty() {
            let shared_bytes = varint(&mut rest)? as usize;
            term.truncate(shared_bytes);
        }
        let own_bytes = varint(&mut rest)? as usize;
        term.extend_from_slice(rest.split_off(..own_bytes)?);
        match term[..].cmp(wanted) {
            Ordering::Less => {}
            Ordering::Equal => return Some(TermSearch::Found(rest)),
            Ordering::Greater => break,
        }
    }
    Some(TermSearch::Absent)
}

/// Takes one number off the front: seven bits to a byte, the highest first, with the top bit set on
/// every byte but the last. No number here needs SQLite's ninth byte.
#[inline]
fn varint(bytes: &mut &[u8]) -> Option<u64> {
    let mut number = 0_u64;
    loop {
        let byte = *bytes.split_off_first()?;
        number = number << 7 | u64::from(byte & 0x7f);
        if byte < 0x80 {
            return Some(number);
        }
    }
}
