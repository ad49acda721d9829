//! The OpenAPI document. Its paths come from the endpoints, and its schemas from the reply types.

pub mod document;
mod for_generators;
pub mod parameters;
pub mod schemas;
