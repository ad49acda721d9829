//! Unpacks and packs `.zip` and `.tar.gz` archives.

use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use flate2::Compression;
use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;

use crate::model::excerpt;
use crate::progress::Progress;

const MOST_BYTES: u64 = 4 << 30;
const MOST_ENTRIES: usize = 4_000_000;
const RELEASE_FILES: [&str; 4] = ["json", "yaml", "yml", "svg"];

#[derive(Clone, Copy)]
pub enum Archive {
    Zip,
    TarGz,
}

impl Archive {
    pub fn by_name(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
        let is_tar = name.ends_with(".tar.gz") || name.ends_with(".tgz");
        name.ends_with(".zip").then_some(Self::Zip).or(is_tar.then_some(Self::TarGz))
    }

    /// A download is often saved under a name that says nothing.
    pub fn by_content(path: &Path) -> Option<Self> {
        let mut start = [0; 2];
        path.is_file().then(|| File::open(path).ok())??.read_exact(&mut start).ok()?;
        match &start {
            b"PK" => Some(Self::Zip),
            b"\x1f\x8b" => Some(Self::TarGz),
            _ => None,
        }
    }

    /// Writes only the kinds of file that a release has, and never a link.
    pub fn unpack(self, archive: &Path, into: &Path) -> Result<()> {
        let file = BufReader::new(File::open(archive)?);
        let progress = Progress::new(format!("Unpacking {}", archive.display()), None);
        let mut unpacker = Unpacker { into, bytes: 0, entries: 0, links: Vec::new(), progress };
        match self {
            Self::Zip => unpacker.zip(file)?,
            Self::TarGz => unpacker.tar(file)?,
        }
        unpacker.copy_links()
    }

    pub fn pack(self, folder: &Path, archive: &Path) -> Result<()> {
        let file = BufWriter::new(File::create(archive)?);
        let mut file =
            match self {
                Self::TarGz => {
                    let mut tar = tar::Builder::new(GzEncoder::new(file, Compression::default()));
                    tar.mode(tar::HeaderMode::Deterministic);
                    each_path(folder, "", &mut |path, name| {
                        Ok(tar.append_path_with_name(path, name)?)
                    })?;
                    tar.into_inner()?.finish()?
                }
                Self::Zip => {
                    let mut zip = zip::ZipWriter::new(file);
                    each_path(folder, "", &mut |path, name| {
                        let options = zip::write::SimpleFileOptions::default();
                        if path.is_dir() {
                            return Ok(zip.add_directory(name, options)?);
                        }
                        zip.start_file(name, options)?;
                        Ok(io::copy(&mut File::open(path)?, &mut zip).map(drop)?)
                    })?;
                    zip.finish()?
                }
            };
        Ok(file.flush()?)
    }
}

fn each_path(
    folder: &Path,
    prefix: &str,
    visit: &mut dyn FnMut(&Path, &str) -> Result<()>,
) -> Result<()> {
    let mut names = folder.read_dir()?.map(|e| Ok(e?.file_name())).collect::<Result<Vec<_>>>()?;
    names.sort();
    for name in names {
        let (path, name) = (folder.join(&name), format!("{prefix}{}", name.display()));
        visit(&path, &name)?;
        if path.is_dir() {
            each_path(&path, &format!("{name}/"), visit)?;
        }
    }
    Ok(())
}

struct Unpacker<'a> {
    into: &'a Path,
    bytes: u64,
    entries: usize,
    /// Each link and its target, both under `into`.
    links: Vec<(PathBuf, PathBuf)>,
    progress: Progress,
}

impl Unpacker<'_> {
    fn zip(&mut self, file: BufReader<File>) -> Result<()> {
        let mut zip = zip::ZipArchive::new(file)?;
        for index in 0..zip.len() {
            self.count(zip.by_index_raw(index)?.size())?;
        }
        for index in 0..zip.len() {
            let mut entry = zip.by_index(index)?;
            let (name, size) = (entry.name()?.into_owned(), entry.size());
            if entry.is_symlink() {
                let mut target = String::new();
                entry.take(4096).read_to_string(&mut target)?;
                self.link(&name, &target, true)?;
            } else if entry.is_dir() || name.ends_with('\\') {
                fs::create_dir_all(self.inside(&name)?)?;
            } else {
                self.file(&name, size, &mut entry)?;
            }
        }
        Ok(())
    }

    fn tar(&mut self, file: BufReader<File>) -> Result<()> {
        // The outer limit covers what the headers' sizes leave out.
        let mut tar = tar::Archive::new(MultiGzDecoder::new(file).take(2 * MOST_BYTES));
        for entry in tar.entries()? {
            let mut entry = entry?;
            let name = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
            let (kind, size) = (entry.header().entry_type(), entry.size());
            self.count(size)?;
            if kind.is_symlink() || kind.is_hard_link() {
                let target = entry.link_name_bytes().unwrap_or_default();
                self.link(&name, &String::from_utf8_lossy(&target), kind.is_symlink())?;
            } else if kind.is_dir() {
                fs::create_dir_all(self.inside(&name)?)?;
            } else if kind.is_file() {
                self.file(&name, size, &mut entry)?;
            }
        }
        // Reading to the end is what checks the gzip checksum.
        Ok(io::copy(&mut tar.into_inner(), &mut io::sink()).map(drop)?)
    }

    fn count(&mut self, size: u64) -> Result<()> {
        (self.bytes, self.entries) = (self.bytes.saturating_add(size), self.entries + 1);
        ensure!(self.bytes <= MOST_BYTES, "it unpacks to more than the limit of 4 GiB");
        ensure!(self.entries <= MOST_ENTRIES, "it has more than {MOST_ENTRIES} entries");
        Ok(())
    }

    fn inside(&self, name: &str) -> Result<PathBuf> {
        match normalize(name) {
            Some(parts) => Ok(self.into.join(parts)),
            None => bail!("its entry `{}` points outside the archive", excerpt(name)),
        }
    }

    fn file(&mut self, name: &str, size: u64, content: &mut dyn Read) -> Result<()> {
        let path = self.inside(name)?;
        self.progress.advance(1);
        let extension = path.extension().unwrap_or_default();
        if RELEASE_FILES.iter().any(|known| extension.eq_ignore_ascii_case(known)) {
            fs::create_dir_all(path.parent().unwrap_or(self.into))?;
            let written = io::copy(&mut content.take(size + 1), &mut File::create(path)?)?;
            ensure!(
                written == size,
                "its entry `{}` is not the size that it claims",
                excerpt(name)
            );
        }
        Ok(())
    }

    fn link(&mut self, name: &str, target: &str, is_relative: bool) -> Result<()> {
        let from_root = match is_relative && !target.starts_with('/') {
            true => format!("{name}/../{target}"),
            false => target.to_owned(),
        };
        let Some(target) = normalize(&from_root) else {
            bail!("its link `{}` points outside the archive", excerpt(name));
        };
        self.links.push((self.inside(name)?, self.into.join(target)));
        Ok(())
    }

    /// A link to a file becomes a copy, so that a linked element is not silently left out.
    fn copy_links(&mut self) -> Result<()> {
        for (link, target) in std::mem::take(&mut self.links) {
            if target.is_file() && link != target {
                self.count(target.metadata()?.len())?;
                fs::create_dir_all(link.parent().unwrap_or(self.into))?;
                fs::copy(target, link)?;
            }
        }
        Ok(())
    }
}

/// The path under the archive's root, or `None` if it leaves it. Old Windows tools write `\`.
fn normalize(name: &str) -> Option<PathBuf> {
    let mut path = PathBuf::new();
    if name.starts_with(['/', '\\']) {
        return None;
    }
    for part in name.split(['/', '\\']) {
        match part {
            "" | "." => {}
            ".." => path.pop().then_some(())?,
            _ if part.as_bytes().get(1) == Some(&b':') => return None,
            _ => path.push(part),
        }
    }
    Some(path)
}
