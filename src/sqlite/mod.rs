//! What the catalog's file and the register's file share.

pub mod connection;
pub mod errors;
pub mod file_state;
pub mod side_files;
