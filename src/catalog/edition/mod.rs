//! Editions: a city's own elements and translations, built onto each new release of another type.

mod build;
mod build_notes;
mod files;
mod texts;
mod translation;
mod translator;

pub use build::{Base, Build, build};
pub use build_notes::{base_in_notes, is_build, is_build_of};
pub use files::Edition;
pub use translation::file::{Format, TranslationFile};
pub use translation::merge::{Memory, merge};
pub use translation::tally::Tally;
