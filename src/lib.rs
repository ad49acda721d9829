//! A self-hosted server and offline mirror for the DTPR taxonomy.
//!
//! The interfaces to rely on are the command line, REST and MCP. The library offers only [`run`].

// Imports point down this list, never up. docs/architecture.md says what each module is for.
mod cli;

mod server;

mod mcp;
mod web;

mod register;

mod catalog;

mod disclosure;

mod release;

mod paging;

mod search;

mod formats;
mod sqlite;

mod model;
mod util;

/// Runs the `dtpr-catalog` command line on this process's arguments. It takes over the process's
/// signals and environment, so call it before starting any thread.
pub fn run() -> std::process::ExitCode {
    cli::run()
}
