//! Packs a folder as a `.zip` or a `.tar.gz`.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anyhow::Result;
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::release::archive::Archive;

impl Archive {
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
