//! Unpacks an archive into the folder that it was made from.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use flate2::read::MultiGzDecoder;

use super::links::Links;
use crate::model::excerpt;
use crate::util::progress::Progress;
use crate::util::scratch::create_folders;

const MOST_BYTES: u64 = 4 << 30;
const MOST_ENTRIES: usize = 4_000_000;
const TAR_MARK: std::ops::Range<usize> = 257..262;

#[derive(Clone, Copy)]
pub enum Packing {
    Zip,
    TarGz,
    /// What some browsers leave of a `.tar.gz`.
    Tar,
}

/// What has been unpacked of an archive, and of the archives in it.
#[derive(Default)]
pub struct Tally {
    bytes: u64,
    entries: usize,
}

impl Tally {
    fn count(&mut self, size: u64) -> Result<()> {
        (self.bytes, self.entries) = (self.bytes.saturating_add(size), self.entries + 1);
        ensure!(self.bytes <= MOST_BYTES, "it unpacks to more than the limit of 4 GiB");
        ensure!(self.entries <= MOST_ENTRIES, "it has more than {MOST_ENTRIES} entries");
        Ok(())
    }
}

impl Packing {
    /// By content, since a download is often saved under a name that says nothing.
    pub fn of(start: &[u8]) -> Option<Self> {
        match start {
            [b'P', b'K', ..] => Some(Self::Zip),
            [0x1f, 0x8b, ..] => Some(Self::TarGz),
            _ => (start.get(TAR_MARK) == Some(b"ustar")).then_some(Self::Tar),
        }
    }

    /// `into` is an empty folder, by its real path.
    pub fn unpack(self, archive: &Path, into: &Path, tally: &mut Tally) -> Result<()> {
        let file = BufReader::new(File::open(archive)?);
        let name = archive.file_name().unwrap_or_default().display();
        let progress = Progress::new(format!("Unpacking {name}"), None);
        let mut unpacker = Unpacker { into, tally, links: Links::default(), progress };
        match self {
            Self::Zip => unpacker.zip(file)?,
            Self::TarGz => unpacker.tar(MultiGzDecoder::new(file))?,
            Self::Tar => unpacker.tar(file)?,
        }
        unpacker.links.create_in(into)
    }
}

struct Unpacker<'a> {
    into: &'a Path,
    tally: &'a mut Tally,
    /// These are made last, so that no entry is written through one.
    links: Links,
    progress: Progress,
}

impl Unpacker<'_> {
    fn zip(&mut self, file: BufReader<File>) -> Result<()> {
        let mut zip = zip::ZipArchive::new(file)?;
        for index in 0..zip.len() {
            let entry = zip.by_index_raw(index)?;
            ensure!(!entry.encrypted(), "it needs a password");
            self.tally.count(entry.size())?;
        }
        for index in 0..zip.len() {
            let mut entry = zip.by_index(index)?;
            // Old Windows tools write `\`.
            let (name, size) = (entry.name()?.replace('\\', "/"), entry.size());
            let path = inside(Path::new(&name))?;
            if entry.is_symlink() {
                let mut target = Vec::new();
                entry.take(4096).read_to_end(&mut target)?;
                self.links.add(path, String::from_utf8_lossy(&target).as_ref().into());
            } else if name.ends_with('/') {
                create_folders(&self.into.join(path))?;
            } else {
                self.file(&path, size, &mut entry)?;
            }
        }
        Ok(())
    }

    fn tar(&mut self, stream: impl Read) -> Result<()> {
        // The outer limit covers what the headers' sizes leave out.
        let mut tar = tar::Archive::new(stream.take(2 * MOST_BYTES));
        for entry in tar.entries()? {
            let mut entry = entry?;
            let (kind, size) = (entry.header().entry_type(), entry.size());
            self.tally.count(size)?;
            if kind.is_pax_global_extensions() {
                continue;
            }
            let path = inside(&entry.path()?)?;
            let target = entry.link_name()?.unwrap_or_default().into_owned();
            if kind.is_symlink() {
                self.links.add(path, target);
            } else if kind.is_hard_link() {
                self.links.add_twin(path, inside(&target).ok());
            } else if kind.is_dir() || entry.path_bytes().ends_with(b"/") {
                create_folders(&self.into.join(path))?;
            } else if kind.is_file() || kind.is_gnu_sparse() || kind.is_contiguous() {
                self.file(&path, size, &mut entry)?;
            } else {
                // A pipe or a device is listed, and cannot be read.
                self.links.add_twin(path, None);
            }
        }
        // Reading to the end is what checks the gzip checksum.
        Ok(io::copy(&mut tar.into_inner(), &mut io::sink()).map(drop)?)
    }

    fn file(&mut self, name: &Path, size: u64, content: &mut dyn Read) -> Result<()> {
        let path = self.into.join(name);
        self.progress.advance(1);
        self.links.forget(name);
        let written = create_folders(path.parent().unwrap_or(self.into))
            .and_then(|()| io::copy(&mut content.take(size + 1), &mut File::create(&path)?))
            .with_context(|| format!("its entry `{}`", quoted(name)))?;
        ensure!(written == size, "its entry `{}` is not the size that it claims", quoted(name));
        Ok(())
    }
}

/// An entry's path under the archive's root.
fn inside(name: &Path) -> Result<PathBuf> {
    use std::path::Component::{CurDir, Normal, ParentDir};
    let mut path = PathBuf::new();
    for part in name.components() {
        match part {
            CurDir => {}
            Normal(part) => path.push(part),
            ParentDir if path.pop() => {}
            _ => bail!("its entry `{}` points outside the archive", quoted(name)),
        }
    }
    Ok(path)
}

fn quoted(name: &Path) -> String {
    excerpt(&name.to_string_lossy())
}
