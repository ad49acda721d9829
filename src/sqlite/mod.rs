//! What the catalog's file and the register's file share.

mod backlog;
pub mod connection;
pub mod errors;
pub mod executor;
pub mod file_state;
pub mod side_files;
pub mod sql;
