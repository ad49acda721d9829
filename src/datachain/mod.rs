//! Datachains, the disclosures written with a release's elements. All of it is pure: the caller
//! loads the placed elements and passes them in.

mod card;
mod labels;
mod markdown;
mod provenance;
mod render;
mod rules;
mod snapshot;
mod types;
mod verdict;

pub use render::{STYLE, render};
pub use rules::{Vocabulary, check};
pub use snapshot::{check_resolved, drift, parse_resolved, resolve};
pub use types::{AuthoringProvenance, Datachain, ResolvedDatachain};
pub use verdict::{PARSE_ERROR, Verdict, parse};
