//! Brings a published folder up to date, and touches no file that `render` did not write.

use std::collections::BTreeSet;
use std::fs;
use std::io;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::scratch::Scratch;

/// Names the pages of the last run, one to a line.
const PAGE_LIST: &str = ".register-pages";

/// Each page is replaced whole, and the pages of withdrawn disclosures go.
pub fn replace(folder: &Path, pages: &[(String, String)]) -> Result<()> {
    let listed = fs::read_to_string(folder.join(PAGE_LIST)).unwrap_or_default();
    let is_page = |name: &&str| {
        (name.ends_with(".html") || name.ends_with(".svg")) && !name.contains(['/', '\\'])
    };
    let old: BTreeSet<_> = listed.lines().filter(is_page).collect();
    for (name, _) in pages {
        let path = folder.join(name);
        let is_ours = old.contains(name.as_str()) || path.symlink_metadata().is_err();
        ensure!(
            is_ours,
            "{} was not written by render. Move it, or name another folder.",
            path.display()
        );
    }
    write(folder, pages, &old).with_context(|| format!("cannot write in {}", folder.display()))
}

fn write(folder: &Path, pages: &[(String, String)], old: &BTreeSet<&str>) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let staging = Scratch::within(folder)?;
    let publish = |name: &str| fs::rename(staging.path().join(name), folder.join(name));
    let list = |names: Vec<&str>| {
        fs::write(staging.path().join(PAGE_LIST), names.join("\n"))
            .and_then(|()| publish(PAGE_LIST))
    };
    pages.iter().try_for_each(|(name, html)| fs::write(staging.path().join(name), html))?;
    let new: BTreeSet<_> = pages.iter().map(|(name, _)| name.as_str()).collect();
    // A run that is killed from here on leaves only pages that the next run knows.
    list(old.union(&new).copied().collect())?;
    pages.iter().try_for_each(|(name, _)| publish(name))?;
    for withdrawn in old.difference(&new).map(|name| folder.join(name)).filter(|path| path.exists())
    {
        fs::remove_file(withdrawn)?;
    }
    list(new.into_iter().collect())
}
