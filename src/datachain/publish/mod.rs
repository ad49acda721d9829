//! Datachains as pages for the public.

pub mod card;
pub mod labels;
pub mod links;
pub mod page;
pub mod wording;
