//! Applies all the translation files of an edition to one build.

use std::collections::{BTreeMap, HashMap};

use super::files::{Edition, TRANSLATIONS};
use super::texts::{Text, gist};
use super::translation::apply::Translations;
use super::translation::tally::Tally;
use crate::formats::Problem;
use crate::model::{is_language_tag, spelt_as_usual};
use crate::release::Report;
use crate::release::parts::Severity;

pub struct Translator {
    source_locale: String,
    /// The source language comes first, if the edition rewords it.
    all: Vec<Translations>,
}

impl Translator {
    /// `known` are the locales so far, whose spelling is kept.
    pub fn read(
        edition: &Edition,
        source_locale: &str,
        known: &[String],
        report: &mut Report,
    ) -> Self {
        let mut all: Vec<Translations> = Vec::new();
        for file in edition.files_in(TRANSLATIONS) {
            let tag = spelt_as_usual(file.stem());
            let locale =
                known.iter().find(|it| it.eq_ignore_ascii_case(&tag)).cloned().unwrap_or(tag);
            let problem = match all.iter().find(|other| other.locale == locale) {
                _ if !is_language_tag(&locale) => Problem::new(
                    "The file's name is not a locale.",
                    "Name it after its language tag, as in es.csv or pt-BR.po.",
                ),
                Some(other) => Problem::new(
                    format!("{} is for the same locale.", other.file),
                    "Keep one file for each locale.",
                ),
                None => {
                    all.push(Translations::read(&file, locale, report));
                    continue;
                }
            };
            report.of_file(Severity::Error, &file.label, problem);
        }
        all.sort_by_key(|it| (it.locale != source_locale, it.locale.clone()));
        Self { source_locale: source_locale.into(), all }
    }

    pub fn locales(&self) -> impl Iterator<Item = &str> {
        self.all.iter().map(|it| it.locale.as_str())
    }

    pub fn source_of(&self, text: &Text<'_>) -> Option<String> {
        text.source(&self.source_locale).map(gist)
    }

    /// `sources` has `source_of` every text of the build, by its key.
    pub fn prepare(&mut self, sources: &HashMap<String, String>) {
        self.all.iter_mut().for_each(|translations| translations.find_strays(sources));
    }

    pub fn translate(&mut self, key: &str, mut text: Text<'_>) {
        let Some(original) = self.source_of(&text) else { return };
        let mut sources = vec![original];
        for translations in &mut self.all {
            translations.apply(key, &sources, &mut text);
            // A translator may have worked from the reworded text.
            if translations.locale == self.source_locale {
                sources.extend(text.source(&self.source_locale).map(gist));
            }
        }
    }

    /// Warns of what is outdated, and gives each locale's tally.
    pub fn finish(self, build: &str, report: &mut Report) -> BTreeMap<String, Tally> {
        for Translations { file, locale, tally, .. } in
            self.all.iter().filter(|it| it.tally.outdated > 0)
        {
            let message =
                format!("Translations that are outdated, and so not served: {}.", tally.outdated);
            let hint = format!(
                "See them with `dtpr-catalog translate {build} --locale {locale} --out FILE`."
            );
            report.of_file(Severity::Warning, file, Problem::new(message, hint));
        }
        self.all.into_iter().map(|it| (it.locale, it.tally)).collect()
    }
}
