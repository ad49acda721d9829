//! The MCP server: the same catalog calls as REST, as tools. rmcp speaks the protocol.

mod arguments;
mod as_rest;
mod brief;
mod catalog_tools;
mod disclosure_tools;
mod get_schema;
mod handler;
mod kept_pages;
mod messages;
mod next_call;
mod over_http;
mod over_stdio;
mod prompt;
mod tool;

pub use handler::Handler;
pub use messages::Sent;
pub use over_http::HttpTransport;
pub use over_stdio::serve_stdio;
