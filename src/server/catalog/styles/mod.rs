//! The paging styles other than v2. Each only renames parameters and wraps the list engine's page.

pub mod after;
mod common;
pub mod offset;
pub mod pages;
