//! The one API that every surface calls.

#[path = "change/applied.rs"]
mod applied;
#[path = "pool/backlog.rs"]
mod backlog;
mod bundle;
#[path = "pool/caches.rs"]
mod caches;
#[path = "disclosures/validate.rs"]
mod datachains;
#[path = "change/editions.rs"]
mod editions;
#[path = "list/page.rs"]
mod list;
#[path = "list/listing.rs"]
mod listing;
mod maintenance;
#[path = "change/import.rs"]
mod migrate;
#[path = "list/order.rs"]
mod order;
#[path = "list/paging.rs"]
mod paging;
#[path = "disclosures/publishing.rs"]
mod publishing;
mod reader;
#[path = "list/search.rs"]
mod search;
#[path = "list/select.rs"]
mod select;
mod session;
#[path = "release_list.rs"]
mod shelf;
mod successors;
#[path = "disclosures/upgrades.rs"]
mod upgrades;
#[path = "pool/workers.rs"]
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
