//! Releases as files: reading, checking, writing and comparing them.

mod archive;
mod check;
mod compare;
mod content;
mod derived;
mod digest;
mod earlier_digest;
mod layout;
mod problem;
mod read;
mod syntax;
mod write;

pub use check::report::{Finding, Report};
pub use compare::diff::{Changes, Diff, FieldChanges, MOST_RENAME_CANDIDATES, diff};
pub use compare::renames::renames;
pub use compare::replacement_summary::{Ids, ReplacementSummary, replacement_summary};
pub use compare::successors::listed_successors;
pub use content::Content;
pub use derived::as_authored;
pub use digest::{digest_of, hex, own_hash, status_digest};
pub use earlier_digest::digest_without_new_keys;
pub use layout::Layout;
pub use read::candidate::read_group;
pub use read::checked_release::{CheckedRelease, MOST_ELEMENTS};
pub use read::decode::decode;
pub use read::discover::{Discovery, EDITION_FILE};
pub use syntax::{Doubt, Syntax, inline_yaml, outline, parse, parse_with_doubts, to_yaml};
pub use write::csv_file::{from_cell, to_cell};
pub use write::export::{Format, export};
pub use write::output::{Output, Replacements, replace_files};

/// For code that puts a release together from other parts, and has it checked like any other.
pub mod parts {
    pub use super::check::across_records::Unreadable;
    pub use super::check::report::{Origin, Place, Severity};
    pub use super::problem::{Problem, line_ends_in};
    pub use super::read::checked_release::{ReleaseFiles, Visit, read};
    pub use super::read::decode::{decode_svg, unreadable};
    pub use super::read::folder::{Folder, find};
    pub use super::read::record_reader::{Record, RecordReader};
    pub use super::read::symbols::Symbols;
}
