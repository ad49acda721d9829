//! Picks the available locale that is closest to a wanted one, such as `pt` for `pt-BR`, using
//! Unicode's CLDR data.

use icu_locale::fallback::{LocaleFallbackConfig, LocaleFallbacker};
use icu_locale::{
    DataLocale, LanguageIdentifier, Locale, LocaleCanonicalizer, LocaleDirectionality,
    LocaleExpander,
};

use super::scalar::Locale as ReleaseLocale;

/// The place of the locale that is closest to `wanted`, among those of its language.
pub fn closest_locale<'a>(
    wanted: &str,
    available: impl Iterator<Item = &'a str> + Clone,
) -> Option<usize> {
    if let Some(same) = available.clone().position(|tag| tag.eq_ignore_ascii_case(wanted)) {
        return Some(same);
    }
    let wanted = canonical(wanted)?;
    let known = available.enumerate().filter_map(|(at, tag)| Some((at, canonical(tag)?)));
    let related = known.filter(|(_, other)| language(other) == language(&wanted));
    related.min_by_key(|(_, other)| Distance::between(&wanted, other)).map(|(at, _)| at)
}

/// The other names under which the public server knows a locale, in lower case.
const ALIASES: [(&str, &str); 8] = [
    ("tl", "fil"),
    ("zh", "zh-hans"),
    ("zh-cn", "zh-hans"),
    ("zh-sg", "zh-hans"),
    ("zh-my", "zh-hans"),
    ("zh-tw", "zh-hant"),
    ("zh-hk", "zh-hant"),
    ("zh-mo", "zh-hant"),
];

/// The locale that a tag in the `locales` parameter keeps: the longest prefix of the tag that is
/// available, by its own name or by an alias. So `nl-be` keeps `nl`, and `zh-tw` keeps `zh-Hant`.
/// This is the public server's rule. Unlike `closest_locale`, it never gives `pt-PT` for `pt-br`.
pub fn resolve_locale<'a>(lower_case_tag: &str, available: &'a [ReleaseLocale]) -> Option<&'a str> {
    let named =
        |tag: &str| available.iter().find(|it| it.eq_ignore_ascii_case(tag)).map(|it| &**it);
    let mut prefixes =
        std::iter::successors(Some(lower_case_tag), |tag| Some(tag.rsplit_once('-')?.0));
    // Only the longest alias counts, or `zh-tw` would fall back to simplified characters.
    let alias = prefixes.clone().find_map(|tag| ALIASES.iter().find(|(alias, _)| *alias == tag));
    let names_a_script = lower_case_tag.split('-').nth(1).is_some_and(|part| part.len() == 4);
    prefixes.find_map(|prefix| {
        let by_alias = || named(alias.filter(|(it, _)| *it == prefix && !names_a_script)?.1);
        named(prefix).or_else(by_alias)
    })
}

/// The code by which stemmers and word lists know a locale's language.
pub fn language_of(locale: &str) -> String {
    canonical(locale).map_or_else(String::new, |id| language(&id).to_owned())
}

/// As HTML's `dir` says it.
pub fn direction_of(locale: &str) -> &'static str {
    let scripts = LocaleDirectionality::new_extended();
    if canonical(locale).is_some_and(|id| scripts.is_right_to_left(&id)) { "rtl" } else { "ltr" }
}

/// Reads as much of a tag as is well-formed, such as `pt_BR` of `pt_BR.UTF-8`.
fn canonical(tag: &str) -> Option<LanguageIdentifier> {
    const MOST_SUBTAGS: usize = 6;
    let subtags: Vec<_> = tag.trim().split(['-', '_', '.', '@']).take(MOST_SUBTAGS).collect();
    let mut locale = (1..=subtags.len())
        .rev()
        .find_map(|count| Locale::try_from_str(&subtags[..count].join("-")).ok())?;
    LocaleCanonicalizer::new_extended().canonicalize(&mut locale);
    Some(locale.id)
}

fn language(id: &LanguageIdentifier) -> &str {
    match id.language.as_str() {
        // CLDR makes Norwegian the parent of its two written forms.
        "nb" | "nn" => "no",
        code => code,
    }
}

/// Between two locales of one language. Earlier fields weigh more.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Distance {
    is_other_locale: bool,
    is_other_script: bool,
    is_other_region: bool,
    /// Up the wanted locale's parents, to one that the other locale is or has.
    steps_to_common_parent: usize,
    steps_down_from_there: usize,
}

impl Distance {
    fn between(wanted: &LanguageIdentifier, other: &LanguageIdentifier) -> Self {
        let (likely_wanted, likely_other) = (likely(wanted), likely(other));
        let others_parents = parents(other);
        let common = parents(wanted).iter().enumerate().find_map(|(up, parent)| {
            Some((up, others_parents.iter().position(|other| other == parent)?))
        });
        let (up, down) = common.unwrap_or((usize::MAX, usize::MAX));
        Self {
            is_other_locale: wanted != other,
            is_other_script: likely_wanted.script != likely_other.script,
            is_other_region: likely_wanted.region != likely_other.region,
            steps_to_common_parent: up,
            steps_down_from_there: down,
        }
    }
}

fn likely(id: &LanguageIdentifier) -> LanguageIdentifier {
    let mut full = id.clone();
    LocaleExpander::new_extended().maximize(&mut full);
    full
}

/// The locale itself comes first.
fn parents(id: &LanguageIdentifier) -> Vec<DataLocale> {
    let fallbacker = LocaleFallbacker::new().for_config(LocaleFallbackConfig::default());
    let (mut steps, mut parents) = (fallbacker.fallback_for(id.into()), Vec::new());
    while !steps.get().is_unknown() {
        parents.push(*steps.get());
        steps.step();
    }
    parents
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_closest_locale_follows_aliases_scripts_and_parents() {
        for (wanted, available, closest) in [
            ("pt", "en pt-PT pt-BR", Some("pt-BR")),
            ("pt_BR.UTF-8", "pt-PT pt-BR", Some("pt-BR")),
            ("pt-AO", "pt-BR pt-PT", Some("pt-PT")),
            ("es-MX", "es es-419", Some("es-419")),
            ("fr-BE", "fr-CA fr", Some("fr")),
            ("en-AU", "en-US en-GB", Some("en-GB")),
            ("zh-TW", "zh zh-Hant", Some("zh-Hant")),
            ("zh", "zh-TW zh-CN", Some("zh-CN")),
            ("iw", "en he", Some("he")),
            ("fil-PH", "en tl", Some("tl")),
            ("no", "en nb", Some("nb")),
            ("de", "en fr", None),
            ("-", "en", None),
        ] {
            let available: Vec<_> = available.split(' ').collect();
            let found = closest_locale(wanted, available.iter().copied());
            assert_eq!(found.map(|at| available[at]), closest, "{wanted}");
        }
    }

    #[test]
    fn direction_is_the_scripts() {
        let directions = ["ar", "syr", "pa-PK", "az-Arab", "pa", "ku-Latn", "?"].map(direction_of);
        assert_eq!(directions, ["rtl", "rtl", "rtl", "rtl", "ltr", "ltr", "ltr"]);
    }
}
