//! Finds every release at or under the paths that it is given.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};
use tempfile::TempDir;

use super::archive::Archive;
use super::decode::unreadable;
use super::folder::{Entry, Folder, find};
use super::read::{peek_id, read};
use super::report::{Problem, Report, Severity};
use super::{CheckedRelease, Layout};

static SEED: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/seed");

const WHAT_A_RELEASE_IS: &str = "Give a folder, .zip or .tar.gz that holds a release: meta.yaml with \
    elements/, or manifest.json with elements.json.";

/// A folder that looks like a release.
pub struct Candidate {
    folder: Folder,
    layout: Layout,
}

#[derive(Default)]
pub struct Discovery {
    /// The places of each release by its id, or by its folder if it has no valid id.
    pub groups: BTreeMap<String, Vec<Candidate>>,
    /// What is wrong with the paths themselves.
    pub report: Report,
    visited: HashSet<PathBuf>,
    unpacked: Vec<TempDir>,
}

impl Discovery {
    pub fn of_paths(paths: &[PathBuf]) -> Self {
        let mut discovery = Self::default();
        for path in paths {
            discovery.add_path(path);
        }
        discovery
    }

    /// The sample catalog that is compiled into the binary.
    pub fn of_sample() -> Self {
        let mut discovery = Self::default();
        let folder = Folder::named("demo".as_ref(), "built-in sample".into());
        discovery.search(&Folder { embedded_in: Some(&SEED), ..folder });
        discovery
    }

    /// A folder that messages should call something else, such as a download.
    pub fn of_folder(path: &Path, label: String) -> Self {
        let mut discovery = Self::default();
        discovery.search(&Folder::named(path, label));
        discovery
    }

    fn add_path(&mut self, path: &Path) {
        let (label, errors) = (path.display().to_string(), self.report.errors);
        let holds_release = match Archive::by_content(path) {
            Some(archive) => self.add_archive(archive, path, &label),
            None => {
                path.is_dir() && {
                    // Paths may overlap, and each must be seen to hold something.
                    self.visited.clear();
                    self.search(&Folder::given_as(path, path))
                }
            }
        };
        if !holds_release && self.report.errors == errors {
            let message = match path.metadata() {
                Err(error) => format!("This path cannot be read: {error}."),
                Ok(found) if found.is_dir() => "No release was found here.".into(),
                Ok(_) => "This is not an archive that holds a release.".into(),
            };
            self.report.of_file(Severity::Error, &label, Problem::new(message, WHAT_A_RELEASE_IS));
        }
    }

    fn add_archive(&mut self, archive: Archive, path: &Path, label: &str) -> bool {
        let unpacked = tempfile::tempdir().map_err(Into::into);
        match unpacked.and_then(|into| archive.unpack(path, into.path()).map(|()| into)) {
            Ok(into) => {
                let folder = Folder::given_as(into.path(), label.as_ref());
                self.unpacked.push(into);
                self.search(&folder)
            }
            Err(error) => {
                let message = format!("The archive cannot be unpacked: {error}.");
                let hint = "Get a sound copy, or unpack it yourself and give the folder.";
                self.report.of_file(Severity::Error, label, Problem::new(message, hint));
                false
            }
        }
    }

    /// Whether there is a release at or under the folder.
    fn search(&mut self, folder: &Folder) -> bool {
        let real = folder.path.canonicalize().ok().filter(|_| folder.embedded_in.is_none());
        if real.is_some_and(|real| !self.visited.insert(real)) {
            return false;
        }
        let entries = folder.entries().unwrap_or_else(|error| {
            self.report.of_file(Severity::Error, &folder.label, unreadable(error));
            Vec::new()
        });
        let layouts =
            [Layout::Source, Layout::Built].into_iter().filter(|l| has_layout(&entries, *l));
        let mut found = false;
        for layout in layouts.clone() {
            let key = peek_id(folder, layout).map_or(folder.label.clone(), |id| id.to_string());
            let group = self.groups.entry(key).or_default();
            if !group.iter().any(|seen| seen.folder.path == folder.path && seen.layout == layout) {
                group.push(Candidate { folder: folder.clone(), layout });
            }
            found = true;
        }
        let is_release = found;
        for entry in &entries {
            let child = folder.child(&entry.name);
            if entry.is_folder {
                let parts =
                    [Layout::SYMBOLS, Layout::Source.elements(), Layout::Source.categories()];
                let is_part =
                    is_release && parts.iter().any(|part| entry.name.eq_ignore_ascii_case(part));
                found |= !is_part && self.search(&child);
            } else if let Some(named) = Archive::by_name(&child.path).filter(|_| !is_release) {
                let archive = Archive::by_content(&child.path).unwrap_or(named);
                found |= self.add_archive(archive, &child.path, &child.label);
            }
        }
        found
    }
}

/// Two of a layout's four names, one of them a file: a web app has a `manifest.json` too, and a
/// site may have folders called `elements` and `categories`.
fn has_layout(entries: &[Entry], layout: Layout) -> bool {
    let present: Vec<_> = layout.names().iter().filter_map(|name| find(entries, name)).collect();
    present.len() >= 2 && present.iter().any(|entry| !entry.is_folder)
}

/// Reads every place that holds one release. They must agree; a publisher's hash is preferred.
pub fn read_group(candidates: &[Candidate]) -> (Report, Option<CheckedRelease>) {
    let (mut all, mut chosen) = (Report::default(), None::<CheckedRelease>);
    for Candidate { folder, layout } in candidates {
        let (report, release) = read(folder, *layout);
        all.absorb(report);
        match (&chosen, release) {
            (Some(first), Some(other)) if first.digest != other.digest => {
                let message =
                    format!("{} is also at {}, with other content.", other.id, first.source);
                let problem =
                    Problem::new(message, "Import only one of the two, or give one another id.");
                all.of_file(Severity::Error, &folder.label, problem);
            }
            (Some(first), _) if first.has_publisher_hash() => {}
            (_, release) => chosen = release.or(chosen),
        }
    }
    let chosen = chosen.filter(|_| all.errors == 0);
    (all, chosen)
}
