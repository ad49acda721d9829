//! Finds the disclosure files among the files and folders that a command is given.

use std::collections::HashSet;
use std::fmt::Display;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};

use super::console::{counted, note};
use crate::disclosure::Finding;
use crate::disclosure::file::{DisclosureFile, LARGEST_FILE, spreadsheet};

pub struct Input {
    pub path: PathBuf,
    /// Its path below the folder that was given, or else its file name.
    pub name: PathBuf,
    /// Or why it cannot be read, in words that name it.
    pub file: Result<DisclosureFile, String>,
}

impl Input {
    pub fn readable(&self) -> Result<&DisclosureFile> {
        self.file.as_ref().map_err(|why| anyhow!(why.clone()))
    }
}

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// A folder gives its JSON and YAML files at any depth, in order of name, but not hidden ones.
pub fn read_all(paths: &[PathBuf]) -> Result<Vec<Input>> {
    let (mut inputs, mut seen) = (Vec::new(), HashSet::new());
    for given in paths {
        let mut found = Vec::new();
        if given.is_dir() && !is_stdin(given) {
            list(given, &mut found, &mut HashSet::new())?;
            ensure!(!found.is_empty(), "{} has no .json, .yaml or .yml file.", given.display());
        } else {
            found.push(given.clone());
        }
        for path in found
            .into_iter()
            .filter(|path| seen.insert(path.canonicalize().unwrap_or(path.clone())))
        {
            let below = path.strip_prefix(given).ok().filter(|rest| !rest.as_os_str().is_empty());
            let name =
                below.map_or_else(|| path.file_name().unwrap_or_default().into(), Path::to_owned);
            inputs.push(Input {
                file: read(&path).map_err(|error| format!("{error:#}")),
                name,
                path,
            });
        }
    }
    Ok(inputs)
}

/// Reports every faulty file before it fails. `verb` completes "nothing was …".
pub fn convert_all<T>(
    inputs: &[Input],
    verb: &str,
    convert: impl FnMut(&Input) -> Result<T>,
) -> Result<Vec<T>> {
    let report = |error: &anyhow::Error| note(format_args!("error: {error:#}"));
    let sound: Vec<_> =
        inputs.iter().map(convert).filter_map(|result| result.inspect_err(report).ok()).collect();
    let faulty = inputs.len() - sound.len();
    ensure!(faulty == 0, "nothing was {verb}: mend the {} above.", counted(faulty, "file"));
    Ok(sound)
}

pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|one| own.eq_ignore_ascii_case(one)))
}

/// `visited` ends a circle of links.
fn list(folder: &Path, found: &mut Vec<PathBuf>, visited: &mut HashSet<PathBuf>) -> Result<()> {
    let failed = || format!("cannot read {}", folder.display());
    if !visited.insert(folder.canonicalize().with_context(failed)?) {
        return Ok(());
    }
    let mut entries =
        folder.read_dir().and_then(Iterator::collect::<Result<Vec<_>, _>>).with_context(failed)?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(std::fs::DirEntry::file_name);
    for path in entries.iter().map(std::fs::DirEntry::path) {
        if path.is_dir() {
            list(&path, found, visited)?;
        } else if has_extension(&path, &["json", "yaml", "yml"]) {
            found.push(path);
        }
    }
    Ok(())
}

/// Reads a file or stdin. It stops one byte over `limit`, so that the caller can tell that there is more.
pub fn read_bytes(path: &Path, limit: usize) -> Result<Vec<u8>> {
    let (most, mut bytes) = (limit as u64 + 1, Vec::new());
    let read = if is_stdin(path) {
        std::io::stdin().take(most).read_to_end(&mut bytes)
    } else {
        std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes))
    };
    read.with_context(|| format!("cannot read {}", path.display()))?;
    Ok(bytes)
}

fn read(path: &Path) -> Result<DisclosureFile> {
    let (name, bytes) = (path.display().to_string(), read_bytes(path, LARGEST_FILE)?);
    let is_sheet = has_extension(path, &["csv", "tsv", "xls", "xlsx", "xlsm", "ods", "numbers"]);
    ensure!(!is_sheet, "{}", spreadsheet().in_file(&name));
    ensure!(bytes.len() <= LARGEST_FILE, "{name} is over the limit of 4 MiB. Is it a datachain?");
    DisclosureFile::read(&bytes, has_extension(path, &["yaml", "yml"]))
        .map_err(|problem| anyhow!(problem.in_file(&name)))
}

/// `elements.0.id: What is wrong. How to mend it. [CODE]`
pub fn finding_line(finding: &Finding) -> String {
    let path = if finding.path.is_empty() { "the document" } else { &finding.path };
    format!("{path}: {} {} [{}]", finding.message, finding.fix_hint, finding.code)
}

/// For commands whose stdout is something other than a verdict.
pub fn note_findings(kind: &str, file: impl Display, findings: &[Finding]) {
    for finding in findings {
        note(format_args!("{kind}: {file}: {}", finding_line(finding)));
    }
}
