//! The files of one name in each locale's folder, and the record that they make together.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};

use schemars::JsonSchema;
use serde_json::{Map, Value, json};

use super::front_matter::FrontMatter;
use crate::formats::json_check::{Path, UnknownKey};
use crate::formats::problem::Problem;
use crate::model::Locale;
use crate::release::check::report::{Origin, Report, Severity};
use crate::release::read::folder::Folder;
use crate::release::read::record_reader::{Record, RecordReader};

pub const ENGLISH: &str = "en";

/// A folder such as `elements`, which has a folder for each locale.
#[derive(Default)]
pub struct LocaleFolders {
    /// Each locale's folder, and its files' names by their stems.
    by_locale: BTreeMap<String, (Folder, BTreeMap<String, OsString>)>,
}

impl LocaleFolders {
    pub fn list(parent: &Folder, report: &mut Report) -> Self {
        let mut folders = Self::default();
        for entry in parent.entries_or_report(report) {
            let (folder, locale) =
                (parent.child(&entry.name), entry.name.to_string_lossy().replace('_', "-"));
            let locale = if locale.eq_ignore_ascii_case(ENGLISH) { ENGLISH.into() } else { locale };
            if !(entry.is_folder || entry.is_broken_link) || !(Locale::FORM.accepts)(&locale) {
                let hint = "Files go in a folder named after their locale, such as `pt-BR`.";
                let problem = Problem::new("Skipped: this is not a locale's folder.", hint);
                report.of_file(Severity::Warning, &folder.label, problem);
                continue;
            }
            let files = markdown_files(&folder, report);
            folders.by_locale.insert(locale, (folder, files));
        }
        folders.warn_of_files_without_english(report);
        folders
    }

    fn warn_of_files_without_english(&self, report: &mut Report) {
        for (folder, files) in self.by_locale.values() {
            for (_, name) in files.iter().filter(|(stem, _)| self.file(ENGLISH, stem).is_none()) {
                let message = "Skipped: there is no English file of this name.";
                let problem = Problem::new(message, "Add one, or give this file its name.");
                report.of_file(Severity::Warning, &folder.label_of(name), problem);
            }
        }
    }

    fn file(&self, locale: &str, stem: &str) -> Option<(&Folder, &OsStr)> {
        let (folder, files) = self.by_locale.get(locale)?;
        Some((folder, files.get(stem)?))
    }

    /// The locales that have a file of this stem.
    pub fn locales_of(&self, stem: &str) -> impl Iterator<Item = &String> {
        self.by_locale.keys().filter(move |locale| self.file(locale, stem).is_some())
    }

    /// In byte order of the English files' names.
    pub fn stems(&self) -> Vec<&str> {
        let files = self.by_locale.get(ENGLISH).into_iter().flat_map(|(_, files)| files);
        let mut files: Vec<_> = files.collect();
        files.sort_by_key(|(_, name)| name.as_encoded_bytes());
        files.into_iter().map(|(stem, _)| stem.as_str()).collect()
    }

    pub fn english(&self, stem: &str, report: &mut Report) -> Option<FrontMatter> {
        let (folder, name) = self.file(ENGLISH, stem)?;
        FrontMatter::read(folder, name, report)
    }

    /// `None` if the English file cannot be read.
    pub fn draft(&self, stem: &str, report: &mut Report) -> Option<Draft> {
        let english = self.english(stem, report)?;
        let mut translations = Vec::new();
        for locale in self.locales_of(stem).filter(|locale| *locale != ENGLISH) {
            let (folder, name) = self.file(locale, stem)?;
            translations
                .extend(FrontMatter::read(folder, name, report).map(|it| (locale.clone(), it)));
        }
        let origin = Origin { file: english.file.clone(), ..Origin::default() };
        Some(Draft { english, translations, origin, fields: Map::new() })
    }
}

fn markdown_files(folder: &Folder, report: &mut Report) -> BTreeMap<String, OsString> {
    let mut files = BTreeMap::new();
    for entry in folder.entries_or_report(report) {
        let label = folder.label_of(&entry.name);
        let Some(stem) = entry.stem_before(&["md", "markdown"]) else {
            let problem =
                Problem::new("Skipped: this is not a Markdown file.", "Records end in .md.");
            report.of_file(Severity::Warning, &label, problem);
            continue;
        };
        if files.insert(stem, entry.name).is_some() {
            let problem =
                Problem::new("Another file here has the same name.", "Remove one of them.");
            report.of_file(Severity::Error, &label, problem);
        }
    }
    files
}

/// A record on its way from Markdown files, which remembers where each field was written.
pub struct Draft {
    pub english: FrontMatter,
    translations: Vec<(String, FrontMatter)>,
    origin: Origin,
    fields: Map<String, Value>,
}

impl Draft {
    /// Sets a field whose value follows from the English file's `key`.
    pub fn set(&mut self, field: &'static str, key: &str, value: Value) {
        self.origin.parts.push((Path::of(field), self.english.place_of(key)));
        self.fields.insert(field.into(), value);
    }

    /// Keeps the checks quiet about a field whose fault has been reported.
    pub fn mark_faulty(&mut self, field: &'static str) {
        self.origin.silenced.push(Path::of(field));
    }

    pub fn copy(&mut self, key: &'static str) {
        self.set(key, key, self.english.fields[key].clone());
    }

    /// Sets a text from `key` in each locale that has it.
    pub fn gather(&mut self, field: &'static str, key: &str) {
        let others = self.translations.iter().map(|(locale, file)| (locale.as_str(), file));
        let mut entries = Vec::new();
        for (locale, file) in [(ENGLISH, &self.english)].into_iter().chain(others) {
            if !file.fields[key].is_null()
                && file.text(key).is_none_or(|text| !text.trim().is_empty())
            {
                self.origin.parts.push((Path::of(field).index(entries.len()), file.place_of(key)));
                entries.push(json!({"locale": locale, "value": file.fields[key]}));
            }
        }
        self.set(field, key, entries.into());
    }

    /// Checks the record, and warns of what its files hold beyond `known_keys`.
    pub fn finish<T: JsonSchema + 'static>(
        mut self,
        known_keys: &[&str],
        reader: &mut RecordReader<'_>,
    ) -> Record {
        for file in
            [&self.english].into_iter().chain(self.translations.iter().map(|(_, file)| file))
        {
            let keys = file.fields.as_object().into_iter().flat_map(Map::keys);
            for key in keys.filter(|key| !known_keys.contains(&key.as_str())) {
                let path = Path::default().named(key);
                reader.warn_of_key(
                    &file.origin_at(key),
                    &UnknownKey { path, known: Vec::new(), is_kept: false },
                );
            }
            if let Some(line) = file.body_line {
                let message = "The text after the front matter is dropped.";
                let problem = Problem::new(message, "Move it into `description`.").on_line(line);
                reader.report.of_file(Severity::Warning, &file.file, problem);
            }
        }
        self.origin.parts.push((Path::default(), self.english.place_of("id")));
        reader.value::<T>(self.origin, self.fields.into())
    }
}
