//! Temporary folders. Each is deleted when it is dropped, or when a signal ends the program. Its
//! owner holds a lock on it, so a later run can recognize and delete one that a killed run left.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

const PREFIX: &str = ".dtpr-scratch-";
const LAST_RESORTS: [&str; 3] = ["/tmp", "/var/tmp", "/dev/shm"];

static DATABASE_FOLDER: OnceLock<PathBuf> = OnceLock::new();
static IN_USE: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

pub struct Scratch {
    path: PathBuf,
    _lock: Option<File>,
}

impl Scratch {
    pub fn new() -> io::Result<Self> {
        Self::within(&place()?)
    }

    pub fn within(parent: &Path) -> io::Result<Self> {
        let (parent, mut in_use) = (parent.canonicalize()?, in_use());
        sweep(&parent);
        loop {
            let path = tempfile::Builder::new().prefix(PREFIX).tempdir_in(&parent)?.keep();
            let lock = File::open(&path).ok().filter(|folder| folder.lock().is_ok());
            // Another run may have swept it before it was locked.
            if path.is_dir() {
                in_use.push(path.clone());
                return Ok(Self { path, _lock: lock });
            }
        }
    }

    /// The real path, with no links in it.
    pub fn path(&self) -> &Path {
        &self.path
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let mut in_use = in_use();
        let _ = fs::remove_dir_all(&self.path);
        in_use.retain(|path| *path != self.path);
    }
}

fn in_use() -> MutexGuard<'static, Vec<PathBuf>> {
    IN_USE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A container may have no other folder that can be written.
pub fn keep_beside(database: &Path) {
    let database = database.canonicalize().or_else(|_| std::path::absolute(database));
    if let Some(folder) = database.ok().as_deref().and_then(Path::parent) {
        DATABASE_FOLDER.get_or_init(|| folder.into());
    }
}

fn places() -> impl Iterator<Item = PathBuf> {
    let named = std::env::var_os("TMPDIR").map(PathBuf::from);
    let preferred = named.into_iter().chain(DATABASE_FOLDER.get().cloned());
    preferred.chain([std::env::temp_dir()]).chain(LAST_RESORTS.map(PathBuf::from))
}

/// The first place where files can be made.
pub fn place() -> io::Result<PathBuf> {
    places().find(|folder| tempfile::tempfile_in(folder).is_ok()).ok_or_else(|| {
        io::Error::other("no folder for work files can be written. Name one with TMPDIR")
    })
}

/// Removes what killed runs have left.
pub fn sweep_usual_places() {
    places().take(3).for_each(|folder| sweep(&folder));
}

fn sweep(parent: &Path) {
    for entry in parent.read_dir().into_iter().flatten().flatten() {
        if is_scratch(&entry.path())
            && entry.file_type().is_ok_and(|kind| kind.is_dir())
            && let Ok(folder) = File::open(entry.path())
            && folder.try_lock().is_ok()
        {
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}

fn is_scratch(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(PREFIX.as_bytes()))
}

/// Removes every folder in use, for a program that is about to end. Other threads may still be at
/// work: they find their folder gone, and wait for the end when they drop it.
pub fn remove_all_for_good() {
    let in_use = in_use();
    for path in in_use.iter() {
        // Moved first, so that nothing more is written to it, and no part of it is published.
        let moved = path.with_extension("removed");
        let folder = if fs::rename(path, &moved).is_ok() { &moved } else { path };
        let _ = fs::remove_dir_all(folder).or_else(|_| fs::remove_dir_all(folder));
    }
    std::mem::forget(in_use);
}

/// As `create_dir_all`, but never brings back a scratch folder that has been removed.
pub fn create_folders(path: &Path) -> io::Result<()> {
    let missing: Vec<_> = path.ancestors().take_while(|folder| !folder.is_dir()).collect();
    for folder in missing.into_iter().rev() {
        if is_scratch(folder) {
            return Err(ErrorKind::NotFound.into());
        } else {
            fs::create_dir(folder)?
        }
    }
    Ok(())
}
