//! What ranking reads from an index.

use super::fields::TextField;
use crate::model::Outcome;

/// Where one term occurs in one field of one element.
pub struct Posting<'a> {
    pub position: u32,
    pub field: TextField,
    /// The term's places among the field's words, ascending.
    pub offsets: &'a [u32],
}

pub trait Postings {
    /// In natural order, and the title before the description.
    fn each(&self, term: &str, visit: impl FnMut(Posting<'_>)) -> Outcome<()>;
}
