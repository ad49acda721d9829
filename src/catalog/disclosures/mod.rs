//! Loads from a release what a disclosure needs, and passes it to the rules in `datachain`.

pub mod choices;
pub mod drafts;
pub mod publishing;
pub mod successors;
pub mod upgrades;
pub mod validate;
