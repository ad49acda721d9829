//! List requests: their parameters, their cursors, and how a stored row becomes the JSON of a
//! reply.

mod collation;
mod cursor;
mod filter;
mod like;
mod params;
pub mod record;
mod request;
mod suggestion;
mod window;

pub use collation::Alphabet;
pub use cursor::{Binding, Boundary, Direction, Key, invalid_cursor, public_server_offset};
pub use filter::{Field, Filter, Filterable, Operand, Operator, is_foreign_filter};
pub use like::LikePattern;
pub use params::{Params, refusal};
pub use request::{
    Fields, LONGEST_SEARCH, ListRequest, Selection, SortKey, Start, View, parse_facets,
    parse_search,
};
pub use suggestion::SuggestionRequest;
pub use window::{Cursors, SeekFrom, Window};
