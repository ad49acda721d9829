//! A self-hosted server and offline mirror for the DTPR taxonomy.
//!
//! The interfaces to rely on are the command line, REST and MCP. The library offers only [`run`].

// Surfaces. Imports point down this list, never up.
mod cli;

mod http;

mod mcp;
mod mirror;
mod web;

// The one API that the surfaces call, and what it keeps releases in and reads them from.
mod catalog;

mod store;

mod edition;

mod release;

// Pure logic: no actix, no SQL.
mod datachain;
mod datachain_file;
mod deadline;

mod icon;
mod query;

mod json_check;
mod search;

// Plain types, and general aids.
mod byte_cache;
mod model;
mod progress;
mod scratch;
mod second_thread;

/// Runs the `dtpr-catalog` command line on this process's arguments. It takes over the process's
/// signals and environment, so call it before starting any thread.
pub fn run() -> std::process::ExitCode {
    cli::run()
}
