//! The MCP server: the same catalog calls as REST, as tools. rmcp speaks the protocol.

mod arguments;
mod catalog_tools;
mod datachain_tools;
mod handler;
mod tool;
mod transport;

pub use handler::Handler;
pub use transport::{HttpTransport, serve_stdio};
