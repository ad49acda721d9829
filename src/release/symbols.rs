//! Reads and checks a release's `symbols` folder.

use std::collections::BTreeMap;

use super::Layout;
use super::decode::{decode_svg, unreadable};
use super::digest::symbol_digest;
use super::folder::{Folder, find};
use super::report::{Problem, Report, Severity};
use super::spool::Spool;
use crate::icon::{Symbol, SymbolFault};
use crate::model::is_id;

const LIMIT_MIB: u64 = 1;
const PLAIN_SVG: &str =
    "Save it as plain SVG: shapes only, with no scripts and no outside references.";

pub struct Symbols {
    /// By id. A faulty symbol is here too, so that it is not also reported as missing.
    pub digests: BTreeMap<String, String>,
    /// Each entry is `ID SVG`.
    pub spool: Spool,
}

pub fn read(release: &Folder, report: &mut Report) -> Symbols {
    let mut symbols = Symbols { digests: BTreeMap::new(), spool: Spool::new() };
    let in_release = release.entries().unwrap_or_default();
    let Some(folder) = find(&in_release, Layout::SYMBOLS).map(|entry| release.child(&entry.name))
    else {
        return symbols;
    };
    let entries = folder.entries().unwrap_or_else(|error| {
        report.of_file(Severity::Error, &folder.label, unreadable(error));
        Vec::new()
    });
    for entry in entries {
        let Some(id) = entry.stem_before(&["svg"]) else { continue };
        let file = folder.label_of(&entry.name);
        if !is_id(&id) {
            let hint = "Name it with ASCII letters, digits, `_` and `-`.";
            let problem = Problem::new("Skipped: no element can name this symbol.", hint);
            report.of_file(Severity::Warning, &file, problem);
            continue;
        }
        let svg =
            folder.read(&entry.name, LIMIT_MIB).map_err(unreadable).and_then(|b| decode_svg(&b));
        let (svg, mut problems) = match svg {
            Ok(svg) => (svg.clone(), problems_of(&svg)),
            Err(problem) => (String::new(), vec![problem]),
        };
        symbols.spool.push(format!("{id} {svg}").as_bytes());
        if symbols.digests.insert(id, symbol_digest(&svg)).is_some() {
            problems
                .push(Problem::new("Another file has the same symbol id.", "Remove one of them."));
        }
        problems.into_iter().for_each(|problem| report.of_file(Severity::Error, &file, problem));
    }
    symbols
}

fn problems_of(svg: &str) -> Vec<Problem> {
    let faults = Symbol::parse(svg).map_or_else(|fault| vec![fault], |symbol| symbol.hazards());
    let problem =
        |SymbolFault { line, message }| Problem { line, message, fix_hint: PLAIN_SVG.into() };
    faults.into_iter().map(problem).collect()
}
