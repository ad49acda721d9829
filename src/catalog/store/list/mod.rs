//! The SQL behind element lists: filters, sort keys and keyset seeks.

pub mod column;
pub mod functions;
pub mod keyset;
pub mod select;
