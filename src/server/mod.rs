//! The HTTP server. Start with `pipeline`, which shows the steps that every request goes through.

mod access_log;
mod caching;
mod clients;
mod errors;
mod metrics;
mod openapi;
mod pipeline;
mod register;
mod release_request;
mod reply;
mod request_body;
mod route_table;
mod routes;
mod server;
mod state;
mod styles;

pub use register::server::connections_for;
pub use server::{listen, serve};
pub use state::Config;
