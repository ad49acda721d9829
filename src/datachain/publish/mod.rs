//! Disclosures as pages for the public. maud escapes every string.

mod card;
pub mod disclosure;
pub mod frame;
mod groups;
mod labels;
mod links;
pub mod outline;
pub mod page;
pub mod register;
pub mod sign;
mod wording;
