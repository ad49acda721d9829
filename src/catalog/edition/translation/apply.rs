//! Puts an edition's translations into a build. A translation is used only if its source text has
//! not changed since it was made.

use std::collections::{HashMap, HashSet};

use super::entry::{TranslationEntry, variables_in};
use super::file::{Format, TranslationFile};
use super::tally::Tally;
use crate::catalog::edition::files::File;
use crate::catalog::edition::texts::{Text, gist, is_built_in_label};
use crate::formats::Problem;
use crate::formats::json_check::Path;
use crate::model::listing;
use crate::release::Report;
use crate::release::parts::{Origin, Place, Severity};

/// One locale's file.
pub struct Translations {
    pub locale: String,
    pub file: String,
    pub tally: Tally,
    /// By key and the gist of the source.
    entries: HashMap<(String, String), TranslationEntry>,
    /// The keys that have a translation, or once had one.
    worked_on: HashSet<String>,
    /// Translations whose text is no longer at its key, by the gist of their source.
    strays: HashMap<String, String>,
}

impl Translations {
    pub fn read(file: &File<'_>, locale: String, report: &mut Report) -> Self {
        let read = TranslationFile::read(file.text, Format::of(file.name).unwrap_or(Format::Csv));
        let read = read.and_then(|it| it.require_language(&locale).map(|()| it));
        let read = read.map_err(|problem| report.of_file(Severity::Error, &file.label, problem));
        let (mut entries, mut worked_on) = (HashMap::<_, TranslationEntry>::new(), HashSet::new());
        for entry in
            read.map_or(Vec::new(), |it| it.entries).into_iter().filter(|it| !it.is_obsolete)
        {
            let identity = (entry.key.clone(), gist(&entry.source));
            let earlier = entries.get(&identity).filter(|earlier| earlier.is_translated());
            let error = fault_of(&entry, earlier).map(|it| (Severity::Error, it));
            if let Some((severity, problem)) =
                error.or(entry.damage().map(|it| (Severity::Warning, it)))
            {
                report.of_field(
                    severity,
                    &origin_of(&entry, &file.label),
                    &Path::default(),
                    problem,
                );
            }
            if entry.is_translated() || entry.awaits_review() {
                worked_on.insert(entry.key.clone());
            }
            if earlier.is_none() {
                entries.insert(identity, entry);
            }
        }
        Self {
            locale,
            file: file.label.clone(),
            tally: Tally::default(),
            entries,
            worked_on,
            strays: HashMap::new(),
        }
    }

    /// `sources` has the gist of every text of the build, by its key.
    pub fn find_strays(&mut self, sources: &HashMap<String, String>) {
        let is_stray = |key, source| sources.get(key) != Some(source);
        let entries = self
            .entries
            .iter()
            .filter(|((key, source), it)| it.is_translated() && is_stray(key, source));
        let mut strays: Vec<_> = entries.collect();
        // Of several, the same one must win however the rows are sorted.
        strays.sort_by(|a, b| b.0.cmp(a.0));
        self.strays = strays
            .into_iter()
            .map(|((_, source), it)| (source.clone(), it.translation.clone()))
            .collect();
    }

    /// `sources` are the gists that the text is known by.
    pub fn apply(&mut self, key: &str, sources: &[String], text: &mut Text<'_>) {
        let own =
            sources.iter().find_map(|source| self.entries.get(&(key.to_owned(), source.clone())));
        let translation = match own {
            Some(entry) => entry.is_translated().then_some(&entry.translation),
            None => sources.iter().find_map(|source| self.strays.get(source)),
        };
        if let Some(translation) = translation {
            // Some people type a space after each separator of a CSV.
            text.set(&self.locale, translation.trim_start_matches(' '));
        }
        match translation {
            None if self.worked_on.contains(key) => self.tally.outdated += 1,
            _ if text.get(&self.locale).is_some_and(|it| is_built_in_label(key, it)) => {}
            _ if text.get(&self.locale).is_some() => self.tally.done += 1,
            _ => self.tally.missing += 1,
        }
    }
}

/// `earlier` is a translation of the same text, further up in the file.
fn fault_of(entry: &TranslationEntry, earlier: Option<&TranslationEntry>) -> Option<Problem> {
    let (wanted, given) = (variables_in(&entry.source), variables_in(&entry.translation));
    let written = |names: Vec<&&str>| listing(names.iter().map(|name| format!("{{{{{name}}}}}")));
    let (message, hint) = if !entry.is_translated() {
        return None;
    } else if entry.source.trim().is_empty() {
        (
            "The translation has no source.".into(),
            "Put the source back: it tells when a translation is outdated.",
        )
    } else if !wanted.is_subset(&given) {
        (
            format!("The translation lacks {}.", written(wanted.difference(&given).collect())),
            "Copy it from the source, untranslated.",
        )
    } else if wanted != given {
        (
            format!("The source has no {}.", written(given.difference(&wanted).collect())),
            "Take it out of the translation.",
        )
    } else {
        let other = earlier.filter(|earlier| earlier.translation != entry.translation)?;
        (format!("Line {} has another translation of this text.", other.line), "Keep one of them.")
    };
    Some(Problem::new(message, hint))
}

fn origin_of(entry: &TranslationEntry, file: &str) -> Origin {
    let place = Place { file: file.into(), line: Some(entry.line), field: entry.label() };
    Origin { parts: vec![(Path::default(), place)], ..Origin::default() }
}
