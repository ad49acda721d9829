//! The server's database threads, their queue, and the caches that they share.

pub mod budget;
pub mod caches;
pub mod workers;
