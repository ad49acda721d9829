//! Decodes one term's postings from the leaves of an FTS5 index. The format is SQLite's, is
//! described at the top of its `fts5_index.c`, and is fixed by every database ever written.
//!
//! A leaf is a header, terms that are each followed by a doclist, and a footer with the terms'
//! offsets. A doclist is rows: a rowid, a size, and that many bytes of word offsets. It may go on
//! in the next leaves, but no number is ever cut in two.

use std::cmp::Ordering;

use super::slot::position_of;
use crate::search::{Posting, TextField};

const HEADER_BYTES: usize = 4;
/// Among the offsets, this starts a column, and the column's number follows. Ours is 1 too.
const TO_DESCRIPTION: u64 = 1;
const FIRST_OFFSET: u64 = 2;

pub struct Doclist<'a> {
    /// Until it is found.
    sought: Option<&'a [u8]>,
    position: u32,
    field: TextField,
    /// Those of this field so far.
    offsets: Vec<u32>,
    /// What is left of this row's offsets.
    unread_bytes: usize,
}

impl<'a> Doclist<'a> {
    pub fn of(term: &'a [u8]) -> Self {
        let (sought, field) = (Some(term), TextField::Title);
        Self { sought, position: 0, field, offsets: Vec::new(), unread_bytes: 0 }
    }

    /// Takes the leaf where the term would be, and then each next one for as long as this says
    /// that the doclist may go on. `None` means that the leaf is damaged.
    pub fn read(&mut self, leaf: &[u8], visit: &mut impl FnMut(Posting<'_>)) -> Option<bool> {
        let &[_, _, high, low] = leaf.first_chunk::<HEADER_BYTES>()?;
        let (body, mut footer) = leaf.split_at_checked(u16::from_be_bytes([high, low]).into())?;
        let mut term_at = 0_usize;
        let mut term_offsets = std::iter::from_fn(|| {
            term_at = term_at.saturating_add(varint(&mut footer)? as usize);
            Some(term_at)
        });
        let rest = match self.sought.take() {
            None => body.get(HEADER_BYTES..)?,
            Some(term) => match after_term(body, &mut term_offsets, term)? {
                Some(rest) => rest,
                None => return Some(false),
            },
        };
        let next_term = term_offsets.next();
        let beyond = body.len().checked_sub(next_term.unwrap_or(body.len()))?;
        self.read_rows(&rest[..rest.len().checked_sub(beyond)?], visit)?;
        Some(next_term.is_none())
    }

    fn read_rows(&mut self, mut rows: &[u8], visit: &mut impl FnMut(Posting<'_>)) -> Option<()> {
        // The first rowid of a leaf is whole, and the others are differences.
        let mut rowid = 0_u64;
        while !rows.is_empty() {
            if self.unread_bytes == 0 {
                rowid = rowid.wrapping_add(varint(&mut rows)?);
                (self.position, self.field) = (position_of(rowid as i64), TextField::Title);
                self.unread_bytes = varint(&mut rows)? as usize / 2;
            }
            let mut offsets = rows.split_off(..self.unread_bytes.min(rows.len()))?;
            self.unread_bytes -= offsets.len();
            while !offsets.is_empty() {
                match varint(&mut offsets)? {
                    TO_DESCRIPTION => self.end_field(visit),
                    number => {
                        let step = number.checked_sub(FIRST_OFFSET)? as u32;
                        self.offsets.push(step.wrapping_add(*self.offsets.last().unwrap_or(&0)));
                    }
                }
            }
            if self.unread_bytes == 0 {
                self.end_field(visit);
            }
        }
        Some(())
    }

    #[inline]
    fn end_field(&mut self, visit: &mut impl FnMut(Posting<'_>)) {
        if !self.offsets.is_empty() {
            visit(Posting { position: self.position, field: self.field, offsets: &self.offsets });
            self.offsets.clear();
        }
        self.field = TextField::Description;
    }
}

/// What follows the term in the leaf, if it is there. A term is written as how much it shares
/// with the one before, except for the leaf's first, and then its own ending.
fn after_term<'b>(
    body: &'b [u8],
    term_offsets: impl Iterator<Item = usize>,
    sought: &[u8],
) -> Option<Option<&'b [u8]>> {
    let mut term = Vec::new();
    for offset in term_offsets {
        let mut rest = body.get(offset..)?;
        if !term.is_empty() {
            term.truncate(varint(&mut rest)? as usize);
        }
        let ending_bytes = varint(&mut rest)? as usize;
        term.extend_from_slice(rest.split_off(..ending_bytes)?);
        match term[..].cmp(sought) {
            Ordering::Less => {}
            Ordering::Equal => return Some(Some(rest)),
            Ordering::Greater => break,
        }
    }
    Some(None)
}

/// Seven bits to a byte, the highest first. No number here needs SQLite's ninth byte.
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
