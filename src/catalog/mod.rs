//! The one API that every surface calls.

mod applied;
mod backlog;
mod bundle;
mod caches;
mod datachains;
mod editions;
mod list;
mod listing;
mod maintenance;
mod migrate;
mod order;
mod paging;
mod publishing;
mod reader;
mod search;
mod select;
mod session;
mod shelf;
mod successors;
mod upgrades;
mod workers;

pub use applied::{Action, Applied};
pub use bundle::BundlePart;
pub use editions::WithoutBase;
pub use list::{Page, PageMeta};
pub use migrate::{Hashes, Migrator};
pub use paging::{AfterIds, Cursors, HasMore};
pub use reader::Reader;
pub use session::{Catalog, Session};
pub use shelf::{Release, Shelf, Stamp, VersionEntry};
pub use upgrades::UpgradeOptions;
pub use workers::Workers;
