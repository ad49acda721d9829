//! The interface through which ranking reads postings, which say where in which elements a term
//! occurs.

use crate::model::Result;
use crate::search::text::fields::TextField;

/// Where one term occurs in one field of one element.
pub struct Posting<'a> {
    pub position: u32,
    pub field: TextField,
    /// The term's places among the field's words, ascending.
    pub offsets: &'a [u32],
}

pub trait Postings {
    /// In natural order, and the title before the description.
    fn each(&self, term: &str, visit: impl FnMut(Posting<'_>)) -> Result<()>;
}
