//! Writes a file or folder atomically: it appears whole or not at all, and is flushed to the disk
//! first. It replaces an existing one only when asked to.

use std::collections::btree_map::{BTreeMap, Entry};
use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, Result, ensure};

use super::scratch::Scratch;

/// Above this many files, flushing the whole file system is quicker than flushing each.
const MOST_FLUSHED_SINGLY: usize = 1000;

pub struct Output {
    target: PathBuf,
    staging: Scratch,
    /// The nearest folder above the target that was there before.
    old_folder: PathBuf,
}

impl Output {
    /// `replace_file` allows an existing file; a folder with content, or the `database` that is
    /// being read, is never replaced.
    pub fn new(target: &Path, replace_file: bool, database: &Path) -> Result<Self> {
        let name = target.display();
        let is_database =
            target.canonicalize().is_ok_and(|real| database.canonicalize().ok() == Some(real));
        ensure!(!is_database, "{name} is the database itself. Name another path.");
        let is_full_folder = target.read_dir().is_ok_and(|mut entries| entries.next().is_some());
        ensure!(!is_full_folder, "{name} is a folder that is not empty. Name a new or empty one.");
        if let Ok(found) = target.metadata() {
            ensure!(
                found.is_file() || found.is_dir(),
                "{name} is not a regular file. Name another path."
            );
            let is_free = found.is_dir() || found.len() == 0 || replace_file;
            ensure!(
                is_free,
                "{name} already exists. Name another path, or add --force to replace it."
            );
        }
        // A link is written through, and not replaced.
        let target = target.canonicalize().or_else(|_| std::path::absolute(target))?;
        let parent = target.parent().unwrap_or(&target);
        let old_folder = parent.ancestors().find(|folder| folder.is_dir()).unwrap_or(parent).into();
        let staging = fs::create_dir_all(parent)
            .and_then(|()| Scratch::within(parent))
            .with_context(|| format!("cannot write in {}", parent.display()))?;
        Ok(Self { target, staging, old_folder })
    }

    pub fn target(&self) -> &Path {
        &self.target
    }

    /// Where to write. Nothing is there yet.
    pub fn draft(&self) -> PathBuf {
        self.staging.path().join("draft")
    }

    /// A place for work files, which are thrown away.
    pub fn scratch(&self) -> PathBuf {
        self.staging.path().join("scratch")
    }

    /// Throws away what has been written, to start again.
    pub fn clear(&self) {
        for path in [self.draft(), self.scratch()] {
            let _ = fs::remove_file(&path).or_else(|_| fs::remove_dir_all(&path));
        }
    }

    pub fn publish(self) -> Result<()> {
        self.publish_under(|| Ok(()))
    }

    /// `lock` runs at the last moment, and what it returns is held while the target is replaced.
    pub fn publish_under<Guard>(self, lock: impl FnOnce() -> Result<Guard>) -> Result<()> {
        let failed = || format!("cannot write {}", self.target.display());
        flush_tree(&self.draft()).with_context(failed)?;
        let _guard = lock()?;
        keep_access(&self.target, &self.draft());
        fs::rename(self.draft(), &self.target).with_context(failed)?;
        let mut changed =
            self.target.ancestors().skip(1).take_while(|it| it.starts_with(&self.old_folder));
        changed.try_for_each(flush).with_context(failed)
    }
}

/// Replaces each file whole.
pub fn replace_files(files: &[(PathBuf, Vec<u8>)]) -> Result<()> {
    let mut replacements = Replacements::default();
    files.iter().try_for_each(|(path, bytes)| replacements.add(path, bytes))?;
    replacements.commit()
}

/// New contents of files, which wait on the disk beside their targets until all are ready.
#[derive(Default)]
pub struct Replacements(BTreeMap<PathBuf, Staging>);

/// For one folder. Each draft is named by its place in `targets`.
struct Staging {
    drafts: Scratch,
    targets: Vec<PathBuf>,
}

impl Replacements {
    pub fn add(&mut self, path: &Path, bytes: &[u8]) -> Result<()> {
        // A link is written through, and not replaced.
        let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        ensure!(!target.exists() || target.is_file(), "{} is not a regular file.", path.display());
        let folder = target.parent().unwrap_or(&target).to_owned();
        let failed = || format!("cannot write in {}", folder.display());
        let staging = match self.0.entry(folder.clone()) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                let drafts = fs::create_dir_all(&folder).and_then(|()| Scratch::within(&folder));
                entry.insert(Staging { drafts: drafts.with_context(failed)?, targets: Vec::new() })
            }
        };
        fs::write(staging.draft(staging.targets.len()), bytes).with_context(failed)?;
        staging.targets.push(target);
        Ok(())
    }

    pub fn commit(self) -> Result<()> {
        self.0.into_iter().try_for_each(|(folder, staging)| {
            staging
                .move_into(&folder)
                .with_context(|| format!("cannot write in {}", folder.display()))
        })
    }
}

impl Staging {
    fn draft(&self, at: usize) -> PathBuf {
        self.drafts.path().join(at.to_string())
    }

    /// The files are flushed together, as a thousand one by one take long.
    fn move_into(self, folder: &Path) -> io::Result<()> {
        flush_tree(self.drafts.path())?;
        for (at, target) in self.targets.iter().enumerate() {
            keep_access(target, &self.draft(at));
            fs::rename(self.draft(at), target)?;
        }
        flush(folder)
    }
}

/// Whoever could use the old file can use the new one, as far as this user may arrange that.
fn keep_access(old: &Path, new: &Path) {
    let Some(old) = old.metadata().ok().filter(|old| old.is_file() && old.len() > 0) else {
        return;
    };
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, chown};
        let _ = chown(new, Some(old.uid()), Some(old.gid()))
            .or_else(|_| chown(new, None, Some(old.gid())));
    }
    let _ = fs::set_permissions(new, old.permissions());
}

fn flush_tree(root: &Path) -> io::Result<()> {
    let (mut paths, mut listed) = (vec![root.to_owned()], 0);
    while let Some(path) = paths.get(listed).cloned() {
        if path.is_dir() {
            paths
                .extend(path.read_dir()?.map(|it| Ok(it?.path())).collect::<io::Result<Vec<_>>>()?);
        }
        listed += 1;
    }
    #[cfg(target_os = "linux")]
    if paths.len() > MOST_FLUSHED_SINGLY {
        return Ok(rustix::fs::syncfs(fs::File::open(root)?)?);
    }
    paths.iter().try_for_each(|path| flush(path))
}

fn flush(path: &Path) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    match fs::File::options()
        .read(true)
        .write(path.is_file())
        .open(path)
        .and_then(|it| it.sync_all())
    {
        // Not every system can flush a folder.
        Err(error)
            if path.is_dir()
                && matches!(error.kind(), InvalidInput | PermissionDenied | Unsupported) =>
        {
            Ok(())
        }
        result => result,
    }
}
