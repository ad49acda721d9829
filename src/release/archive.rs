//! Tells from a file's name whether to write a `.zip` or a `.tar.gz`.

use std::path::Path;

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
}
