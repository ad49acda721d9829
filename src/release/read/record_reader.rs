//! Gives the records of any layout their right form, and reports what is wrong with them.

use std::collections::HashSet;
use std::ffi::OsStr;

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

use super::decode::{decode, unreadable};
use super::folder::Folder;
use crate::json_check::{self, Path, Policy, Step};
use crate::model::{Locale, Manifest, excerpt};
use crate::release::check::report::{Origin, Report, Severity};
use crate::release::problem::Problem;
use crate::release::syntax::{Syntax, parse};

/// A record that deserializes to its type: faulty parts hold stand-ins.
pub struct Record {
    pub origin: Origin,
    pub json: Value,
}

pub struct RecordReader<'a> {
    pub report: &'a mut Report,
    keeps_unknown_keys: bool,
    /// The manifest's, once it is read.
    locales: Vec<Locale>,
    dropped_keys: HashSet<String>,
}

impl<'a> RecordReader<'a> {
    pub fn new(report: &'a mut Report, keeps_unknown_keys: bool) -> Self {
        Self { report, keeps_unknown_keys, locales: Vec::new(), dropped_keys: HashSet::new() }
    }

    /// From now on, texts may have only this manifest's locales.
    pub fn use_locales_of(&mut self, manifest: &Record) {
        if !manifest.origin.misshapen.iter().any(|path| path.is_within(&Path::of("locales"))) {
            self.locales =
                Manifest::deserialize(&manifest.json).map_or(Vec::new(), |it| it.locales);
        }
    }

    /// Takes the place of a file that cannot be read, so that checking goes on.
    pub fn stand_in<T: JsonSchema + 'static>() -> Record {
        let origin = Origin { misshapen: vec![Path::default()], ..Origin::default() };
        Record { origin, json: json_check::check::<T>(Value::Null, Policy::default()).value }
    }

    pub fn file<T: JsonSchema + 'static>(
        &mut self,
        folder: &Folder,
        name: &OsStr,
        syntax: Syntax,
    ) -> Option<Record> {
        let file = folder.label_of(name);
        match read_text(folder, name, syntax) {
            Ok(text) => self.text::<T>(Origin { file, text, ..Origin::default() }, syntax),
            Err(problem) => {
                self.report.of_file(Severity::Error, &file, problem);
                None
            }
        }
    }

    pub fn text<T: JsonSchema + 'static>(
        &mut self,
        origin: Origin,
        syntax: Syntax,
    ) -> Option<Record> {
        match parse(&origin.text, syntax) {
            Ok(json) => Some(self.value::<T>(origin, json)),
            Err(problem) => {
                let line = origin.item.map(|(_, line)| line).or(problem.line);
                self.report.of_file(Severity::Error, &origin.file, Problem { line, ..problem });
                None
            }
        }
    }

    pub fn value<T: JsonSchema + 'static>(&mut self, mut origin: Origin, json: Value) -> Record {
        let keep_unknown_keys = self.keeps_unknown_keys;
        let policy = Policy { keep_unknown_keys, authored: true, locales: &self.locales };
        let checked = json_check::check::<T>(json, policy);
        origin.id = checked.value["id"].as_str().filter(|id| !id.is_empty()).map(str::to_owned);
        let mut misshapen = Vec::new();
        for flaw in checked.flaws {
            self.report.error(&origin, &flaw.path, flaw.message, flaw.hint);
            misshapen.push(flaw.path);
        }
        origin.misshapen.extend(misshapen);
        checked.dropped.iter().for_each(|path| self.drop_key(&origin, path));
        Record { origin, json: checked.value }
    }

    /// Warns of the unknown key at `path`, once for each name.
    pub fn drop_key(&mut self, origin: &Origin, path: &Path) {
        if let Some(Step::Key(key)) = path.0.last()
            && self.dropped_keys.insert(key.to_string())
        {
            let message = format!(
                "The unknown key `{}` is dropped, here and wherever else it stands.",
                excerpt(key)
            );
            self.report.warning(origin, path, message, "Remove it, or check its spelling.");
        }
    }
}

pub fn read_text(folder: &Folder, name: &OsStr, syntax: Syntax) -> Result<String, Problem> {
    folder
        .read(name, syntax.record_limit_mib())
        .map_err(unreadable)
        .and_then(|bytes| decode(&bytes))
}
