//! Counts a locale's texts as done, outdated or missing.

use std::fmt;

use serde::Serialize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Tally {
    pub done: usize,
    pub outdated: usize,
    pub missing: usize,
}

impl fmt::Display for Tally {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{} done, {} outdated, {} missing",
            self.done, self.outdated, self.missing
        )
    }
}
