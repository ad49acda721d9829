//! Resolves the symbolic links in an archive without following them on disk. Each is then created
//! pointing straight at its final target, so none can lead out of the archive.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, Result};

use crate::model::excerpt;
use crate::util::scratch::create_folders;

/// As in Linux. More than this is a loop.
const MOST_HOPS: u32 = 40;

/// Each link's target as written, by the link's path under the archive's root.
#[derive(Default)]
pub struct Links(BTreeMap<PathBuf, PathBuf>);

impl Links {
    pub fn add(&mut self, link: PathBuf, target: PathBuf) {
        self.0.insert(link, target);
    }

    /// A hard link: another name for the entry `of`, which may be a link itself.
    pub fn add_twin(&mut self, link: PathBuf, of: Option<PathBuf>) {
        let target = match of {
            // tar writes this for a file that it was given twice.
            Some(of) if of == link => return,
            Some(of) => self.0.get(&of).cloned().unwrap_or_else(|| {
                let to_root: PathBuf = link.iter().skip(1).map(|_| "..").collect();
                to_root.join(of)
            }),
            None => PathBuf::new(),
        };
        self.add(link, target);
    }

    /// A later entry of the same name takes a link's place.
    pub fn forget(&mut self, link: &Path) {
        self.0.remove(link);
    }

    pub fn create_in(&self, root: &Path) -> Result<()> {
        let failed = |link: &Path| format!("its link `{}`", excerpt(&link.to_string_lossy()));
        // All folders first, so that none is made through a link.
        for link in self.0.keys() {
            let folder = root.join(link.parent().unwrap_or(link));
            create_folders(&folder).with_context(|| failed(link))?;
        }
        for link in self.0.keys() {
            let path = root.join(link);
            let end = self.follow(PathBuf::new(), link, &mut 0);
            // A link that leads nowhere points at itself: it is listed, and cannot be read.
            let end = end.map_or_else(|| path.clone(), |end| root.join(end));
            if path.is_file() {
                fs::remove_file(&path)?;
            }
            symlink(&end, &path).with_context(|| failed(link))?;
        }
        Ok(())
    }

    /// Where `path` leads from the folder `from`, unless it leaves the archive or loops.
    fn follow(&self, mut from: PathBuf, path: &Path, hops: &mut u32) -> Option<PathBuf> {
        for part in path.components() {
            match part {
                Component::CurDir => {}
                Component::ParentDir => from.pop().then_some(())?,
                Component::Normal(name) => match self.0.get(&from.join(name)) {
                    Some(target) if *hops == MOST_HOPS || target.as_os_str().is_empty() => {
                        return None;
                    }
                    Some(target) => {
                        *hops += 1;
                        from = self.follow(from, target, hops)?;
                    }
                    None => from.push(name),
                },
                Component::RootDir | Component::Prefix(_) => return None,
            }
        }
        Some(from)
    }
}

#[cfg(unix)]
fn symlink(target: &Path, link: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(target, link)
}

#[cfg(not(unix))]
fn symlink(target: &Path, link: &Path) -> io::Result<()> {
    fs::copy(target, link).map(drop)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn links_are_followed_as_the_file_system_would_but_never_out() {
        let mut links = Links::default();
        for (link, target) in
            [("now", "all/v2"), ("r/e", "../now/../v1/e"), ("up", "now/../../.."), ("loop", "loop")]
        {
            links.add(link.into(), target.into());
        }
        let end_of = |link: &str| links.follow(PathBuf::new(), Path::new(link), &mut 0);
        assert_eq!(end_of("r/e"), Some("all/v1/e".into()));
        assert_eq!([end_of("up"), end_of("loop")], [None, None]);
    }
}
