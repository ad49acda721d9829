//! The endpoints that `serve --register` adds.

pub mod access;
mod conditional;
mod downloads;
pub mod editing;
pub mod entries;
pub mod error_pages;
pub mod pages;
pub mod public_api;
pub mod sheets;
pub mod staff;
mod verdicts;
pub mod workers;
