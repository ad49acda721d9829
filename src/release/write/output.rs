//! A file or folder that appears whole or not at all, and replaces nothing unasked.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

pub struct Output {
    target: PathBuf,
    staging: TempDir,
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
        let target = std::path::absolute(target)?;
        let parent = target.parent().unwrap_or(&target);
        let staging = fs::create_dir_all(parent)
            .and_then(|()| tempfile::Builder::new().prefix(".dtpr-catalog-").tempdir_in(parent))
            .with_context(|| format!("cannot write in {}", parent.display()))?;
        Ok(Self { target, staging })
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

    pub fn publish(self) -> Result<()> {
        if self.draft().is_file() {
            fs::File::options().write(true).open(self.draft())?.sync_all()?;
        }
        fs::rename(self.draft(), &self.target)
            .with_context(|| format!("cannot write {}", self.target.display()))
    }
}
