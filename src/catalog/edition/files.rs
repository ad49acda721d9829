//! An edition's source files as text. The database stores them in this form, to build the edition
//! again on each new base.

use std::collections::BTreeMap;
use std::ffi::OsStr;

use schemars::JsonSchema;
use serde::Deserialize;
use sha2::{Digest, Sha256};

use super::translation::file::Format;
use crate::formats::json_check::UnknownKeys;
use crate::formats::{Problem, Syntax, decode, decode_svg, unreadable};
use crate::model::{Id, is_id};
use crate::release::parts::{Folder, Origin, RecordReader, Severity, find};
use crate::release::{EDITION_FILE, Report};
use crate::util::hex::hex;

pub const CATEGORIES: &str = "categories";
pub const ELEMENTS: &str = "elements";
pub const SYMBOLS: &str = "symbols";
pub const TRANSLATIONS: &str = "translations";

/// Each folder, the endings of its files, and their limit in MiB.
const FOLDERS: [(&str, &[&str], u64); 4] = [
    (CATEGORIES, &["yaml", "yml"], 1),
    (ELEMENTS, &["yaml", "yml"], 1),
    (SYMBOLS, &["svg"], 1),
    (TRANSLATIONS, &["csv", "po"], 64),
];
const LARGEST_MIB: usize = 256;

#[derive(Deserialize, JsonSchema)]
pub struct Settings {
    pub name: Id,
    pub extends: Id,
    #[serde(default)]
    pub notes: String,
}

pub struct Edition {
    pub name: String,
    /// The type of release that it adds to.
    pub extends: String,
    /// What messages call its folder, and that folder in full.
    pub label: String,
    pub source: String,
    /// By path under the folder.
    pub files: BTreeMap<String, String>,
}

pub struct File<'a> {
    pub label: String,
    pub name: &'a str,
    pub text: &'a str,
}

impl Edition {
    /// The edition is there only when the report has no error.
    pub fn read(folder: &Folder, report: &mut Report) -> Option<Self> {
        let (entries, mut files) = (folder.entries().unwrap_or_default(), BTreeMap::new());
        let settings =
            find(&entries, EDITION_FILE).and_then(|file| read_text(folder, &file.name, 1, report));
        files.extend(settings.map(|text| (EDITION_FILE.to_owned(), text)));
        for (part, endings, limit_mib) in FOLDERS {
            if let Some(entry) = find(&entries, part) {
                let found = read_folder(&folder.child(&entry.name), endings, limit_mib, report);
                files
                    .extend(found.into_iter().map(|(name, text)| (format!("{part}/{name}"), text)));
            }
        }
        let is_known =
            |name: &OsStr| FOLDERS.iter().any(|(part, ..)| name.eq_ignore_ascii_case(part));
        for entry in entries.iter().filter(|entry| !is_known(&entry.name)) {
            if entry.is_folder || entry.stem_before(&["csv", "po", "svg"]).is_some() {
                let hint =
                    "An edition's files are in categories/, elements/, symbols/ and translations/.";
                warn_of_skipped(folder, &entry.name, hint, report);
            }
        }
        if files.values().map(String::len).sum::<usize>() > LARGEST_MIB << 20 {
            let message = format!("The edition is over the limit of {LARGEST_MIB} MiB.");
            let problem = Problem::new(message, "Make it a release of its own.");
            report.of_file(Severity::Error, &folder.label, problem);
        }
        let (label, source) = (folder.label.clone(), folder.source.clone());
        let edition = Self { name: String::new(), extends: String::new(), label, source, files };
        let Settings { name, extends, .. } = edition.settings(report)?;
        (report.errors == 0).then_some(Self { name: name.0, extends: extends.0, ..edition })
    }

    pub(super) fn settings(&self, report: &mut Report) -> Option<Settings> {
        let (file, text) = (self.label_of(EDITION_FILE), self.files.get(EDITION_FILE)?.clone());
        let origin = Origin { file, text, ..Origin::default() };
        let record = RecordReader::new(report, UnknownKeys::DropAndList)
            .text::<Settings>(origin, Syntax::Yaml)?;
        Settings::deserialize(&record.json).ok()
    }

    pub fn digest(&self) -> String {
        hex(&Sha256::digest(serde_json::to_vec(&self.files).unwrap_or_default()))
    }

    pub fn label_of(&self, path: &str) -> String {
        format!("{}/{path}", self.label.trim_end_matches('/'))
    }

    /// In byte order of their names.
    pub(super) fn files_in(&self, part: &str) -> impl Iterator<Item = File<'_>> {
        self.files.iter().filter_map(move |(path, text)| {
            let name = path.strip_prefix(part)?.strip_prefix('/')?;
            Some(File { label: self.label_of(path), name, text })
        })
    }
}

impl File<'_> {
    pub fn stem(&self) -> &str {
        self.name.rsplit_once('.').map_or(self.name, |(stem, _)| stem)
    }

    pub fn origin(&self) -> Origin {
        Origin { file: self.label.clone(), text: self.text.into(), ..Origin::default() }
    }
}

fn read_folder(
    folder: &Folder,
    endings: &[&str],
    limit_mib: u64,
    report: &mut Report,
) -> Vec<(String, String)> {
    let entries = folder.entries().unwrap_or_else(|error| {
        report.of_file(Severity::Error, &folder.label, unreadable(error));
        Vec::new()
    });
    let mut files = Vec::new();
    for entry in entries {
        let hint = match entry.stem_before(endings) {
            None => format!("Files here end in .{}.", endings.join(" or .")),
            Some(stem) if endings == ["svg"] && !is_id(&stem) => {
                "Name it with ASCII letters, digits, `_` and `-`.".into()
            }
            Some(_) => {
                let text = read_text(folder, &entry.name, limit_mib, report);
                files.extend(text.map(|text| (entry.name.to_string_lossy().into_owned(), text)));
                continue;
            }
        };
        warn_of_skipped(folder, &entry.name, &hint, report);
    }
    files
}

fn warn_of_skipped(folder: &Folder, name: &OsStr, hint: &str, report: &mut Report) {
    report.of_file(Severity::Warning, &folder.label_of(name), Problem::new("Skipped.", hint));
}

fn read_text(folder: &Folder, name: &OsStr, limit_mib: u64, report: &mut Report) -> Option<String> {
    let is_svg = name.to_ascii_lowercase().as_encoded_bytes().ends_with(b".svg");
    let bytes = folder.read(name, limit_mib).map_err(unreadable);
    let text = bytes.and_then(|bytes| match Format::of(&name.to_string_lossy()) {
        Some(format) => format.decode(&bytes),
        None if is_svg => decode_svg(&bytes),
        None => decode(&bytes),
    });
    text.map_err(|problem| report.of_file(Severity::Error, &folder.label_of(name), problem)).ok()
}
