//! A locale's alphabetical order.

use std::cmp::Ordering;

use icu_collator::CollatorPreferences;
use icu_collator::preferences::CollationNumericOrdering;
use icu_collator::{Collator, CollatorBorrowed};
use icu_locale::Locale;
use sha2::{Digest, Sha256};

/// Raise this, and search's `RULES_VERSION`, when keys change. Cursors that hold them are then refused.
pub const COLLATION_VERSION: u32 = 1;

/// Keys travel in cursors, so they are bounded.
const LONGEST_KEY: usize = 512;

pub struct Alphabet(Option<CollatorBorrowed<'static>>);

impl Alphabet {
    /// A locale that ICU does not know gets the Unicode default order.
    pub fn of(locale: &str) -> Self {
        Self::with(locale, None)
    }

    /// "Camera 2" comes before "Camera 10".
    pub fn with_numbers_by_value(locale: &str) -> Self {
        Self::with(locale, Some(CollationNumericOrdering::True))
    }

    fn with(locale: &str, numeric_ordering: Option<CollationNumericOrdering>) -> Self {
        let locale: Locale = locale.parse().unwrap_or(Locale::UNKNOWN);
        let collator = |locale: &Locale| {
            let mut preferences = CollatorPreferences::from(locale);
            preferences.numeric_ordering = numeric_ordering.or(preferences.numeric_ordering);
            Collator::try_new(preferences, Default::default()).ok()
        };
        Self(collator(&locale).or_else(|| collator(&Locale::UNKNOWN)))
    }

    pub fn compare(&self, a: &str, b: &str) -> Ordering {
        self.0.as_ref().map_or_else(|| a.cmp(b), |collator| collator.compare(a, b))
    }

    /// Bytes that sort as the text does. The end of a long key is replaced by its hash, which
    /// keeps different texts different.
    pub fn sort_key(&self, text: &str) -> Vec<u8> {
        let Some(collator) = &self.0 else { return text.into() };
        let mut key = Vec::new();
        let Ok(()) = collator.write_sort_key_to(text, &mut key);
        if key.len() > LONGEST_KEY {
            let hash = Sha256::digest(key.split_off(LONGEST_KEY));
            key.extend(&hash[..8]);
        }
        key
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_follow_the_locales_alphabet() {
        let is_after_z =
            |locale| Alphabet::of(locale).sort_key("ä") > Alphabet::of(locale).sort_key("z");
        assert_eq!([is_after_z("de"), is_after_z("sv")], [false, true]);
    }
}
