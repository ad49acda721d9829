//! Checks the shape of each record, whatever layout it came from, and reports its errors.

use std::collections::HashSet;
use std::ffi::OsStr;

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::Value;

use super::folder::Folder;
use crate::formats::decode::{decode, unreadable};
use crate::formats::json_check::{self, Path, Policy, Step, UnknownKey, UnknownKeys};
use crate::formats::problem::Problem;
use crate::formats::syntax::{Syntax, parse_with_doubts};
use crate::model::{Locale, Manifest, did_you_mean, excerpt};
use crate::release::check::report::{Origin, Report, Severity};

/// Keys that the standard once had, by record. The first releases' source files still hold them, but
/// the public server's build leaves them out, and both layouts must give one digest.
const RETIRED_KEYS: [(&str, &str); 2] = [("Category", "context"), ("Element", "citation")];

/// A record that deserializes to its type: faulty parts hold stand-ins.
pub struct Record {
    pub origin: Origin,
    pub json: Value,
}

pub struct RecordReader<'a> {
    pub report: &'a mut Report,
    unknown_keys: UnknownKeys,
    /// The manifest's, once it is read.
    locales: Vec<Locale>,
    reported_keys: HashSet<String>,
}

impl<'a> RecordReader<'a> {
    pub fn new(report: &'a mut Report, unknown_keys: UnknownKeys) -> Self {
        Self { report, unknown_keys, locales: Vec::new(), reported_keys: HashSet::new() }
    }

    /// From now on, texts may have only this manifest's locales.
    pub fn use_locales_of(&mut self, manifest: &Record) {
        if !manifest.origin.silenced.iter().any(|path| path.is_within(&Path::of("locales"))) {
            self.locales =
                Manifest::deserialize(&manifest.json).map_or(Vec::new(), |it| it.locales);
        }
    }

    /// Takes the place of a file that cannot be read, so that checking goes on.
    pub fn stand_in<T: JsonSchema + 'static>() -> Record {
        let origin = Origin { silenced: vec![Path::default()], ..Origin::default() };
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
        match parse_with_doubts(&origin.text, syntax) {
            Ok((json, doubts)) => {
                self.report.of_doubts(&origin.file, doubts);
                Some(self.value::<T>(origin, json))
            }
            Err(problem) => {
                let line = origin.item.map(|(_, line)| line).or(problem.line);
                self.report.of_file(Severity::Error, &origin.file, Problem { line, ..problem });
                None
            }
        }
    }

    pub fn value<T: JsonSchema + 'static>(&mut self, mut origin: Origin, json: Value) -> Record {
        let policy =
            Policy { unknown_keys: self.unknown_keys, authored: true, locales: &self.locales };
        let mut checked = json_check::check::<T>(json, policy);
        origin.id = checked.value["id"].as_str().filter(|id| !id.is_empty()).map(str::to_owned);
        let mut silenced = Vec::new();
        for flaw in checked.flaws {
            self.report.error(&origin, &flaw.path, flaw.message, flaw.hint);
            silenced.push(flaw.path);
        }
        origin.silenced.extend(silenced);
        for mut key in checked.unknown_keys {
            if let [Step::Key(name)] = &key.path.0[..]
                && RETIRED_KEYS.contains(&(&T::schema_name(), name))
                && let Some(fields) = checked.value.as_object_mut()
            {
                fields.shift_remove(&**name);
                key.is_kept = false;
            }
            self.warn_of_key(&origin, &key);
        }
        Record { origin, json: checked.value }
    }

    /// Warns of an unknown key, once for each name.
    pub fn warn_of_key(&mut self, origin: &Origin, key: &UnknownKey) {
        let Some(Step::Key(name)) = key.path.0.last() else { return };
        if !self.reported_keys.insert(name.to_string()) {
            return;
        }
        let (fate, fix) = if key.is_kept {
            ("kept", "If it is new in the standard, there is nothing to do.")
        } else {
            ("dropped", "Remove it, or check its spelling.")
        };
        let message = format!(
            "The unknown key `{}` is {fate}, here and wherever else it stands.",
            excerpt(name)
        );
        let near = did_you_mean(name, key.known.iter().copied());
        self.report.warning(origin, &key.path, message, format!("{near}{fix}"));
    }
}

pub fn read_text(folder: &Folder, name: &OsStr, syntax: Syntax) -> Result<String, Problem> {
    folder
        .read(name, syntax.record_limit_mib())
        .map_err(unreadable)
        .and_then(|bytes| decode(&bytes))
}
