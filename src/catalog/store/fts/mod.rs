//! The full-text index: building it with FTS5, and reading its postings.

pub mod doclist;
pub mod index;
pub mod postings;
