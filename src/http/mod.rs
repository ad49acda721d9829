//! The HTTP surface. `pipeline` shows the way of a request.

mod access_log;
mod budget;
#[path = "caching/replies.rs"]
mod cache;
mod clients;
#[path = "caching/compress.rs"]
mod compress;
mod errors;
#[path = "caching/in_flight.rs"]
mod in_flight;
mod metrics;
mod openapi;
mod pipeline;
mod release_request;
mod reply;
mod request_body;
mod route_table;
mod routes;
mod server;
mod state;
mod styles;

pub use server::{listen, serve};
pub use state::Config;
