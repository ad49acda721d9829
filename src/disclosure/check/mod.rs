//! Validation of a datachain, which is DTPR's word for a disclosure.

pub mod advice;
mod checklist;
mod contradictions;
#[cfg(test)]
pub mod fixture;
pub mod own_keys;
mod provenance;
pub mod rules;
pub mod snapshot;
pub mod verdict;
