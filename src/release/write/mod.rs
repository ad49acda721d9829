//! Writes releases out.

pub mod csv_file;
pub mod export;
pub mod pack;
