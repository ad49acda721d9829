//! The few words of a page or a sign that do not come from the release. Each language has a file in
//! this folder, and an edition can correct them or add a language.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use crate::disclosure::types::{Datachain, PersonalData, SystemStatus};
use crate::model::{DatachainType, Locale, Localized, Text, best_translation, language_of};

macro_rules! files {
    ($($locale:literal),*) => { [$(($locale, include_str!(concat!($locale, ".yaml")))),*] };
}

const FILES: [(&str, &str); 11] =
    files!["en", "de", "es", "fil", "fr", "km", "nl", "pt", "vi", "zh-Hans", "zh-Hant"];
/// A snapshot can bring labels of its own, and a page repeats some labels many times.
const LONGEST_LABEL: usize = 1000;

/// Each label in every language, by its key.
pub static BUILT_IN_LABELS: LazyLock<BTreeMap<String, Text>> = LazyLock::new(|| {
    let mut all = BTreeMap::<_, Text>::new();
    for (locale, file) in FILES {
        let labels: BTreeMap<String, String> =
            serde_saphyr::from_str(file).expect("the tests read these files");
        for (key, value) in labels {
            all.entry(key).or_default().push(Localized { locale: Locale(locale.into()), value });
        }
    }
    all
});

/// The labels for one language.
pub struct Labels(BTreeMap<&'static str, Localized>);

impl Labels {
    /// `locales` are the wanted language and its fallbacks.
    pub fn of(locales: &[&str], datachain_type: Option<&DatachainType>) -> Self {
        let own = datachain_type.and_then(|it| it.page_labels.as_ref());
        let chosen = BUILT_IN_LABELS.iter().filter_map(|(key, built_in)| {
            let own = own.and_then(|own| own.get(key)).into_iter().flatten();
            let own = own.filter(|it| it.value.len() <= LONGEST_LABEL);
            let all: Text = own.chain(built_in).cloned().collect();
            Some((key.as_str(), best_translation(&all, &[locales, &["en"]].concat())?.clone()))
        });
        Self(chosen.collect())
    }

    pub fn text(&self, key: &'static str) -> &str {
        &self.get(key).value
    }

    /// `key` is one of those in `en.yaml`.
    pub fn get(&self, key: &'static str) -> &Localized {
        &self.0[key]
    }
}

/// The key of the label that answers "Can people be identified?".
pub fn answer_label(answer: PersonalData) -> &'static str {
    match answer {
        PersonalData::None => "answer_no",
        PersonalData::DeIdentified => "answer_de_identified",
        PersonalData::NotStated => "not_stated",
        PersonalData::Pseudonymous => "answer_pseudonymous",
        PersonalData::Identifiable => "answer_yes",
    }
}

/// The key of the label for a system that is not in ordinary use.
pub fn status_label(datachain: &Datachain) -> Option<&'static str> {
    match datachain.status? {
        SystemStatus::Planned => Some("planned"),
        SystemStatus::Pilot => Some("pilot"),
        SystemStatus::InUse => None,
        SystemStatus::Retired => Some("retired"),
    }
}

/// The key of the label that names a status in a word or two.
pub fn short_status_label(status: SystemStatus) -> &'static str {
    match status {
        SystemStatus::Planned => "status_planned",
        SystemStatus::Pilot => "status_pilot",
        SystemStatus::InUse => "status_in_use",
        SystemStatus::Retired => "status_retired",
    }
}

/// A language's name in itself, such as `Português`, or `Português (pt-BR)` for a variety of it.
pub fn language_name(locale: &str) -> String {
    let find = |wanted: &str| {
        let mut names =
            include_str!("language_names.tsv").lines().filter_map(|it| it.split_once('\t'));
        names.find(|(tag, _)| tag.eq_ignore_ascii_case(wanted)).map(|(_, name)| name)
    };
    match (find(locale), find(&language_of(locale))) {
        (Some(name), _) => name.into(),
        (None, Some(name)) => format!("{name} ({locale})"),
        (None, None) => locale.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_language_has_every_label_and_a_name() {
        for (key, text) in BUILT_IN_LABELS.iter() {
            assert_eq!(text.len(), FILES.len(), "{key}");
        }
        let names = ["km", "zh-Hant", "pt-BR", "ar", "tl"].map(language_name);
        assert_eq!(names, ["ខ្មែរ", "繁體中文", "Português (pt-BR)", "العربية", "Tagalog"]);
    }
}
