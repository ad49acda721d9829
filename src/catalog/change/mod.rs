//! Changes to the catalog: importing releases, building editions, and removal.

pub mod applied;
mod edition_build;
pub mod editions;
pub mod import;
pub mod plan;
pub mod sources;
