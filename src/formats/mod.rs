//! The file formats that people write: text encodings, YAML, JSON, CSV and workbooks. Nothing here
//! knows what their content means.

mod csv_cell;
pub mod decode;
pub mod json_check;
pub mod problem;
pub mod sheet;
pub mod sniff;
pub mod syntax;

pub use csv_cell::{from_cell, to_cell};
pub use decode::{decode, decode_svg, unreadable, without_prolog};
pub use problem::{Problem, line_ends_in};
pub use syntax::{Doubt, Syntax, inline_yaml, outline, parse, parse_with_doubts, to_yaml};
