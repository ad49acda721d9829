//! What each group of routes answers.

pub mod assets;
pub mod datachain_files;
pub mod datachains;
pub mod mcp;
pub mod releases;
pub mod service;
