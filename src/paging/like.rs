//! The `like` operator: case-insensitive in any script, with `%` as its only wildcard.

use icu_casemap::CaseMapperBorrowed;
use icu_normalizer::ComposingNormalizerBorrowed;

/// The literal parts between wildcards.
pub struct LikePattern(Vec<String>);

impl LikePattern {
    pub fn new(pattern: &str) -> Self {
        Self(fold(pattern).split('%').map(str::to_owned).collect())
    }

    pub fn matches(&self, text: &str) -> bool {
        let text = fold(text);
        let [first, middle @ .., last] = &self.0[..] else { return self.0 == [text] };
        let inner = text.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
        inner.is_some_and(|inner| {
            let past = |rest: &'_ str, part: &String| rest.find(part).map(|at| at + part.len());
            middle
                .iter()
                .try_fold(inner, |rest, part| past(rest, part).map(|at| &rest[at..]))
                .is_some()
        })
    }
}

fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.to_ascii_lowercase();
    }
    let folded = CaseMapperBorrowed::new().fold_string(text);
    ComposingNormalizerBorrowed::new_nfc().normalize(&folded).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_percent_sign_is_a_wildcard() {
        assert!(LikePattern::new("É%straSSe").matches("école de la Straße"));
        assert!(!LikePattern::new("a_c").matches("abc"));
        assert!(!LikePattern::new("ab%bc").matches("abc"));
    }
}
