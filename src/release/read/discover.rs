//! Finds every release at or under the paths that it is given.

use std::collections::{BTreeMap, HashSet};
use std::io::Read;
use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};

use super::candidate::Candidate;
use super::folder::{Folder, FolderEntry, find};
use super::unpack::{Packing, Tally};
use crate::formats::decode::unreadable;
use crate::formats::problem::Problem;
use crate::formats::sniff::sniff;
use crate::release::archive::Archive;
use crate::release::check::report::{Report, Severity};
use crate::release::layout::Layout;
use crate::util::scratch::Scratch;

static SEED: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/seed");

const WHAT_A_RELEASE_IS: &str = "Give a folder, .zip or .tar.gz that holds a release: meta.yaml with \
    elements/, or manifest.json with elements.json; or an edition, with edition.yaml; or a catalog file.";
pub const EDITION_FILE: &str = "edition.yaml";
const MOST_NESTED_ARCHIVES: usize = 4;
const MOST_NAMED: usize = 5;

/// Folders of test data and of other projects' code, by their letters alone: `__fixtures__` and
/// `test-data` are here too.
const NOT_CONTENT: [&str; 28] = [
    "bowercomponents",
    "cypress",
    "e2e",
    "fixture",
    "fixtures",
    "jspmpackages",
    "mock",
    "mockdata",
    "mocks",
    "nodemodules",
    "pycache",
    "sitepackages",
    "test",
    "testassets",
    "testcases",
    "testdata",
    "testfiles",
    "testfixtures",
    "testresources",
    "tests",
    "testsupport",
    "thirdparty",
    "3rdparty",
    "vendor",
    "vendored",
    "vendors",
    "venv",
    "virtualenv",
];

#[derive(Default)]
pub struct Discovery {
    /// The places of each release by its id, or by its folder if it has no valid id.
    pub groups: BTreeMap<String, Vec<Candidate>>,
    /// The folders that hold an edition.
    pub editions: Vec<Folder>,
    /// What is wrong with the paths themselves.
    pub report: Report,
    unpacked: Vec<Scratch>,
}

impl Discovery {
    pub fn of_paths(paths: &[PathBuf]) -> Self {
        let mut discovery = Self::default();
        for path in paths {
            discovery = Search { discovery, ..Search::default() }.given_path(path);
        }
        discovery
    }

    /// The sample catalog that is compiled into the binary.
    pub fn of_sample() -> Self {
        let folder = Folder::named("demo".as_ref(), "built-in sample".into());
        Self::under(&Folder { embedded_in: Some(&SEED), ..folder })
    }

    /// A folder that messages should call something else, such as a download.
    pub fn of_folder(path: &Path, label: String) -> Self {
        Self::under(&Folder::named(path, label))
    }

    /// Adds the release in a temporary folder, which messages and the ledger call by the names in `shown_as`.
    pub fn with_scratch(mut self, scratch: Scratch, shown_as: Folder) -> Self {
        let folder = Folder { path: scratch.path().into(), ..shown_as };
        self.unpacked.push(scratch);
        let mut search = Search { discovery: self, ..Search::default() };
        search.folder(&folder);
        search.discovery
    }

    fn under(folder: &Folder) -> Self {
        let mut search = Search::default();
        search.folder(folder);
        search.discovery
    }
}

/// The search of one given path.
#[derive(Default)]
struct Search {
    /// What this search and those before it have found.
    discovery: Discovery,
    has_found: bool,
    visited: HashSet<PathBuf>,
    passed_over: Vec<String>,
    broken_links: Vec<String>,
    open_archives: usize,
    tally: Tally,
}

impl Search {
    fn given_path(mut self, path: &Path) -> Discovery {
        let (given, errors) = (Folder::given_as(path), self.discovery.report.errors);
        let start = start_of(path).unwrap_or_default();
        match Packing::of(&start) {
            Some(_) => self.archive(&given),
            None if path.is_dir() => self.folder(&given),
            None => {}
        }
        let report = &mut self.discovery.report;
        for (names, what, hint) in [
            (
                self.passed_over,
                "Passed over as usual, because they look like test data or other projects' code",
                "If you do want a release from one, give its own path.",
            ),
            (
                self.broken_links,
                "Passed over as links that lead nowhere, or out of their archive",
                "If releases are there, give their own path.",
            ),
        ] {
            if !names.is_empty() {
                let message = format!("{what}: {}.", some_of(&names, &given.label));
                report.of_file(Severity::Warning, &given.label, Problem::new(message, hint));
            }
        }
        if !self.has_found && report.errors == errors {
            let message = match path.metadata() {
                Err(error) => format!("This path cannot be read: {error}."),
                Ok(found) if found.is_dir() => "No release was found here.".into(),
                Ok(_) => "This is not an archive that holds a release.".into(),
            };
            let problem = sniff(&start).filter(|_| Packing::of(&start).is_none());
            let problem = problem.or(start.starts_with(b"SQLite format 3").then(|| {
                Problem::new(
                    "This SQLite file is damaged, or is not a catalog.",
                    "If it was copied, copy it again.",
                )
            }));
            let problem = problem.unwrap_or(Problem::new(message, WHAT_A_RELEASE_IS));
            report.of_file(Severity::Error, &given.label, problem);
        }
        self.discovery
    }

    /// `archive` is the archive's file, under the names that its content will go by.
    fn archive(&mut self, archive: &Folder) {
        if self.open_archives == 0 {
            self.tally = Tally::default();
        }
        match self.unpack(&archive.path) {
            Ok(root) => {
                self.open_archives += 1;
                self.folder(&Folder {
                    path: root.clone(),
                    archive_root: Some(root),
                    ..archive.clone()
                });
                self.open_archives -= 1;
            }
            Err(problem) => self.discovery.report.of_file(Severity::Error, &archive.label, problem),
        }
    }

    fn unpack(&mut self, archive: &Path) -> Result<PathBuf, Problem> {
        let failure = |cause: anyhow::Error| {
            let hint = "Get a sound copy, or unpack it yourself and give the folder.";
            Problem::new(format!("The archive cannot be unpacked: {cause:#}."), hint)
        };
        if self.open_archives == MOST_NESTED_ARCHIVES {
            return Err(failure(anyhow::anyhow!("it lies within {MOST_NESTED_ARCHIVES} others")));
        }
        let start = start_of(archive).map_err(unreadable)?;
        let packing = Packing::of(&start).ok_or_else(|| {
            sniff(&start).unwrap_or(failure(anyhow::anyhow!("it is no .zip or .tar.gz")))
        })?;
        let into = Scratch::new().map_err(|error| {
            Problem::new(
                format!("The archive cannot be unpacked: {error}."),
                "Or unpack it yourself, and give the folder.",
            )
        })?;
        let root = into.path().to_owned();
        packing.unpack(archive, &root, &mut self.tally).map_err(failure)?;
        self.discovery.unpacked.push(into);
        Ok(root)
    }

    fn folder(&mut self, folder: &Folder) {
        let real = folder.path.canonicalize().ok().filter(|_| folder.embedded_in.is_none());
        if real.is_some_and(|real| !self.visited.insert(real)) {
            return;
        }
        let entries = folder.entries_or_report(&mut self.discovery.report);
        let candidates = Candidate::all_in(folder, &entries);
        let is_edition = find(&entries, EDITION_FILE).is_some();
        let is_release = is_edition || !candidates.is_empty();
        if is_edition {
            self.has_found = true;
            self.discovery.editions.push(folder.clone());
        }
        self.add(candidates, folder);
        for entry in entries.iter().filter(|entry| !(is_release && is_part_of_release(entry))) {
            let child = folder.child(&entry.name);
            if entry.is_folder && is_not_content(entry) {
                self.folder_that_is_not_content(&child, &entry.name.to_string_lossy());
            } else if entry.is_folder {
                self.folder(&child);
            } else if entry.is_broken_link && !is_release {
                self.broken_links.push(child.label);
            } else if Archive::by_name(&child.path).is_some() && !is_release {
                self.archive(&child);
            }
        }
    }

    /// Releases are kept as `TYPE/DATE`, and a type may be called `test`.
    fn folder_that_is_not_content(&mut self, folder: &Folder, name: &str) {
        if self.add_if_of_type(folder, name) {
            return;
        }
        let entries = folder.entries().unwrap_or_default();
        let children = entries.iter().map(|entry| folder.child(&entry.name));
        let others: Vec<_> = children.filter(|child| !self.add_if_of_type(child, name)).collect();
        if others.len() == entries.len() {
            self.passed_over.push(folder.label.clone());
        } else {
            let may_hold_releases =
                |it: &Folder| it.path.is_dir() || Archive::by_name(&it.path).is_some();
            self.passed_over
                .extend(others.into_iter().filter(may_hold_releases).map(|it| it.label));
        }
    }

    fn add_if_of_type(&mut self, folder: &Folder, name: &str) -> bool {
        let mut candidates = Candidate::all_in(folder, &folder.entries().unwrap_or_default());
        candidates.retain(|it| {
            it.id.as_ref().is_some_and(|id| id.datachain_type().eq_ignore_ascii_case(name))
        });
        let is_of_type = !candidates.is_empty();
        self.add(candidates, folder);
        is_of_type
    }

    fn add(&mut self, candidates: Vec<Candidate>, folder: &Folder) {
        for candidate in candidates {
            self.has_found = true;
            let key = candidate.id.as_ref().map_or(folder.label.clone(), ToString::to_string);
            let group = self.discovery.groups.entry(key).or_default();
            if !group.iter().any(|seen| seen.is_same_as(&candidate)) {
                group.push(candidate);
            }
        }
    }
}

/// Enough of a file to tell what it is.
fn start_of(path: &Path) -> std::io::Result<Vec<u8>> {
    let mut start = Vec::new();
    Folder::given_as(".".as_ref()).open(path)?.take(512).read_to_end(&mut start)?;
    Ok(start)
}

fn is_part_of_release(entry: &FolderEntry) -> bool {
    let parts = [Layout::SYMBOLS, Layout::Source.elements(), Layout::Source.categories()];
    parts.iter().any(|part| entry.name.eq_ignore_ascii_case(part))
}

fn is_not_content(entry: &FolderEntry) -> bool {
    let name = entry.name.to_string_lossy().to_ascii_lowercase();
    name == "__snapshots__" || NOT_CONTENT.contains(&name.replace(['_', '-', ' '], "").as_str())
}

/// The first few of `labels`, as paths under `root`.
fn some_of(labels: &[String], root: &str) -> String {
    let under_root =
        labels.iter().map(|it| it.strip_prefix(root).unwrap_or(it).trim_start_matches('/'));
    let named = under_root.take(MOST_NAMED).collect::<Vec<_>>().join(", ");
    match labels.len().saturating_sub(MOST_NAMED) {
        0 => named,
        more => format!("{named} and {more} more"),
    }
}
