//! The rules that a release must follow, and the report of what they find.

pub mod across_records;
pub mod report;
pub mod within_record;
