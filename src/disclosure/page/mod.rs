//! Disclosures as pages for the public. maud escapes every string.

mod actions;
pub mod addresses;
mod card;
pub mod differences;
pub mod disclosure;
pub mod facets;
pub mod feeds;
pub mod frame;
mod groups;
pub mod html;
pub mod labels;
pub mod linked_pages;
mod links;
mod list_form;
pub mod list_page;
pub mod outline;
mod paragraphs;
pub mod settings;
pub mod site;
mod statements;
pub mod summary;
pub mod wording;
