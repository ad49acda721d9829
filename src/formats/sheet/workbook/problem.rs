//! What every reader says about a workbook that it cannot read.

use crate::formats::Problem;
use crate::model::excerpt;

pub fn unreadable(error: impl std::fmt::Display) -> Problem {
    Problem::new(
        format!("This cannot be read as a workbook: {}.", excerpt(&error.to_string())),
        "Save it as .xlsx without a password, or as CSV UTF-8.",
    )
}
