//! The catalog's API. REST, MCP, the mirror and the command line all go through it, and none of
//! them holds SQL.

mod bundle;
mod change;
mod compare;
mod defaults;
mod disclosures;
pub mod edition;
mod list;
mod maintenance;
pub mod mirror;
mod pool;
mod reader;
mod release_list;
mod restore;
mod session;
mod store;
mod suggest;

pub use bundle::BundlePart;
pub use change::applied::{Action, Applied};
pub use change::editions::WithoutBase;
pub use change::import::Importer;
pub use change::plan::{Hashes, Rules};
pub use compare::Side;
pub use defaults::Defaults;
pub use disclosures::choices::Choices;
pub use disclosures::drafts::{CheckedDraft, Ready};
pub use disclosures::publishing::whole_page;
pub use disclosures::upgrades::UpgradeOptions;
pub use list::page::{Page, PageMeta};
pub use list::paging::{AfterIds, HasMore};
pub use maintenance::Verified;
pub use pool::budget::Budget;
pub use pool::workers::Workers;
pub use reader::Reader;
pub use release_list::{Release, ReleaseList, Stamp, VersionEntry};
pub use restore::restore;
pub use session::{Catalog, Session};
pub use suggest::candidates::Candidates;
pub use suggest::order::{ModelRanker, SuggestionMeta, SuggestionMethod, Suggestions};
pub use suggest::queue::Suggester;
