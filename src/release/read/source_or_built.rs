//! Reads the source layout and the built layout, which hold the same records in other files.

use std::ffi::OsStr;

use schemars::JsonSchema;

use super::checked_release::{ReleaseFiles, Visit};
use super::folder::{Folder, find};
use super::json_array;
use super::record_reader::{Record, RecordReader};
use super::symbols::Symbols;
use crate::formats::decode::unreadable;
use crate::formats::json_check::UnknownKeys;
use crate::formats::problem::Problem;
use crate::formats::syntax::Syntax;
use crate::model::{Category, DatachainType, Element, Manifest, TranslationStatus, VersionId};
use crate::release::check::across_records::Unreadable;
use crate::release::check::report::{Origin, Report, Severity};
use crate::release::layout::Layout;

pub struct LayoutFiles<'a> {
    pub folder: &'a Folder,
    pub layout: Layout,
}

impl ReleaseFiles for LayoutFiles<'_> {
    fn label(&self) -> &str {
        &self.folder.label
    }

    fn source(&self) -> &str {
        &self.folder.source
    }

    fn is_built(&self) -> bool {
        self.layout == Layout::Built
    }

    fn manifest(&self, reader: &mut RecordReader<'_>) -> Record {
        self.single::<Manifest>(reader, self.layout.manifest())
    }

    fn datachain_type(&self, reader: &mut RecordReader<'_>) -> Record {
        self.single::<DatachainType>(reader, self.layout.datachain_type())
    }

    fn categories(&self, reader: &mut RecordReader<'_>, visit: Visit<'_>) -> Unreadable {
        self.many::<Category>(reader, self.layout.categories(), visit)
    }

    fn elements(&self, reader: &mut RecordReader<'_>, visit: Visit<'_>) -> Unreadable {
        self.many::<Element>(reader, self.layout.elements(), visit)
    }

    fn translation_status(&self, reader: &mut RecordReader<'_>) -> Option<Record> {
        let entries = self.folder.entries().unwrap_or_default();
        let file = find(&entries, self.layout.translation_status())?;
        reader.file::<TranslationStatus>(self.folder, &file.name, self.layout.syntax())
    }

    fn symbols(&self, report: &mut Report) -> Symbols {
        Symbols::of_release(self.folder, report)
    }
}

impl LayoutFiles<'_> {
    /// The id that the manifest gives, without checking the rest.
    pub fn claimed_id(&self) -> Option<VersionId> {
        let manifest =
            self.manifest(&mut RecordReader::new(&mut Report::default(), UnknownKeys::Keep));
        VersionId::parse(manifest.json["version"].as_str()?)
    }

    fn single<T: JsonSchema + 'static>(&self, reader: &mut RecordReader<'_>, name: &str) -> Record {
        let record =
            reader.file::<T>(self.folder, &self.folder.name_on_disk(name), self.layout.syntax());
        record.unwrap_or_else(RecordReader::stand_in::<T>)
    }

    fn many<T: JsonSchema + 'static>(
        &self,
        reader: &mut RecordReader<'_>,
        name: &str,
        visit: Visit<'_>,
    ) -> Unreadable {
        let name = self.folder.name_on_disk(name);
        let outcome = match self.layout {
            Layout::Source => source_records::<T>(&self.folder.child(&name), reader, visit),
            Layout::Built => built_records::<T>(self.folder, &name, reader, visit),
        };
        outcome.unwrap_or_else(|problem| {
            reader.report.of_file(Severity::Error, &self.folder.label_of(&name), problem);
            Unreadable { any: true, ..Unreadable::default() }
        })
    }
}

/// The source layout's records: a folder of YAML files.
fn source_records<T: JsonSchema + 'static>(
    folder: &Folder,
    reader: &mut RecordReader<'_>,
    visit: Visit<'_>,
) -> Result<Unreadable, Problem> {
    let mut missed = Unreadable::default();
    for entry in folder.entries().map_err(unreadable)? {
        let Some(stem) = entry.stem_before(&["yaml", "yml"]) else {
            let problem =
                Problem::new("Skipped: this is not a YAML file.", "Records end in .yaml or .yml.");
            reader.report.of_file(Severity::Warning, &folder.label_of(&entry.name), problem);
            continue;
        };
        let record = reader.file::<T>(folder, &entry.name, Syntax::Yaml);
        if record.as_ref().is_none_or(|record| record.json["id"] == "") {
            missed.ids.insert(stem);
        }
        if record.is_some_and(|record| !visit(reader.report, record)) {
            break;
        }
    }
    Ok(missed)
}

/// The built layout's records: one JSON array.
fn built_records<T: JsonSchema + 'static>(
    folder: &Folder,
    name: &OsStr,
    reader: &mut RecordReader<'_>,
    visit: Visit<'_>,
) -> Result<Unreadable, Problem> {
    let (file, mut indexes) = (folder.label_of(name), 0..);
    json_array::each_item(folder.open(name).map_err(unreadable)?, |text, line| {
        let item = indexes.next().map(|index| (index, line));
        let origin = Origin { file: file.clone(), text, item, ..Origin::default() };
        reader.text::<T>(origin, Syntax::Json).is_none_or(|record| visit(reader.report, record))
    })?;
    Ok(Unreadable::default())
}
