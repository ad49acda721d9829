//! A folder to read from, on disk or compiled into the binary.

use std::ffi::{OsStr, OsString};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use include_dir::Dir;

#[derive(Clone)]
pub struct Folder {
    /// What messages call it. For an unpacked archive this is not where it lies.
    pub label: String,
    /// The same in full, for the ledger.
    pub source: String,
    pub path: PathBuf,
    pub embedded_in: Option<&'static Dir<'static>>,
}

pub struct Entry {
    pub name: OsString,
    pub is_folder: bool,
}

impl Folder {
    /// The folder at `path`, which stands for the user's `given` path: itself, or an archive.
    pub fn given_as(path: &Path, given: &Path) -> Self {
        let source = given.canonicalize().unwrap_or_else(|_| given.into()).display().to_string();
        Self { source, ..Self::named(path, given.display().to_string()) }
    }

    pub fn named(path: &Path, label: String) -> Self {
        Self { source: label.clone(), label, path: path.into(), embedded_in: None }
    }

    pub fn label_of(&self, name: impl AsRef<OsStr>) -> String {
        format!("{}/{}", self.label.trim_end_matches('/'), name.as_ref().display())
    }

    pub fn child(&self, name: impl AsRef<OsStr>) -> Self {
        let source = format!("{}/{}", self.source, name.as_ref().display());
        Self { label: self.label_of(&name), source, path: self.path.join(name.as_ref()), ..*self }
    }

    /// In byte order of the names, without the litter of file managers and editors.
    pub fn entries(&self) -> io::Result<Vec<Entry>> {
        let entry = |path: &Path, is_folder| Entry {
            name: path.file_name().unwrap_or_default().into(),
            is_folder,
        };
        let mut entries: Vec<Entry> = match self.embedded_in {
            Some(root) => {
                let folder = root.get_dir(&self.path).ok_or(io::ErrorKind::NotFound)?;
                folder.entries().iter().map(|e| entry(e.path(), e.as_dir().is_some())).collect()
            }
            None => (self.path.read_dir()?)
                .map(|found| found.map(|found| entry(&found.path(), found.path().is_dir())))
                .collect::<io::Result<_>>()?,
        };
        entries.retain(|entry| !is_litter(&entry.name.to_string_lossy().to_lowercase()));
        entries.sort_by(|a, b| a.name.as_encoded_bytes().cmp(b.name.as_encoded_bytes()));
        Ok(entries)
    }

    pub fn open(&self, name: impl AsRef<OsStr>) -> io::Result<Box<dyn Read>> {
        let path = self.path.join(name.as_ref());
        match self.embedded_in {
            Some(root) => {
                Ok(Box::new(root.get_file(path).ok_or(io::ErrorKind::NotFound)?.contents()))
            }
            // Opening a pipe would wait for ever.
            None if !path.metadata()?.is_file() => {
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

impl Entry {
    /// The name before one of these extensions, whatever the extension's case.
    pub fn stem_before(&self, extensions: &[&str]) -> Option<String> {
        let path = Path::new(&self.name);
        let extension = path.extension().filter(|_| !self.is_folder)?;
        let stem = path.file_stem()?.to_string_lossy().into_owned();
        extensions.iter().any(|known| extension.eq_ignore_ascii_case(known)).then_some(stem)
    }
}

/// The entry with this name in any case, `.yml` standing for `.yaml`.
pub fn find<'a>(entries: &'a [Entry], name: &str) -> Option<&'a Entry> {
    let short = name.replace(".yaml", ".yml");
    let named = |name: &str| entries.iter().find(|entry| entry.name.eq_ignore_ascii_case(name));
    named(name).or_else(|| named(&short))
}

fn is_litter(name: &str) -> bool {
    name.starts_with(['.', '#'])
        || name.starts_with("~$")
        || name.ends_with('~')
        || name.ends_with(":zone.identifier")
        || [
            "thumbs.db",
            "desktop.ini",
            "__macosx",
            "icon\r",
            "@eadir",
            "node_modules",
            "lost+found",
        ]
        .contains(&name)
}
