//! A folder to read from, on disk or compiled into the binary.

use std::ffi::{OsStr, OsString};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use include_dir::Dir;

use crate::formats::decode::unreadable;
use crate::formats::problem::BrokenLink;
use crate::release::check::report::{Report, Severity};

#[derive(Clone)]
pub struct Folder {
    /// What messages call it. For an unpacked archive this is not where it lies.
    pub label: String,
    /// The same in full, for the ledger.
    pub source: String,
    pub path: PathBuf,
    pub embedded_in: Option<&'static Dir<'static>>,
    /// The folder that its archive was unpacked into. Nothing outside that may be read.
    pub archive_root: Option<PathBuf>,
}

pub struct FolderEntry {
    pub name: OsString,
    pub is_folder: bool,
    pub is_broken_link: bool,
}

impl Folder {
    /// A path that the user gave.
    pub fn given_as(path: &Path) -> Self {
        let source = path.canonicalize().unwrap_or_else(|_| path.into()).display().to_string();
        Self { source, ..Self::named(path, path.display().to_string()) }
    }

    pub fn named(path: &Path, label: String) -> Self {
        Self {
            source: label.clone(),
            label,
            path: path.into(),
            embedded_in: None,
            archive_root: None,
        }
    }

    pub fn label_of(&self, name: impl AsRef<OsStr>) -> String {
        format!("{}/{}", self.label.trim_end_matches('/'), name.as_ref().display())
    }

    pub fn child(&self, name: impl AsRef<OsStr>) -> Self {
        let source = format!("{}/{}", self.source, name.as_ref().display());
        let (label, path) = (self.label_of(&name), self.path.join(name.as_ref()));
        Self { label, source, path, ..self.clone() }
    }

    /// The folder that holds this one, unless that is outside its archive.
    pub fn parent(&self) -> Option<Self> {
        let path = self.path.canonicalize().ok()?.parent()?.to_owned();
        let above = |name: &str| match name.trim_end_matches('/').rsplit_once('/') {
            Some((above, last)) if !last.starts_with('.') && !self.path.is_symlink() => {
                above.to_owned()
            }
            _ => format!("{name}/.."),
        };
        let (label, source) = (above(&self.label), above(&self.source));
        let is_inside = self.archive_root.as_ref().is_none_or(|root| path.starts_with(root));
        is_inside.then(|| Self { label, source, path, ..self.clone() })
    }

    /// In byte order of the names, without the litter of file managers and editors.
    pub fn entries(&self) -> io::Result<Vec<FolderEntry>> {
        let mut entries = Vec::new();
        match self.embedded_in {
            Some(root) => {
                for found in root.get_dir(&self.path).ok_or(io::ErrorKind::NotFound)?.entries() {
                    let name = found.path().file_name().unwrap_or_default().into();
                    let is_folder = found.as_dir().is_some();
                    entries.push(FolderEntry { name, is_folder, is_broken_link: false });
                }
            }
            None => {
                for found in self.path.read_dir().map_err(|error| naming_link(error, &self.path))? {
                    let found = found?;
                    let target = found.path().metadata();
                    entries.push(FolderEntry {
                        name: found.file_name(),
                        is_broken_link: target.is_err() && found.file_type()?.is_symlink(),
                        is_folder: target.is_ok_and(|target| target.is_dir()),
                    });
                }
            }
        }
        entries.retain(|entry| !is_litter(&entry.name.to_string_lossy().to_lowercase()));
        entries.sort_by(|a, b| a.name.as_encoded_bytes().cmp(b.name.as_encoded_bytes()));
        Ok(entries)
    }

    pub fn entries_or_report(&self, report: &mut Report) -> Vec<FolderEntry> {
        self.entries().unwrap_or_else(|error| {
            report.of_file(Severity::Error, &self.label, unreadable(error));
            Vec::new()
        })
    }

    /// How this folder spells `name`, or `name` itself if there is no such entry.
    pub fn name_on_disk(&self, name: &str) -> OsString {
        let entries = self.entries().unwrap_or_default();
        find(&entries, name).map_or(name.into(), |entry| entry.name.clone())
    }

    pub fn open(&self, name: impl AsRef<OsStr>) -> io::Result<Box<dyn Read>> {
        let path = self.path.join(name.as_ref());
        match self.embedded_in {
            Some(root) => {
                Ok(Box::new(root.get_file(path).ok_or(io::ErrorKind::NotFound)?.contents()))
            }
            // Opening a pipe would wait for ever.
            None if !path.metadata().map_err(|error| naming_link(error, &path))?.is_file() => {
                Err(io::Error::other("it is not a regular file"))
            }
            None => Ok(Box::new(std::fs::File::open(path)?)),
        }
    }

    pub fn read(&self, name: impl AsRef<OsStr>, limit_mib: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.open(name)?.take((limit_mib << 20) + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > limit_mib << 20 {
            return Err(io::Error::other(format!("it is over the limit of {limit_mib} MiB")));
        }
        Ok(bytes)
    }
}

impl FolderEntry {
    /// The name before one of these extensions, whatever the extension's case.
    pub fn stem_before(&self, extensions: &[&str]) -> Option<String> {
        let path = Path::new(&self.name);
        let extension = path.extension().filter(|_| !self.is_folder)?;
        let stem = path.file_stem()?.to_string_lossy().into_owned();
        extensions.iter().any(|known| extension.eq_ignore_ascii_case(known)).then_some(stem)
    }
}

/// The entry with this name in any case, `.yml` standing for `.yaml`.
pub fn find<'a>(entries: &'a [FolderEntry], name: &str) -> Option<&'a FolderEntry> {
    let short = name.replace(".yaml", ".yml");
    let named = |name: &str| entries.iter().find(|entry| entry.name.eq_ignore_ascii_case(name));
    named(name).or_else(|| named(&short))
}

fn naming_link(error: io::Error, path: &Path) -> io::Error {
    let has_broken_link = path.ancestors().any(|part| part.is_symlink() && !part.exists());
    if has_broken_link && error.kind() != io::ErrorKind::PermissionDenied {
        io::Error::other(BrokenLink)
    } else {
        error
    }
}

fn is_litter(name: &str) -> bool {
    name.starts_with(['.', '#'])
        || name.starts_with("~$")
        || name.ends_with('~')
        || name.ends_with(":zone.identifier")
        || ["thumbs.db", "desktop.ini", "__macosx", "icon\r", "@eadir", "lost+found"]
            .contains(&name)
}
