//! Checks JSON against a Rust type and reports every faulty field, where serde stops at the first.
//! Releases, datachains and MCP arguments all pass through here.

mod check;
mod path;
mod rule;

pub use check::{Checked, Flaw, Policy, UnknownKey, UnknownKeys, check, check_typed};
pub use path::{Path, Step};
