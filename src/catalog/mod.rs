//! The one API that every surface calls.

mod bundle;
mod datachains;
mod list;
mod maintenance;
mod migrate;
mod order;
mod paging;
mod rankings;
mod reader;
mod search;
mod session;
mod shelf;
mod workers;

pub use bundle::BundlePart;
pub use list::{Page, PageMeta};
pub use migrate::{Action, Applied, Hashes, Migrator};
pub use paging::{AfterIds, Cursors, HasMore};
pub use reader::Reader;
pub use session::{Catalog, Session};
pub use shelf::{Release, Shelf, Stamp, VersionEntry};
pub use workers::Workers;
