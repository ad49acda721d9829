//! Whether a datachain is valid.

pub mod advice;
mod provenance;
pub mod rules;
pub mod snapshot;
pub mod verdict;
