//! Releases as files: reading, checking, writing and comparing them.

mod archive;
mod check;
mod compare;
mod content;
mod digest;
mod layout;
mod problem;
mod read;
mod syntax;
mod write;

pub use check::report::Report;
pub use compare::diff::{Changes, Diff, FieldChanges, diff};
pub use compare::turnover::{Ids, Turnover, turnover};
pub use content::Content;
pub use digest::{digest_of, own_hash};
pub use layout::Layout;
pub use read::candidate::read_group;
pub use read::checked_release::{CheckedRelease, MOST_ELEMENTS};
pub use read::decode::decode;
pub use read::discover::Discovery;
pub use syntax::{Syntax, parse};
pub use write::export::{Format, export};
pub use write::output::Output;
