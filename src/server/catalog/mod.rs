//! The endpoints that read releases.

mod cached;
pub mod elements;
pub mod icons;
pub mod releases;
pub mod styles;
pub mod suggest;
