//! Datachains, the disclosures written with a release's elements. All of it is pure: the caller
//! loads the placed elements and passes them in.

mod check;
mod publish;
mod types;
mod vocabulary;

pub use check::rules::check;
pub use check::snapshot::{check_resolved, drift, parse_resolved, resolve};
pub use check::verdict::{PARSE_ERROR, Verdict, parse};
pub use publish::page::{STYLE, render};
pub use types::{AuthoringProvenance, Datachain, ResolvedDatachain};
pub use vocabulary::Vocabulary;
