//! Recognizes a folder that holds a release, and picks the reader for its layout.

use super::checked_release::{CheckedRelease, read};
use super::folder::{Folder, FolderEntry, find};
use super::markdown::{self, MarkdownFiles};
use super::recorded_digest::check_recorded_digest;
use super::source_or_built::LayoutFiles;
use crate::formats::problem::Problem;
use crate::model::VersionId;
use crate::release::check::report::{Report, Severity};
use crate::release::layout::Layout;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Files(Layout),
    Markdown,
}

pub struct Candidate {
    folder: Folder,
    kind: Kind,
    /// The id that it claims, before any check.
    pub id: Option<VersionId>,
}

impl Candidate {
    /// One for each layout that a folder with these entries has.
    pub fn all_in(folder: &Folder, entries: &[FolderEntry]) -> Vec<Self> {
        let mut candidates = Vec::new();
        for layout in [Layout::Source, Layout::Built] {
            if has_layout(entries, layout) {
                let id = LayoutFiles { folder, layout }.claimed_id();
                candidates.push(Self { folder: folder.clone(), kind: Kind::Files(layout), id });
            }
        }
        if markdown::has_layout(folder, entries) {
            let id = MarkdownFiles::open(folder, &mut Report::default()).id();
            candidates.push(Self { folder: folder.clone(), kind: Kind::Markdown, id });
        }
        candidates
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        self.folder.path == other.folder.path && self.kind == other.kind
    }

    fn read(&self, report: &mut Report) -> Option<CheckedRelease> {
        let folder = &self.folder;
        match self.kind {
            Kind::Files(layout) => read(&LayoutFiles { folder, layout }, report)
                .inspect(|release| check_recorded_digest(folder, layout, release, report)),
            Kind::Markdown => read(&MarkdownFiles::open(folder, report), report),
        }
    }
}

/// Two of a layout's four names, one of them a file: a web app has a `manifest.json` too, and a
/// site may have folders called `elements` and `categories`.
fn has_layout(entries: &[FolderEntry], layout: Layout) -> bool {
    let present: Vec<_> = layout.names().iter().filter_map(|name| find(entries, name)).collect();
    present.len() >= 2 && present.iter().any(|entry| !entry.is_folder)
}

/// Reads every place that holds one release. They must agree; a publisher's hash is preferred.
pub fn read_group(candidates: &[Candidate]) -> (Report, Option<CheckedRelease>) {
    let (mut all, mut chosen) = (Report::default(), None::<CheckedRelease>);
    for candidate in candidates {
        let mut report = Report::default();
        let release = candidate.read(&mut report);
        all.absorb(report);
        match (&chosen, release) {
            (Some(first), Some(other)) if first.digest != other.digest => {
                let message =
                    format!("{} is also at {}, with other content.", other.id, first.source);
                let problem =
                    Problem::new(message, "Import only one of the two, or give one another id.");
                all.of_file(Severity::Error, &candidate.folder.label, problem);
            }
            (Some(first), _) if first.has_publisher_hash() => {}
            (_, release) => chosen = release.or(chosen),
        }
    }
    let chosen = chosen.filter(|_| all.errors == 0);
    (all, chosen)
}
