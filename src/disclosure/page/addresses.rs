//! The names of a published site's files. Signs lead to them, so they must never change.

use icu_normalizer::{ComposingNormalizerBorrowed, DecomposingNormalizerBorrowed};
use icu_properties::CodePointMapData;
use icu_properties::props::{GeneralCategory, GeneralCategoryGroup};
use sha2::{Digest, Sha256};

use crate::model::is_language_tag;
use crate::util::hex::hex;

/// The name of the register's own pages.
pub const INDEX: &str = "index";
pub const FEED: &str = "index.atom";
pub const SITEMAP: &str = "index.xml";
const LONGEST_ID: usize = 60;
const LONGEST_NAME: usize = 80;
const HASH_BYTES: usize = 8;
/// Ours, and those of Windows' devices.
const RESERVED_NAMES: [&str; 7] = [INDEX, "con", "prn", "aux", "nul", "com", "lpt"];

/// `cameras-du-port` for "Caméras du port". Other scripts keep their letters and their vowel signs.
pub fn id_from_title(title: &str) -> String {
    let mut plain = DecomposingNormalizerBorrowed::new_nfkd().normalize(title).to_lowercase();
    plain.retain(|c| !('\u{300}'..='\u{36f}').contains(&c));
    let is_of_word = |c: char| {
        c.is_alphanumeric()
            || GeneralCategoryGroup::Mark
                .contains(CodePointMapData::<GeneralCategory>::new().get(c))
    };
    let plain = ComposingNormalizerBorrowed::new_nfc().normalize(&plain);
    let words: Vec<_> = plain.split(|c| !is_of_word(c)).filter(|word| !word.is_empty()).collect();
    let slug: String = words.join("-").chars().take(LONGEST_ID).collect();
    if slug.is_empty() { "disclosure".into() } else { slug.trim_end_matches('-').into() }
}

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
    let hash = hex(&Sha256::digest(id)[..HASH_BYTES]);
    format!("{}--{hash}", if name.is_empty() { "disclosure" } else { &name })
}

/// `NAME.html`, which is where a sign leads, or `NAME.LOCALE.html`.
pub fn page_file(name: &str, locale: Option<&str>) -> String {
    locale.map_or_else(|| format!("{name}.html"), |locale| format!("{name}.{locale}.html"))
}

pub fn sign_file(name: &str) -> String {
    format!("{name}.svg")
}

/// `NAME.LOCALE.svg`, for a language that `NAME.svg` lacks.
pub fn sign_file_in(name: &str, locale: &str) -> String {
    sign_file(&format!("{name}.{locale}"))
}

/// The name and the locale in a page's file name.
pub fn parts_of_page_file(file: &str) -> Option<(&str, Option<&str>)> {
    let stem = file.strip_suffix(".html")?;
    match stem.split_once('.') {
        Some((name, locale)) => is_language_tag(locale).then_some((name, Some(locale))),
        None => Some((stem, None)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_title_gives_an_id_in_its_own_script() {
        let titles = ["Caméras du port", " Gate #2! ", "Счётчик 1", "कैमरा", "?!"];
        assert_eq!(
            titles.map(id_from_title),
            ["cameras-du-port", "gate-2", "счетчик-1", "कैमरा", "disclosure"]
        );
    }

    #[test]
    fn ids_that_a_disk_could_confuse_get_different_names() {
        assert_eq!(page_name("north-gate"), "north-gate");
        let names =
            ["north-gate", "North-Gate", "north/gate", "north--gate", "index", "com1", "門"]
                .map(page_name);
        assert_eq!(std::collections::BTreeSet::from(names.clone()).len(), names.len());
        assert!(names[1..].iter().all(|name| name.contains("--") && name.is_ascii()));
    }

    #[test]
    fn a_page_file_gives_back_its_name_and_locale() {
        for locale in [None, Some("pt-BR")] {
            assert_eq!(parts_of_page_file(&page_file("gate", locale)), Some(("gate", locale)));
        }
        assert_eq!(parts_of_page_file("gate.backup copy.html"), None);
    }
}
