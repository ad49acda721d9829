//! Releases as files: finding, reading, checking, digesting, exporting and comparing them.

mod archive;
mod breaking;
mod candidate;
mod checks;
mod decode;
mod diff;
mod digest;
mod discover;
mod document;
mod export;
mod folder;
mod impostor;
mod json_array;
mod layout;
mod links;
mod markdown;
mod output;
mod read;
mod record_checks;
mod record_reader;
mod records;
mod report;
mod sheet;
mod spool;
mod symbols;
mod turnover;
mod unpack;

pub use candidate::read_group;
pub use decode::decode;
pub use diff::{Changes, Diff, FieldChanges, diff};
pub use digest::{digest_of, own_hash};
pub use discover::Discovery;
pub use document::{Syntax, parse};
pub use export::{Format, export};
pub use layout::Layout;
pub use output::Output;
pub use read::{CheckedRelease, MOST_ELEMENTS};
pub use report::Report;
pub use turnover::{Ids, Turnover, turnover};

use crate::model::Head;

/// A release's content, wherever it lies. Elements come one at a time, so that none of the code
/// that reads a whole release has to hold it.
pub trait Content {
    fn head(&self) -> &Head;

    fn element_count(&self) -> u64;

    /// Visits each served element in natural order, encoded by `query::record`.
    fn each_element(
        &self,
        visit: &mut dyn FnMut(&[u8]) -> anyhow::Result<()>,
    ) -> anyhow::Result<()>;

    /// Visits each symbol's id and SVG.
    fn each_symbol(
        &self,
        visit: &mut dyn FnMut(&str, &str) -> anyhow::Result<()>,
    ) -> anyhow::Result<()>;
}
