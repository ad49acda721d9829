//! The endpoints that take a disclosure in their body. They store nothing.

pub mod checks;
pub mod files;
pub mod ids;
mod posted;
pub mod publishing;
