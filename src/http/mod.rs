//! The HTTP surface. `pipeline` shows the way of a request; `route` is the table of routes.

mod body;
mod cache;
mod clients;
mod compress;
mod datachains;
mod errors;
mod mcp;
mod metrics;
mod openapi;
mod pages;
mod pieces;
mod pipeline;
mod read;
mod reply;
mod route;
mod server;
mod service;
mod styles;
mod v2;

pub use server::{Config, listen, serve};
