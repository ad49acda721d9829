//! Turns a release's files into records of the right shape, in either layout.

use std::collections::HashSet;
use std::ffi::OsStr;

use schemars::JsonSchema;
use serde_json::Value;

use super::checks::Unreadable;
use super::decode::{decode, unreadable};
use super::folder::{Folder, find};
use super::report::{Origin, Problem, Report, Severity};
use super::{Layout, json_array, parse};
use crate::model::{Locale, excerpt};
use crate::shape::{self, Path, Policy, Step};

const YAML_LIMIT_MIB: u64 = 1;
const JSON_LIMIT_MIB: u64 = 16;

pub struct Reader<'a> {
    pub folder: &'a Folder,
    pub layout: Layout,
    pub report: Report,
    /// The manifest's, once it is read.
    pub locales: Vec<Locale>,
    dropped_keys: HashSet<String>,
}

impl<'a> Reader<'a> {
    pub fn new(folder: &'a Folder, layout: Layout) -> Self {
        Self {
            folder,
            layout,
            report: Report::default(),
            locales: Vec::new(),
            dropped_keys: HashSet::new(),
        }
    }

    fn name_on_disk(&self, name: &str) -> std::ffi::OsString {
        let entries = self.folder.entries().unwrap_or_default();
        find(&entries, name).map_or(name.into(), |entry| entry.name.clone())
    }

    /// A file of one record. If it is unreadable a stand-in takes its place, and checking goes on.
    pub fn single<T: JsonSchema + 'static>(&mut self, name: &str) -> (Origin, Value) {
        self.file::<T>(self.folder, &self.name_on_disk(name)).unwrap_or_else(|| {
            let origin = Origin { misshapen: vec![Path::default()], ..Origin::default() };
            (origin, shape::check::<T>(Value::Null, Policy::default()).value)
        })
    }

    fn file<T: JsonSchema + 'static>(
        &mut self,
        folder: &Folder,
        name: &OsStr,
    ) -> Option<(Origin, Value)> {
        let limit = if self.layout == Layout::Source { YAML_LIMIT_MIB } else { JSON_LIMIT_MIB };
        let file = folder.label_of(name);
        match folder.read(name, limit).map_err(unreadable).and_then(|bytes| decode(&bytes)) {
            Ok(text) => self.record::<T>(Origin { file, text, ..Origin::default() }),
            Err(problem) => {
                self.report.of_file(Severity::Error, &file, problem);
                None
            }
        }
    }

    /// Visits the records of a JSON array or of a folder of YAML files, until `visit` says stop.
    pub fn records<T: JsonSchema + 'static>(
        &mut self,
        name: &str,
        mut visit: impl FnMut(&mut Report, Origin, Value) -> bool,
    ) -> Unreadable {
        let name = self.name_on_disk(name);
        let mut missed = Unreadable::default();
        let outcome = match self.layout {
            Layout::Source => self.yaml_records::<T>(&self.folder.child(&name), &mut missed, visit),
            Layout::Built => self.folder.open(&name).map_err(unreadable).and_then(|stream| {
                let (file, mut indexes) = (self.folder.label_of(&name), 0..);
                json_array::each_item(stream, |text, line| {
                    let item = indexes.next().map(|index| (index, line));
                    let record = self.record::<T>(Origin {
                        file: file.clone(),
                        text,
                        item,
                        ..Origin::default()
                    });
                    record.is_none_or(|(origin, json)| visit(&mut self.report, origin, json))
                })
            }),
        };
        if let Err(problem) = outcome {
            missed.any = true;
            self.report.of_file(Severity::Error, &self.folder.label_of(&name), problem);
        }
        missed
    }

    fn yaml_records<T: JsonSchema + 'static>(
        &mut self,
        folder: &Folder,
        missed: &mut Unreadable,
        mut visit: impl FnMut(&mut Report, Origin, Value) -> bool,
    ) -> Result<(), Problem> {
        for entry in folder.entries().map_err(unreadable)? {
            let Some(stem) = entry.stem_before(&["yaml", "yml"]) else {
                let problem = Problem::new(
                    "Skipped: this is not a YAML file.",
                    "Records end in .yaml or .yml.",
                );
                self.report.of_file(Severity::Warning, &folder.label_of(&entry.name), problem);
                continue;
            };
            let record = self.file::<T>(folder, &entry.name);
            if record.as_ref().is_none_or(|(_, json)| json["id"] == "") {
                missed.ids.insert(stem);
            }
            if record.is_some_and(|(origin, json)| !visit(&mut self.report, origin, json)) {
                break;
            }
        }
        Ok(())
    }

    fn record<T: JsonSchema + 'static>(&mut self, mut origin: Origin) -> Option<(Origin, Value)> {
        let json = parse(&origin.text, self.layout.syntax()).map_err(|problem| {
            let line = origin.item.map(|(_, line)| line).or(problem.line);
            self.report.of_file(Severity::Error, &origin.file, Problem { line, ..problem });
        });
        let keep_unknown_keys = self.layout == Layout::Built;
        let policy = Policy { keep_unknown_keys, authored: true, locales: &self.locales };
        let checked = shape::check::<T>(json.ok()?, policy);
        origin.id = checked.value["id"].as_str().filter(|id| !id.is_empty()).map(str::to_owned);
        let mut misshapen = Vec::new();
        for flaw in checked.flaws {
            self.report.error(&origin, &flaw.path, flaw.message, flaw.hint);
            misshapen.push(flaw.path);
        }
        origin.misshapen = misshapen;
        for path in checked.dropped {
            if let Some(Step::Key(key)) = path.0.last()
                && self.dropped_keys.insert(key.to_string())
            {
                let message = format!(
                    "The unknown key `{}` is dropped, here and wherever else it stands.",
                    excerpt(key)
                );
                self.report.warning(&origin, &path, message, "Remove it, or check its spelling.");
            }
        }
        Some((origin, checked.value))
    }
}
