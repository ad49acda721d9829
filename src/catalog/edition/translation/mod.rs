//! Translation files: reading and writing them, filling them in, and applying them.

pub mod apply;
pub mod csv_format;
mod damage;
pub mod entry;
pub mod file;
pub mod merge;
pub mod po_format;
pub mod tally;
