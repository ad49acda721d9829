//! Brings a translation file up to date with a release. No work of the translator's is lost.

use std::collections::HashMap;

use anyhow::Result;

use super::entry::{OUTDATED, TranslationEntry, variables_in};
use super::file::{Format, TranslationFile};
use super::po_format;
use super::tally::Tally;
use crate::catalog::edition::build_notes::is_build;
use crate::catalog::edition::texts::{each_in_release, gist, is_built_in_label};
use crate::release::Content;

const GONE: &str = "This text is no longer in the release.";

/// The texts of a release, with the translations that are known for them.
pub struct Memory {
    locale: String,
    source_locale: String,
    texts: Vec<TranslationEntry>,
    /// Whether the release is a build of an edition.
    is_build: bool,
    /// By the gist of each source.
    elsewhere: HashMap<String, Found>,
}

/// The first translation of a text that was found in any release, and the first in one that is not
/// a build of an edition.
#[derive(Default)]
struct Found {
    anywhere: Option<String>,
    outside_builds: Option<String>,
}

impl Memory {
    pub fn of(release: &dyn Content, locale: &str) -> Result<Self> {
        let (source_locale, mut texts) = (release.head().fallback_locale(), Vec::new());
        each_in_release(release, &mut |key, text| {
            let Some(source) = text.source(source_locale) else { return };
            let translation = text.get(locale).filter(|it| fits(source, it)).unwrap_or_default();
            // gettext wants a source and its translation to begin and end alike.
            let (source, translation) = (source.trim().into(), translation.trim().into());
            texts.push(TranslationEntry {
                key: key.into(),
                source,
                translation,
                ..TranslationEntry::default()
            });
        })?;
        let elsewhere = texts.iter().map(|text| (gist(&text.source), Found::default())).collect();
        let (locale, source_locale) = (locale.into(), source_locale.into());
        Ok(Self { locale, source_locale, texts, is_build: is_build(release.head()), elsewhere })
    }

    /// Earlier releases given to this are preferred.
    pub fn learn_from(&mut self, other: &dyn Content) -> Result<()> {
        if !other.head().locales().iter().any(|it| it.eq_ignore_ascii_case(&self.locale)) {
            return Ok(());
        }
        let is_build = is_build(other.head());
        each_in_release(other, &mut |_, text| {
            if let (Some(source), Some(translation)) =
                (text.get(&self.source_locale), text.get(&self.locale))
                && fits(source, translation)
                && let Some(known) = self.elsewhere.get_mut(&gist(source))
            {
                known.anywhere.get_or_insert_with(|| translation.trim().into());
                if !is_build {
                    known.outside_builds.get_or_insert_with(|| translation.trim().into());
                }
            }
        })
    }

    /// What to fill an empty entry with. If the file had the entry already, a reviewer may have
    /// emptied it, and an edition's builds would only bring back what she took out.
    fn translation_of(&self, text: &TranslationEntry, is_new_in_file: bool) -> Option<String> {
        let own = Some(&text.translation).filter(|it| !it.is_empty());
        let found = self.elsewhere.get(&gist(&text.source))?;
        if is_new_in_file {
            own.or(found.anywhere.as_ref()).cloned()
        } else {
            own.filter(|_| !self.is_build).or(found.outside_builds.as_ref()).cloned()
        }
    }
}

fn fits(source: &str, translation: &str) -> bool {
    variables_in(source) == variables_in(translation)
}

pub fn merge(file: &mut TranslationFile, memory: Memory) -> Tally {
    let mut old = OldEntries::new(std::mem::take(&mut file.entries));
    let rewords_source = memory.locale.eq_ignore_ascii_case(&memory.source_locale);
    // Entries that are still right come first, so that no other text takes them.
    let kept: Vec<_> =
        memory.texts.iter().map(|text| old.take_current(text, rewords_source)).collect();
    let moved: Vec<_> = (kept.into_iter().zip(&memory.texts))
        .map(|(kept, text)| old.or_moved(kept, text))
        .collect();
    let mut tally = Tally::default();
    for (found, text) in moved.into_iter().zip(&memory.texts) {
        let is_new_in_file = found.is_none();
        let outdated =
            || old.take_by_key(&text.key).map(|entry| outdate(entry, &text.source, file.format));
        let mut entry = found.or_else(outdated).unwrap_or_else(|| text.clone());
        (entry.key, entry.is_obsolete) = (text.key.clone(), false);
        entry.note = entry.note.replace(GONE, "").trim().into();
        if !entry.has_translation() && !entry.awaits_review() {
            entry.translation = memory.translation_of(text, is_new_in_file).unwrap_or_default();
            entry.is_fuzzy = false;
        }
        match (entry.is_translated(), entry.awaits_review()) {
            (true, _) if is_built_in_label(&entry.key, &entry.translation) => {}
            (true, _) => tally.done += 1,
            (false, true) => tally.outdated += 1,
            (false, false) => tally.missing += 1,
        }
        file.entries.push(entry);
    }
    for mut entry in old.entries.into_iter().flatten().filter(TranslationEntry::holds_work) {
        match file.format {
            Format::Csv => entry.add_note(GONE),
            Format::Po => entry.is_obsolete = true,
        }
        file.entries.push(entry);
    }
    tally
}

/// A CSV has no mark that keeps a translation from being served, so there it moves to the note.
fn outdate(mut entry: TranslationEntry, source: &str, format: Format) -> TranslationEntry {
    let old_source = std::mem::replace(&mut entry.source, source.into());
    if entry.is_translated() || (entry.has_translation() && !entry.note.contains(OUTDATED)) {
        let note = format!(
            "{OUTDATED} The source was: {old_source}\nIts translation was: {}",
            entry.translation
        );
        entry.add_note(&note);
        if format == Format::Po {
            entry.extras.retain(|comment| entry.is_fuzzy || !comment.starts_with("#|"));
            po_format::mark_outdated(&mut entry, &old_source);
        } else {
            entry.translation.clear();
        }
    }
    entry
}

/// Each is taken at most once.
struct OldEntries {
    entries: Vec<Option<TranslationEntry>>,
    by_key: HashMap<String, Vec<usize>>,
    by_source: HashMap<String, Vec<usize>>,
}

impl OldEntries {
    fn new(entries: Vec<TranslationEntry>) -> Self {
        let (mut by_key, mut by_source): (HashMap<_, Vec<_>>, HashMap<_, Vec<_>>) =
            Default::default();
        for (at, entry) in entries.iter().enumerate() {
            by_key.entry(entry.key.clone()).or_default().push(at);
            if entry.has_translation() {
                by_source.entry(gist(&entry.source)).or_default().push(at);
            }
        }
        Self { entries: entries.into_iter().map(Some).collect(), by_key, by_source }
    }

    /// Where the file rewords the source language, a build has the new words as its source.
    fn take_current(
        &mut self,
        text: &TranslationEntry,
        rewords_source: bool,
    ) -> Option<TranslationEntry> {
        let wanted = gist(&text.source);
        let rewords =
            |entry: &TranslationEntry| rewords_source && gist(&entry.translation) == wanted;
        let places = self.by_key.get(&text.key)?;
        places.iter().find_map(|&at| {
            self.entries[at].take_if(|it| gist(&it.source) == wanted || rewords(it))
        })
    }

    /// An empty entry gives way to the translation of a text that has moved here.
    fn or_moved(
        &mut self,
        current: Option<TranslationEntry>,
        text: &TranslationEntry,
    ) -> Option<TranslationEntry> {
        if current.as_ref().is_some_and(TranslationEntry::holds_work) {
            return current;
        }
        let places = self.by_source.get(&gist(&text.source)).into_iter().flatten();
        places.copied().find_map(|at| self.entries[at].take()).or(current)
    }

    fn take_by_key(&mut self, key: &str) -> Option<TranslationEntry> {
        self.by_key.get(key)?.iter().find_map(|&at| self.entries[at].take())
    }
}
