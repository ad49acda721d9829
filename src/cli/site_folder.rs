//! The folder that `render` publishes into. It touches no file that `render` did not write.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result, ensure};
use url::Url;

use crate::disclosure::{
    FEED, INDEX, SITEMAP, SiteFile, XML_PROLOG, page_file, parts_of_page_file,
};
use crate::util::output::{Replacements, replace_files};

/// Names the files that `render` has written, one to a line.
const PAGE_LIST: &str = ".register-pages";
/// Holds a `--base-url` that overrules a register's settings.
const GIVEN_BASE_URL: &str = ".register-base-url";
/// Without it, GitHub Pages leaves out the files whose names begin with `_`.
const NO_JEKYLL: &str = ".nojekyll";

pub struct SiteFolder {
    pub path: PathBuf,
    /// The files of earlier runs that are still there.
    pub published: BTreeSet<String>,
}

/// The files of a run that is under way.
#[derive(Default)]
pub struct Staged {
    files: FileNames,
    replacements: Replacements,
}

#[derive(Default)]
pub struct FileNames {
    pub all: BTreeSet<String>,
    /// Those that are new, or differ from the last run's.
    pub changed: BTreeSet<String>,
}

impl SiteFolder {
    /// A copy made with `cp site/*` has no list, so there our files are known by their content.
    pub fn open(path: &Path) -> Self {
        let mut folder = Self { path: path.into(), published: BTreeSet::new() };
        let entries = path.read_dir().into_iter().flatten().flatten();
        let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
        let names = names.filter(|name| {
            name.ends_with(".svg") || is_xml(name) || parts_of_page_file(name).is_some()
        });
        let list = folder.read(PAGE_LIST);
        let listed: Option<BTreeSet<_>> = list.as_ref().map(|list| list.lines().collect());
        let is_ours = |name: &String| match &listed {
            Some(listed) => listed.contains(name.as_str()),
            None => folder.looks_like_ours(name),
        };
        folder.published = names.filter(is_ours).collect();
        folder
    }

    pub fn read(&self, name: &str) -> Option<String> {
        fs::read_to_string(self.path.join(name)).ok()
    }

    /// A page of a site links to the register, or is the register. That tells it from a single page
    /// that someone has saved here. A sign is ours if there is such a page of its name.
    fn looks_like_ours(&self, name: &str) -> bool {
        let content = self.read(name).unwrap_or_default();
        if is_xml(name) {
            return content.starts_with(XML_PROLOG);
        }
        let Some(stem) = name.strip_suffix(".svg") else {
            let marks = ["</head><body><nav><a href=\"index.", "<ul class=\"register\">"];
            return content.starts_with("<!DOCTYPE html><html lang=")
                && marks.iter().any(|it| content.contains(it));
        };
        if stem == INDEX {
            return content.starts_with(r#"<svg xmlns="http://www.w3.org/2000/svg" class="logo""#);
        }
        let stem = stem.split('.').next().unwrap_or(stem);
        // Earlier versions wrote no `NAME.html`, but always a page in the register's language.
        let locales = [None, self.locale_of(&page_file(INDEX, None))];
        content.starts_with(r#"<svg xmlns="http://www.w3.org/2000/svg" width="190mm""#)
            && locales.iter().any(|it| self.looks_like_ours(&page_file(stem, it.as_deref())))
    }

    /// The language that a page is in.
    pub fn locale_of(&self, page: &str) -> Option<String> {
        Some(attribute(&self.read(page)?, "<html lang=\"")?.into())
    }

    /// The day that a page gives as that of its last change.
    pub fn date_of(&self, page: &str) -> Option<String> {
        Some(self.read(page)?.split_once("<time>")?.1.get(.."2026-09-01".len())?.into())
    }

    /// The one that the last run had, which its register names.
    pub fn base_url(&self) -> Option<Url> {
        let index = page_file(INDEX, None);
        let html = self.read(&index).filter(|_| self.published.contains(&index))?;
        let own = attribute(&html, "<link rel=\"canonical\" href=\"")?.replace("&amp;", "&");
        own.strip_suffix(&index)?.parse().ok()
    }

    pub fn given_base_url(&self) -> Option<Url> {
        self.read(GIVEN_BASE_URL)?.trim().parse().ok()
    }

    pub fn remember_base_url(&self, url: Option<&Url>) -> Result<()> {
        let path = self.path.join(GIVEN_BASE_URL);
        match url {
            _ if url == self.given_base_url().as_ref() => Ok(()),
            Some(url) => replace_files(&[(path, url.as_str().into())]),
            None => {
                fs::remove_file(&path).with_context(|| format!("cannot remove {}", path.display()))
            }
        }
    }

    pub fn may_write(&self, name: &str) -> bool {
        self.published.contains(name)
            || self.path.join(name).symlink_metadata().is_err()
            || self.looks_like_ours(name)
    }

    /// Takes one file of the new site. If it differs from the published one, it waits on the disk, so
    /// that a large site takes little memory and a run that fails changes nothing.
    pub fn stage(&self, staged: &Mutex<Staged>, (name, content): SiteFile) -> Result<()> {
        let path = self.path.join(&name);
        ensure!(
            self.may_write(&name),
            "{} was not written by render. Move it, or name another folder.",
            path.display()
        );
        let is_changed = self.read(&name).as_ref() != Some(&content);
        let mut staged = staged.lock().unwrap_or_else(PoisonError::into_inner);
        if is_changed {
            staged.replacements.add(&path, content.as_bytes())?;
            staged.files.changed.insert(name.clone());
        }
        staged.files.all.insert(name);
        Ok(())
    }

    /// Puts the staged files in place, each whole.
    pub fn publish(&self, staged: Mutex<Staged>) -> Result<FileNames> {
        let Staged { files, replacements } =
            staged.into_inner().unwrap_or_else(PoisonError::into_inner);
        let known = || self.published.union(&files.all);
        // The list goes first, so a run that is killed leaves only files that the next run knows.
        let mut first = vec![self.list_of(known())];
        if known().any(|name| name.starts_with('_')) && !self.path.join(NO_JEKYLL).exists() {
            first.push((self.path.join(NO_JEKYLL), Vec::new()));
        }
        replace_files(&first)?;
        replacements.commit()?;
        Ok(files)
    }

    /// Writes each page as `NAME/index.html`, unless something else than such a page is there.
    pub fn write_forwards(&self, pages: impl Iterator<Item = (String, String)>) -> Result<()> {
        for (name, html) in pages {
            let (folder, file) = (self.path.join(&name), format!("{name}/index.html"));
            let old = self.read(&file);
            if old.as_ref().map_or(!folder.is_file(), |it| {
                *it != html && it.contains("<meta http-equiv=\"refresh\"")
            }) {
                let path = self.path.join(file);
                let written = fs::create_dir_all(folder).and_then(|()| fs::write(&path, html));
                written.with_context(|| format!("cannot write {}", path.display()))?;
            }
        }
        Ok(())
    }

    /// Deletes the files of earlier runs that are not among these and that `may_go`, and gives their names.
    pub fn prune(
        &self,
        files: &BTreeSet<String>,
        may_go: impl Fn(&str) -> bool,
    ) -> Result<Vec<&str>> {
        let staying = self.published.iter().filter(|name| !may_go(name));
        let kept: BTreeSet<_> = files.iter().chain(staying).collect();
        let stale: Vec<_> = self.published.iter().filter(|name| !kept.contains(name)).collect();
        for path in stale.iter().map(|name| self.path.join(name)) {
            fs::remove_file(&path).with_context(|| format!("cannot remove {}", path.display()))?;
        }
        replace_files(&[self.list_of(kept.into_iter())])?;
        Ok(stale.into_iter().map(String::as_str).collect())
    }

    fn list_of<'n>(&self, names: impl Iterator<Item = &'n String>) -> (PathBuf, Vec<u8>) {
        let names: Vec<_> = names.map(String::as_str).collect();
        (self.path.join(PAGE_LIST), names.join("\n").into_bytes())
    }
}

fn is_xml(name: &str) -> bool {
    [FEED, SITEMAP].contains(&name)
}

/// The value of the first attribute that begins with `start`.
fn attribute<'h>(html: &'h str, start: &str) -> Option<&'h str> {
    html.split_once(start)?.1.split('"').next()
}
