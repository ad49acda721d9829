//! The request handlers, one file for each group of routes.

pub mod assets;
pub mod datachain_files;
pub mod datachains;
pub mod mcp;
mod publishing;
pub mod releases;
pub mod service;
pub mod suggest;
