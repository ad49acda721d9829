//! What a list request is: its parameters, its cursors, and how a row becomes JSON.

mod collation;
mod cursor;
mod filter;
mod like;
mod params;
pub mod record;
mod request;

pub use collation::Alphabet;
pub use cursor::{Binding, Boundary, Direction, Key, invalid_cursor, public_server_offset};
pub use filter::{Field, Filter, Operand, Operator, is_foreign_filter};
pub use like::LikePattern;
pub use params::Params;
pub use request::{Fields, ListRequest, Selection, SortKey, Start, View};
