//! Datachains, which are disclosures written with a release's elements. Each use of an element in
//! one is called a placement. Nothing here reads a file or the database: the caller loads the
//! elements and passes them in.

mod check;
mod document;
mod fact;
pub mod file;
mod identification;
mod merge;
mod page;
mod placed;
mod self_contained;
mod sign;
mod types;
mod upgrade;
mod vocabulary;

pub use check::advice::advise_on_pin;
pub use check::rules::check;
pub use check::snapshot::{check_resolved, drift, parse_resolved, resolve};
pub use check::verdict::{Finding, PARSE_ERROR, Parsed, Verdict, parse};
pub use document::Document;
pub use fact::{Fact, FactId};
pub use merge::describe::{Conflict, Terms};
pub use merge::field::{Field, Side};
pub use merge::walk::{changed_fields, merge};
pub use page::addresses::{
    FEED, INDEX, SITEMAP, id_from_title, page_file, page_name, parts_of_page_file, sign_file,
    sign_file_in,
};
pub use page::differences::{Difference, History, derived_differences};
pub use page::disclosure::{Content, Disclosure, distinct_languages};
pub use page::facets::{Facet, FacetValue, organization_in, tally};
pub use page::feeds::{ENTRIES_IN_FEED, ENTRIES_IN_SITEMAP, XML_PROLOG};
pub use page::frame::STYLE;
pub use page::html::render;
pub use page::labels::{BUILT_IN_LABELS, Labels, answer_label, short_status_label};
pub use page::linked_pages::{LinkedPages, SiteFile};
pub use page::list_page::{Found, RESTARTED};
pub use page::outline::outline;
pub use page::settings::Settings;
pub use page::site::{Absence, Site, as_folder};
pub use page::summary::Summary;
pub use placed::{COMPANY, DEPLOYER, PUBLIC_BODY, VENDOR};
pub use self_contained::SelfContained;
pub use sign::{SignAddress, SignOptions, sign};
pub use types::{
    Action, AuthoringProvenance, Datachain, PersonalData, Place, ResolvedDatachain, SystemStatus,
};
pub use upgrade::questions::MOST_CHOICES;
pub use upgrade::report::{Change, Renames, Target, Task, Upgrade};
pub use upgrade::upgrade;
pub use vocabulary::{Vocabulary, role_of};
