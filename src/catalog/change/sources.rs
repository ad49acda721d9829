//! Finds what the paths of an import hold. A path may be a folder, an archive or a catalog file.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::import::Importer;
use crate::catalog::edition::Edition;
use crate::catalog::session::Catalog;
use crate::formats::problem::Problem;
use crate::model::{VersionId, VersionRef, listing};
use crate::release::parts::{Folder, Severity};
use crate::release::{Discovery, Report, digest_of, write_built};
use crate::sqlite::connection::is_catalog;
use crate::util::progress::Progress;
use crate::util::scratch::Scratch;

/// What has been found, before any of it is read in full.
pub struct Sources {
    in_files: Discovery,
    catalogs: Vec<(Folder, Catalog)>,
}

impl Sources {
    pub fn of_paths(paths: &[PathBuf]) -> Self {
        let (catalog_files, others): (Vec<_>, Vec<_>) =
            paths.iter().cloned().partition(|path| path.is_file() && is_catalog(path));
        let mut sources = Self { in_files: Discovery::of_paths(&others), catalogs: Vec::new() };
        catalog_files.iter().for_each(|path| sources.add_catalog(path));
        sources
    }

    fn add_catalog(&mut self, path: &Path) {
        let (file, report) = (Folder::given_as(path), &mut self.in_files.report);
        match Catalog::open(path) {
            Ok(catalog) if catalog.release_list().releases.is_empty() => {
                let problem = Problem::new("This catalog holds no release.", "Name another file.");
                report.of_file(Severity::Error, &file.label, problem);
            }
            Ok(catalog) => self.catalogs.push((file, catalog)),
            Err(error) => report_unreadable(report, &file, &error),
        }
    }

    /// What is wrong with the paths themselves.
    pub fn report(&self) -> &Report {
        &self.in_files.report
    }

    /// The ids of the releases.
    pub fn ids(&self) -> BTreeSet<VersionId> {
        let mut ids: BTreeSet<_> =
            self.in_files.groups.keys().filter_map(|name| VersionId::parse(name)).collect();
        for (_, catalog) in &self.catalogs {
            ids.extend(catalog.release_list().ids().cloned());
        }
        ids
    }

    /// Leaves out the editions, and every release but this one.
    pub fn only(mut self, wanted: &VersionId) -> Discovery {
        self.in_files.groups.retain(|name, _| name == wanted.as_str());
        self.in_files.editions.clear();
        self.unpack_catalogs(|id| id == wanted)
    }

    /// Writes each wanted release of the catalog files out in the built layout, so that it passes the
    /// same checks as any other.
    fn unpack_catalogs(self, is_wanted: impl Fn(&VersionId) -> bool) -> Discovery {
        let mut found = self.in_files;
        for (file, catalog) in &self.catalogs {
            for id in catalog.release_list().ids().filter(|id| is_wanted(id)) {
                let name = file.child(id.as_str());
                match unpack(catalog, id) {
                    Ok(scratch) => found = found.with_scratch(scratch, name),
                    Err(error) => report_unreadable(&mut found.report, &name, &error),
                }
            }
        }
        found
    }
}

impl Importer {
    /// The releases and editions at these paths: all of them, or those that `only` names.
    pub fn discover(&self, paths: &[PathBuf], only: &[VersionRef]) -> Result<Discovery> {
        let mut sources = Sources::of_paths(paths);
        if only.is_empty() {
            // A backup also holds the builds of this site's editions. Those are made here, from the
            // edition as it is now.
            let editions = self.stored_editions()?;
            let is_ours =
                |id: &VersionId| editions.iter().any(|row| row.name == id.datachain_type());
            return Ok(sources.unpack_catalogs(|id| !is_ours(id)));
        }
        let ids = sources.ids();
        let chosen: Vec<_> = only.iter().filter_map(|wanted| wanted.choose(ids.iter())).collect();
        let mut unmatched: Vec<_> =
            only.iter().filter(|wanted| wanted.choose(ids.iter()).is_none()).collect();
        let found = &mut sources.in_files;
        found.groups.retain(|name, _| chosen.iter().any(|id| id.as_str() == name));
        // An edition has no id until it is built, so it goes by `NAME@latest`.
        found.editions.retain(|folder| {
            let Some(edition) = Edition::read(folder, &mut Report::default()) else { return false };
            let alias = VersionRef::Latest(edition.name);
            unmatched.retain(|wanted| **wanted != alias);
            only.contains(&alias)
        });
        // If a path could not be read, that is the error to report.
        ensure!(
            unmatched.is_empty() || found.report.errors > 0,
            "there is no {} at these paths, so nothing was imported. They have: {}.",
            listing(unmatched.iter().map(ToString::to_string)),
            listing(ids.iter().map(VersionId::as_str))
        );
        Ok(sources.unpack_catalogs(|id| chosen.contains(&id)))
    }
}

fn unpack(catalog: &Catalog, id: &VersionId) -> Result<Scratch> {
    catalog.read(|session| {
        let stored = session.open(&VersionRef::Exact(id.clone()))?.stored();
        let digest = &stored.row.digest;
        ensure!(digest_of(&stored)? == *digest, "its content no longer has its digest");
        let scratch = Scratch::new()?;
        let mut progress =
            Progress::new(format!("Reading {id}"), Some(stored.row.element_count.into()));
        write_built(&stored, digest, scratch.path(), &mut progress)?;
        Ok(scratch)
    })
}

fn report_unreadable(report: &mut Report, place: &Folder, error: &anyhow::Error) {
    let message = format!("This cannot be read: {}.", format!("{error:#}").trim_end_matches('.'));
    let problem = Problem::new(message, "If the file is damaged, get a sound copy.");
    report.of_file(Severity::Error, &place.label, problem);
}
