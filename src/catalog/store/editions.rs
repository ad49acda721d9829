//! The stored editions, and which releases were built from them.

use std::collections::HashMap;

use anyhow::{Result, ensure};
use rusqlite::{named_params, params};

use super::read::{ReleaseRow, Snapshot, missing};
use super::write::Transaction;
use crate::catalog::edition::Edition;
use crate::model::{Fault, VersionId};
use crate::sqlite::sql::Sql;

#[derive(Clone, PartialEq)]
pub struct EditionRow {
    pub name: String,
    pub extends: String,
    pub digest: String,
    /// The release that it was last built on, and its digest then.
    pub base: Option<VersionId>,
    pub base_digest: Option<String>,
}

impl Snapshot<'_> {
    /// In order of their names.
    pub fn editions(self) -> Result<Vec<EditionRow>, Fault> {
        let sql = "SELECT name, extends, digest, base, base_digest FROM editions ORDER BY name";
        self.0.all(sql, [], |row| {
            let (name, extends, digest, base, base_digest) = row.try_into()?;
            let base = Option::<String>::as_deref(&base).and_then(VersionId::parse);
            Ok(EditionRow { name, extends, digest, base, base_digest })
        })
    }

    pub fn edition(self, row: &EditionRow) -> Result<Edition, Fault> {
        let sql = "SELECT source, files FROM editions WHERE name = ?";
        let found = self.0.optional(sql, [&row.name], |found| found.try_into())?;
        let (source, files): (String, String) = found.ok_or_else(|| missing("an edition"))?;
        let (name, extends) = (row.name.clone(), row.extends.clone());
        let files = serde_json::from_str(&files)?;
        Ok(Edition { name, extends, label: source.clone(), source, files })
    }

    /// The edition of each release that was built here, by the release's key.
    pub fn edition_builds(self) -> Result<HashMap<i64, String>, Fault> {
        let builds =
            self.0.all("SELECT release, edition FROM edition_builds", [], |row| row.try_into())?;
        Ok(builds.into_iter().collect())
    }

    pub fn verify_edition(self, row: &EditionRow) -> Result<()> {
        ensure!(self.edition(row)?.digest() == row.digest, "its files no longer have their digest");
        let (builds, releases) = (self.edition_builds()?, self.releases()?);
        let is_stored = |key: &i64| {
            releases.iter().any(|it| it.key == *key && it.id.datachain_type() == row.name)
        };
        let mut its_builds = builds.iter().filter(|(_, name)| **name == row.name).peekable();
        ensure!(
            its_builds.peek().is_some() || row.base.is_none(),
            "the list of its builds is wrong"
        );
        ensure!(its_builds.all(|(key, _)| is_stored(key)), "one of its builds is gone");
        Ok(())
    }
}

impl Transaction<'_> {
    /// Stores or replaces an edition, with its base's id and digest. Without a base, it waits for its first build.
    pub fn put_edition(&self, edition: &Edition, base: Option<(&VersionId, &str)>) -> Result<()> {
        self.0.execute(
            "INSERT OR REPLACE INTO editions VALUES (:name, :extends, :digest, :source, :files, :base, :base_digest)",
            named_params! {
                ":name": edition.name,
                ":extends": edition.extends,
                ":digest": edition.digest(),
                ":source": edition.source,
                ":files": serde_json::to_string(&edition.files)?,
                ":base": base.map(|(id, _)| id.as_str()),
                ":base_digest": base.map(|(_, digest)| digest),
            },
        )?;
        Ok(())
    }

    pub fn mark_as_build(&self, release: &ReleaseRow, edition: &str) -> Result<()> {
        let sql = "INSERT OR REPLACE INTO edition_builds VALUES (?, ?)";
        Ok(self.0.execute(sql, params![release.key, edition]).map(drop)?)
    }

    /// Tells whether there was such an edition.
    pub fn forget_edition_without_builds(&self, name: &str) -> Result<bool> {
        let sql = "DELETE FROM editions WHERE name = ? AND name NOT IN (SELECT edition FROM edition_builds)";
        Ok(self.0.execute(sql, [name])? > 0)
    }
}
