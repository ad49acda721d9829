//! What makes a reply cheap: the cache of finished replies, request coalescing, and compression.

pub mod compress;
pub mod in_flight;
pub mod replies;
