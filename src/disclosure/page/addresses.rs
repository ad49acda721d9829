//! The names of a published site's files. Signs lead to them, so they must never change.

use sha2::{Digest, Sha256};

use crate::model::is_language_tag;

/// The name of the register's own pages.
pub const INDEX: &str = "index";
const LONGEST_NAME: usize = 80;
const HASH_BYTES: usize = 8;
/// Ours, and those of Windows' devices.
const RESERVED_NAMES: [&str; 7] = [INDEX, "con", "prn", "aux", "nul", "com", "lpt"];

/// The start of a disclosure's file names: its id if that is safe on any disk and in any address,
/// or else what is safe of it, `--` and its hash.
pub fn page_name(id: &str) -> String {
    let safe =
        |c: char| if c.is_ascii_alphanumeric() || c == '_' { c.to_ascii_lowercase() } else { '-' };
    let name: String = id.chars().take(LONGEST_NAME).map(safe).collect();
    let name = name.split('-').filter(|part| !part.is_empty()).collect::<Vec<_>>().join("-");
    if name == id && !RESERVED_NAMES.contains(&name.trim_end_matches(|c: char| c.is_ascii_digit()))
    {
        return name;
    }
    let hash: Vec<_> =
        Sha256::digest(id)[..HASH_BYTES].iter().map(|byte| format!("{byte:02x}")).collect();
    format!("{}--{}", if name.is_empty() { "disclosure" } else { &name }, hash.concat())
}

/// `NAME.html`, which is where a sign leads, or `NAME.LOCALE.html`.
pub fn page_file(name: &str, locale: Option<&str>) -> String {
    locale.map_or_else(|| format!("{name}.html"), |locale| format!("{name}.{locale}.html"))
}

pub fn sign_file(name: &str) -> String {
    format!("{name}.svg")
}

/// The name and the locale in a page's file name.
pub fn parts_of_page_file(file: &str) -> Option<(&str, Option<&str>)> {
    let stem = file.strip_suffix(".html")?;
    match stem.split_once('.') {
        Some((name, locale)) => is_language_tag(locale).then_some((name, Some(locale))),
        None => Some((stem, None)),
    }
}
