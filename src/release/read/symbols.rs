//! Reads and checks a release's symbols.

use std::collections::BTreeMap;
use std::ffi::OsStr;

use super::folder::{Folder, find};
use super::record_buffer::RecordBuffer;
use crate::formats::decode::{decode_svg, unreadable};
use crate::formats::problem::Problem;
use crate::model::is_id;
use crate::release::check::report::{Report, Severity};
use crate::release::digest::symbol_digest;
use crate::release::icon::{Symbol, blemishes, hazards};
use crate::release::layout::Layout;

const LIMIT_MIB: u64 = 1;

pub struct Symbols {
    /// By id. A faulty symbol is here too, so that it is not also reported as missing.
    pub digests: BTreeMap<String, String>,
    /// Each entry is `ID SVG`.
    pub buffer: RecordBuffer,
}

impl Symbols {
    pub fn new() -> Self {
        Self { digests: BTreeMap::new(), buffer: RecordBuffer::new() }
    }

    /// Those in the `symbols` folder of `release`.
    pub fn of_release(release: &Folder, report: &mut Report) -> Self {
        let mut symbols = Self::new();
        let in_release = release.entries().unwrap_or_default();
        let Some(entry) = find(&in_release, Layout::SYMBOLS) else { return symbols };
        let folder = release.child(&entry.name);
        for entry in folder.entries_or_report(report) {
            let Some(id) = entry.stem_before(&["svg"]) else { continue };
            let file = folder.label_of(&entry.name);
            if !is_id(&id) {
                let hint = "Name it with ASCII letters, digits, `_` and `-`.";
                let problem = Problem::new("Skipped: no element can name this symbol.", hint);
                report.of_file(Severity::Warning, &file, problem);
            } else if entry.is_broken_link {
                // If an element names it, that is an error.
                report.of_file(Severity::Warning, &file, Problem::broken_link());
            } else {
                symbols.add_file(id, &folder, &entry.name, report);
            }
        }
        symbols
    }

    pub fn add_file(&mut self, id: String, folder: &Folder, name: &OsStr, report: &mut Report) {
        let file = folder.label_of(name);
        match read_svg(folder, name) {
            Ok(svg) => self.add(id, &svg, &file, report),
            Err(problem) => {
                report.of_file(Severity::Error, &file, problem);
                self.add_checked(id, "");
            }
        }
    }

    pub fn add(&mut self, id: String, svg: &str, file: &str, report: &mut Report) {
        check(svg, file, report);
        if self.digests.contains_key(&id) {
            let problem =
                Problem::new("Another file has the same symbol id.", "Rename one of them.");
            report.of_file(Severity::Error, file, problem);
        }
        self.add_checked(id, svg);
    }

    pub fn add_checked(&mut self, id: String, svg: &str) {
        self.buffer.push(format!("{id} {svg}").as_bytes());
        self.digests.insert(id, symbol_digest(svg));
    }
}

pub fn read_svg(folder: &Folder, name: &OsStr) -> Result<String, Problem> {
    folder.read(name, LIMIT_MIB).map_err(unreadable).and_then(|bytes| decode_svg(&bytes))
}

fn check(svg: &str, file: &str, report: &mut Report) {
    let symbol = match Symbol::parse(svg) {
        Ok(symbol) => symbol,
        Err(fault) => return report.of_file(Severity::Error, file, fault),
    };
    let hazards = hazards(&symbol);
    if hazards.is_empty() {
        for blemish in blemishes(&symbol) {
            report.of_drawing(file, blemish);
        }
    }
    hazards.into_iter().for_each(|fault| report.of_file(Severity::Error, file, fault));
}
