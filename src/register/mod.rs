//! The register's API: a city's drafts, its published revisions, and the keys of its staff. The
//! server and the command line both go through it, and neither holds SQL.
//!
//! Only checking a draft needs the catalog. A revision keeps all that its page needs.

mod downloads;
mod drafts;
mod entries;
mod entry_index;
mod entry_request;
mod fact_columns;
mod front_page;
mod import;
mod index;
mod keys;
mod list;
mod list_request;
mod maintenance;
mod merging;
mod open;
mod overview;
mod pages;
mod publishing;
mod review;
mod settings;
mod sheets;
mod store;

pub use downloads::{DownloadFormat, no_room};
pub use drafts::{Draft, Notes, Precondition, require_id};
pub use entries::{Entry, EntryList, EntryMeta};
pub use entry_request::EntryRequest;
pub use import::{Imported, Importing};
pub use keys::{Holder, KEY_PREFIX, Role, unauthorized};
pub use list::ListMeta;
pub use list_request::{DEFAULT_FIELDS, ListRequest};
pub use maintenance::Exported;
pub use merging::{Edit, Merged};
pub use open::{Public, Register};
pub use pages::{PublishedRevision, WithHistory};
pub use publishing::Publication;
pub use review::Review;
pub use sheets::matching::{ColumnMatch, Condition, Matching, SetValue, ValueMatch};
pub use sheets::questions::{Questions, Settlement};
pub use sheets::report::SheetReport;
pub use sheets::sheet::Sheet;
pub use sheets::store::Storing;

pub use store::{Access, require_no_orphaned_log};
