//! The rule for which characters an id may have.

/// The length limit lets an id be a file name.
pub fn is_id(text: &str) -> bool {
    (1..=240).contains(&text.len())
        && text.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_' || b == b'-')
}
