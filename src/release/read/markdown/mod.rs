//! Reads the device vocabulary from the older Markdown layout of the DTPR repository.

mod front_matter;
mod pictures;
mod supplied;
mod survey;
mod translations;

use std::collections::BTreeSet;

use serde_json::json;

use super::checked_release::{ReleaseFiles, Visit};
use super::folder::{Folder, FolderEntry, find};
use super::record_reader::{Record, RecordReader};
use super::symbols::Symbols;
use crate::formats::problem::Problem;
use crate::model::{Category, DatachainType, Element, Manifest, VersionId, excerpt, is_id};
use crate::release::check::across_records::Unreadable;
use crate::release::check::report::{Origin, Report, Severity};
use pictures::Pictures;
use survey::{Survey, TYPE};
use translations::{ENGLISH, LocaleFolders};

const FOLDERS: [&str; 3] = ["datachain_types", "categories", "elements"];
const OBSOLETE_FOLDER: &str = "dtpr.v0";
const TYPE_KEYS: [&str; 4] = ["id", "name", "description", "updated_at"];
const CATEGORY_KEYS: [&str; 6] =
    ["id", "name", "description", "prompt", "datachain_type", "updated_at"];
const ELEMENT_KEYS: [&str; 7] =
    ["id", "name", "description", "category", "symbol", "icon", "updated_at"];

pub fn has_layout(folder: &Folder, entries: &[FolderEntry]) -> bool {
    FOLDERS
        .iter()
        .all(|name| find(entries, name).is_some_and(|it| it.is_folder || it.is_broken_link))
        && !folder.path.ends_with(OBSOLETE_FOLDER)
}

pub struct MarkdownFiles<'a> {
    folder: &'a Folder,
    types: LocaleFolders,
    categories: LocaleFolders,
    elements: LocaleFolders,
    pictures: Pictures,
    survey: Survey,
    /// English, then the others in order.
    locales: Vec<String>,
}

impl<'a> MarkdownFiles<'a> {
    pub fn open(folder: &'a Folder, report: &mut Report) -> Self {
        let [types, categories, elements] = FOLDERS
            .map(|name| LocaleFolders::list(&folder.child(folder.name_on_disk(name)), report));
        let survey = Survey::of(&categories, &elements, report);
        let mut others = BTreeSet::from_iter(types.locales_of(TYPE));
        others.extend(
            survey.categories.iter().flat_map(|listed| categories.locales_of(&listed.stem)),
        );
        others.extend(survey.elements.iter().flat_map(|listed| elements.locales_of(&listed.stem)));
        let others = others.into_iter().filter(|locale| *locale != ENGLISH).cloned();
        let locales = [ENGLISH.into()].into_iter().chain(others).collect();
        let pictures = Pictures::beside(folder, report);
        Self { folder, types, categories, elements, pictures, survey, locales }
    }

    pub fn id(&self) -> Option<VersionId> {
        let time = self.survey.updated_at?.to_string();
        VersionId::parse(&format!("{TYPE}@{}-beta", time.split('T').next()?))
    }

    /// The known categories in their order, and then any others.
    fn display_order(&self) -> Vec<&str> {
        let mut ids: Vec<_> =
            self.survey.categories.iter().map(|it| it.category_id.as_str()).collect();
        ids.retain(|id| is_id(id));
        ids.sort_by_key(|id| {
            supplied::CATEGORIES.iter().position(|it| it.id == *id).unwrap_or(usize::MAX)
        });
        ids.dedup();
        ids
    }

    fn category(&self, stem: &str, id: &str, reader: &mut RecordReader<'_>) -> Option<Record> {
        let mut draft = self.categories.draft(stem, reader.report)?;
        let known = supplied::CATEGORIES.iter().find(|it| it.id == id).unwrap_or_else(|| {
            let message = format!(
                "The category `{}` is new to this program, so it comes last, as a circle.",
                excerpt(id)
            );
            let problem =
                Problem::new(message, "A later version of the program may know its place.");
            draft.english.report(reader.report, Severity::Warning, "id", problem);
            &supplied::OTHER_CATEGORY
        });
        let place = self.display_order().iter().position(|it| *it == id).unwrap_or(0);
        draft.copy("id");
        draft.copy("datachain_type");
        for key in ["name", "description", "prompt"] {
            draft.gather(key, key);
        }
        draft.set("required", "id", known.is_required.into());
        draft.set("order", "id", (place + 1).into());
        draft.set("shape", "id", known.outline.name().into());
        draft.set("element_variables", "id", known.variables(&self.locales));
        Some(draft.finish::<Category>(&CATEGORY_KEYS, reader))
    }

    fn element(
        &self,
        stem: &str,
        category_id: &str,
        reader: &mut RecordReader<'_>,
    ) -> Option<Record> {
        let mut draft = self.elements.draft(stem, reader.report)?;
        draft.copy("id");
        draft.set("category_id", "category", category_id.into());
        draft.gather("title", "name");
        draft.gather("description", "description");
        match self.pictures.symbol_id(&draft.english, reader.report) {
            Some(id) => draft.set("symbol_id", "symbol", id.into()),
            None => draft.mark_faulty("symbol_id"),
        }
        if let Some(identifiability) = self.pictures.identifiability(&draft.english, reader.report)
        {
            draft.set("context", "icon", identifiability.context(&self.locales));
        }
        Some(draft.finish::<Element>(&ELEMENT_KEYS, reader))
    }

    fn lacks(&self, what: &str, hint: &str, report: &mut Report) {
        let problem = Problem::new(format!("The device vocabulary lacks {what}."), hint);
        report.of_file(Severity::Error, &self.folder.label, problem);
    }
}

impl ReleaseFiles for MarkdownFiles<'_> {
    fn label(&self) -> &str {
        &self.folder.label
    }

    fn source(&self) -> &str {
        &self.folder.source
    }

    fn is_built(&self) -> bool {
        false
    }

    fn manifest(&self, reader: &mut RecordReader<'_>) -> Record {
        let (Some(id), Some(time)) = (self.id(), self.survey.updated_at) else {
            self.lacks("a date", "Give its English files an `updated_at`.", reader.report);
            return RecordReader::stand_in::<Manifest>();
        };
        let manifest = json!({
            "version": id.as_str(),
            "status": "beta",
            "created_at": time.to_string(),
            "notes": supplied::NOTES,
            "locales": self.locales,
        });
        let origin = Origin { file: self.folder.label.clone(), ..Origin::default() };
        reader.value::<Manifest>(origin, manifest)
    }

    fn datachain_type(&self, reader: &mut RecordReader<'_>) -> Record {
        let Some(mut draft) = self.types.draft(TYPE, reader.report) else {
            self.lacks("its type", "Add or mend datachain_types/en/device.md.", reader.report);
            return RecordReader::stand_in::<DatachainType>();
        };
        draft.copy("id");
        draft.gather("name", "name");
        draft.gather("description", "description");
        draft.set("categories", "id", self.display_order().into());
        draft.set("locales", "id", json!(self.locales));
        draft.finish::<DatachainType>(&TYPE_KEYS, reader)
    }

    fn categories(&self, reader: &mut RecordReader<'_>, visit: Visit<'_>) -> Unreadable {
        for listed in &self.survey.categories {
            if let Some(record) = self.category(&listed.stem, &listed.category_id, reader) {
                visit(reader.report, record);
            }
        }
        self.survey.unreadable_categories.clone()
    }

    fn symbols(&self, report: &mut Report) -> Symbols {
        self.pictures.symbols(self.survey.symbols.iter(), report)
    }

    fn elements(&self, reader: &mut RecordReader<'_>, visit: Visit<'_>) -> Unreadable {
        for listed in &self.survey.elements {
            let record = self.element(&listed.stem, &listed.category_id, reader);
            if record.is_some_and(|record| !visit(reader.report, record)) {
                break;
            }
        }
        Unreadable::default()
    }
}
