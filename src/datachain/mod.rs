//! Datachains, which are disclosures written with a release's elements. Each use of an element in
//! one is called a placement. Nothing here reads a file or the database: the caller loads the
//! elements and passes them in.

mod check;
mod identification;
mod placed;
mod publish;
mod self_contained;
mod types;
mod upgrade;
mod vocabulary;

pub use check::advice::advise_on_pin;
pub use check::rules::check;
pub use check::snapshot::{check_resolved, drift, parse_resolved, resolve};
pub use check::verdict::{Finding, PARSE_ERROR, Parsed, Verdict, parse};
pub use placed::VENDOR;
pub use publish::addresses::{INDEX, page_file, page_name, parts_of_page_file, sign_file};
pub use publish::differences::{Difference, History, differences};
pub use publish::disclosure::{Content, Disclosure, distinct_languages};
pub use publish::facets::{Facet, FacetValue, organization_in, tally};
pub use publish::frame::STYLE;
pub use publish::labels::{BUILT_IN_LABELS, Labels, answer_label, short_status_label};
pub use publish::linked_pages::{LinkedPages, SiteFile};
pub use publish::list_page::Found;
pub use publish::outline::outline;
pub use publish::page::render;
pub use publish::settings::Settings;
pub use publish::sign::{SignAddress, SignOptions, sign};
pub use publish::site::{Absence, Site, as_folder};
pub use publish::summary::Summary;
pub use self_contained::{SelfContained, undated};
pub use types::{
    Action, AuthoringProvenance, Datachain, PersonalData, Place, ResolvedDatachain, SystemStatus,
};
pub use upgrade::questions::MOST_CHOICES;
pub use upgrade::report::{Change, Renames, Target, Task, Upgrade};
pub use upgrade::upgrade;
pub use vocabulary::{Vocabulary, role_of};
