//! Datachains, the disclosures written with a release's elements. All of it is pure: the caller
//! loads the placed elements and passes them in.

mod check;
mod publish;
mod types;
mod upgrade;
mod vocabulary;

pub use check::advice::advise_on_pin;
pub use check::rules::check;
pub use check::snapshot::{check_resolved, drift, parse_resolved, resolve};
pub use check::verdict::{Finding, PARSE_ERROR, Parsed, Verdict, parse};
pub use publish::disclosure::{Content, Disclosure};
pub use publish::frame::STYLE;
pub use publish::outline::outline;
pub use publish::page::render;
pub use publish::register::{Register, page_name};
pub use publish::sign::{SignAddress, sign};
pub use types::{AuthoringProvenance, Datachain, ResolvedDatachain};
pub use upgrade::edit::Edit;
pub use upgrade::questions::MOST_CHOICES;
pub use upgrade::report::{Change, Renames, Target, Task, Upgrade};
pub use upgrade::upgrade;
pub use vocabulary::Vocabulary;
