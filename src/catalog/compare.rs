//! Compares two releases, each of which is stored in the catalog or lies at a path.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail, ensure};

use super::change::sources::Sources;
use super::session::Catalog;
use crate::model::{VersionId, VersionRef, listing};
use crate::paging::record;
use crate::release::{CheckedRelease, Content, Diff, Report, diff, read_group};

/// One side of a comparison.
pub enum Side {
    Stored(VersionRef),
    /// A folder, an archive or a catalog file.
    Path(PathBuf),
}

impl Side {
    /// A folder may be named after its release, so a release's id is never taken for a path. Write
    /// `./ID` for such a folder.
    pub fn parse(text: &str) -> Result<Self> {
        match VersionRef::parse(text) {
            Ok(version) => Ok(Self::Stored(version)),
            Err(fault)
                if text.contains('@') && !text.contains('/') && !Path::new(text).exists() =>
            {
                Err(fault.into())
            }
            Err(_) => Ok(Self::Path(text.into())),
        }
    }

    /// What changes from this side to `new`. The catalog is opened only if a side is stored.
    pub fn diff(&self, new: &Self, open: impl FnOnce() -> Result<Catalog>) -> Result<Diff> {
        match (self, new) {
            (Self::Stored(old), Self::Stored(new)) => {
                open()?.read(|session| Ok(session.open(old)?.diff(&session.open(new)?)?))
            }
            (Self::Stored(old), Self::Path(new)) => open()?.read(|session| {
                let old = session.open(old)?;
                old.stored().diff(&AtPath::open(new)?.read_counterpart(old.release.id())?)
            }),
            (Self::Path(old), Self::Stored(new)) => open()?.read(|session| {
                let new = session.open(new)?;
                diff_from(&AtPath::open(old)?.read_counterpart(new.release.id())?, &new.stored())
            }),
            (Self::Path(old), Self::Path(new)) => {
                let (old, new) = (AtPath::open(old)?, AtPath::open(new)?);
                let id = common_id(&old, &new)?;
                diff_from(&old.read_counterpart(&id)?, &new.read_counterpart(&id)?)
            }
        }
    }
}

struct AtPath<'a> {
    path: &'a Path,
    sources: Sources,
    ids: BTreeSet<VersionId>,
}

impl<'a> AtPath<'a> {
    fn open(path: &'a Path) -> Result<Self> {
        let sources = Sources::of_paths(&[path.into()]);
        require_no_error(path, sources.report())?;
        let ids = sources.ids();
        ensure!(
            !ids.is_empty(),
            "{} holds no release with a valid id. `check` tells why, and `import --dry-run` previews an edition.",
            path.display()
        );
        Ok(Self { path, sources, ids })
    }

    fn sole_id(&self) -> Option<&VersionId> {
        self.ids.first().filter(|_| self.ids.len() == 1)
    }

    /// Reads the only release, or else the one that has the other side's id.
    fn read_counterpart(self, other: &VersionId) -> Result<CheckedRelease> {
        let id = self.sole_id().or(self.ids.get(other)).ok_or_else(|| {
            anyhow!(
                "{} holds several releases, and none is {other}: {}. Give the folder of one, or `export` one from a catalog file.",
                self.path.display(),
                listing(self.ids.iter().map(VersionId::as_str))
            )
        })?;
        let id = id.clone();
        let found = self.sources.only(&id);
        require_no_error(self.path, &found.report)?;
        let (report, release) =
            read_group(found.groups.get(id.as_str()).map_or(&[], Vec::as_slice));
        require_no_error(self.path, &report)?;
        release.ok_or_else(|| anyhow!("{id} cannot be read from {}.", self.path.display()))
    }
}

/// The id that is meant at a path that holds several releases, when the other side is a path too.
fn common_id(old: &AtPath<'_>, new: &AtPath<'_>) -> Result<VersionId> {
    let in_both: Vec<_> = old.ids.intersection(&new.ids).collect();
    match (old.sole_id().or(new.sole_id()), &in_both[..]) {
        (Some(id), _) | (None, &[id]) => Ok(id.clone()),
        _ => bail!(
            "both paths hold several releases. Give the path of one release, or for a catalog file \
             run `diff VERSION {} --db {}`.",
            new.path.display(),
            old.path.display()
        ),
    }
}

fn require_no_error(path: &Path, report: &Report) -> Result<()> {
    let findings: Vec<_> = report.findings.iter().map(ToString::to_string).collect();
    ensure!(report.errors == 0, "{} cannot be compared.\n{}", path.display(), findings.join("\n"));
    Ok(())
}

/// A release in files has no index, so its elements are held in memory to be found by id.
fn diff_from(old: &CheckedRelease, new: &dyn Content) -> Result<Diff> {
    let mut elements = HashMap::new();
    old.each_element(&mut |element| {
        elements.insert(record::id_of(element).to_owned(), element.to_vec());
        Ok(())
    })?;
    diff(old, &|id| Ok(elements.get(id).cloned()), new)
}
