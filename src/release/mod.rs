//! Releases as files: reading, checking, writing and comparing them.

mod archive;
mod check;
mod compare;
mod content;
mod derived;
mod digest;
mod earlier_digest;
pub mod icon;
mod layout;
mod read;
mod write;

pub use check::report::{Finding, Report};
pub use compare::diff::{Changes, Diff, FieldChanges, MOST_RENAME_CANDIDATES, diff};
pub use compare::renames::renames;
pub use compare::replacement_summary::{Ids, ReplacementSummary};
pub use compare::successors::listed_successors;
pub use content::Content;
pub use derived::as_authored;
pub use digest::{digest_of, own_hash, status_digest};
pub use earlier_digest::digest_without_new_keys;
pub use layout::Layout;
pub use read::candidate::read_group;
pub use read::checked_release::{CheckedRelease, MOST_ELEMENTS};
pub use read::discover::{Discovery, EDITION_FILE};
pub use write::export::{Format, export, write_built};

/// For code that puts a release together from other parts, and has it checked like any other.
pub mod parts {
    pub use super::check::across_records::Unreadable;
    pub use super::check::report::{Origin, Place, Severity};
    pub use super::read::checked_release::{ReleaseFiles, Visit, read};
    pub use super::read::folder::{Folder, find};
    pub use super::read::record_reader::{Record, RecordReader};
    pub use super::read::symbols::Symbols;
}
