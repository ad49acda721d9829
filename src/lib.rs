//! A self-hosted server and offline mirror for the DTPR taxonomy.
//!
//! The interfaces to rely on are the command line, REST and MCP. The library offers only [`run`].

// Surfaces. Imports point down this list, never up.
mod cli;

mod http;

mod mcp;
mod mirror;
mod web;

// The two APIs that the surfaces call, and what they keep their content in and read it from.
mod register;

mod catalog;

mod store;

mod edition;

mod sheet;

mod release;

// Pure logic: no actix, no SQL.
mod datachain;
mod datachain_file;
mod deadline;

mod embedding;
mod icon;
mod query;

mod json_check;
mod search;

// Plain types, and general aids.
mod byte_cache;
#[cfg(test)]
mod fuzz;
mod model;
mod progress;
mod scratch;
mod second_thread;

/// Runs the `dtpr-catalog` command line on this process's arguments. It takes over the process's
/// signals and environment, so call it before starting any thread.
pub fn run() -> std::process::ExitCode {
    cli::run()
}
