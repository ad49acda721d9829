//! Compares and merges versions of a disclosure, field by field. The versions need not be valid.
//!
//! A *field* is the smallest thing that a person changes: one text in one language, one answer under
//! one element, one place. `align` decides which items of two lists are the same item, `walk` visits
//! each field in which three versions differ, and `describe` puts a field in words.
//!
//! Two people's edits of a draft, a second import of a sheet, and a reviewer's list of differences
//! are all that one walk, with different choices at each field.

mod align;
pub mod describe;
pub mod field;
#[cfg(test)]
mod tests;
pub mod walk;
