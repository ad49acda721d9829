//! The HTTP server, on actix-web. Start with `app`, which lists every group of endpoints.

mod access_log;
mod app;
mod assets;
mod caching;
mod catalog;
mod clients;
mod disclosures;
mod endpoint;
mod errors;
mod extract;
mod mcp;
mod metrics;
mod middleware;
mod openapi;
mod register;
mod reply;
mod service;
mod start;
mod state;

pub use register::workers::connections_for;
pub use start::{listen, serve};
pub use state::Config;
