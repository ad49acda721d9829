//! The SQL that stores and deletes releases, and notes each change in the ledger.

use std::collections::BTreeMap;

use anyhow::Result;
use rusqlite::{Connection, params, params_from_iter};

use super::fts::index;
use super::read::{ReleaseRow, Snapshot, record_checksum};
use super::rows::Columns;
use super::slot::{Scope, position_of, release_slots};
use super::verify::is_quick_to_verify;
use crate::model::{Head, TranslationStatus, VersionId};
use crate::release::{CheckedRelease, Content, status_digest};
use crate::search::analyzer_version;
use crate::util::progress::Progress;

pub struct Transaction<'a>(pub(super) &'a Connection);

impl Transaction<'_> {
    pub fn snapshot(&self) -> Snapshot<'_> {
        Snapshot(self.0)
    }

    pub fn insert(&self, release: &CheckedRelease) -> Result<()> {
        let (head, count) = (release.head(), release.element_count());
        let created_at = &*head.manifest.created_at;
        self.0.execute(
            "INSERT INTO releases (version, digest, content_hash, created_at, element_count, analyzer_version)
             VALUES (?, ?, ?, ?, ?, ?)",
            params![
                release.id.as_str(),
                release.digest,
                release.content_hash(),
                created_at,
                count as i64,
                analyzer_version()
            ],
        )?;
        let key = self.0.last_insert_rowid();
        let sizes = self.insert_elements(key, release)?;
        let row = params![
            key,
            head.manifest_json.to_string(),
            head.datachain_type_json.to_string(),
            serde_json::to_string(&head.categories_json)?,
            serde_json::to_string(&sizes)?
        ];
        self.0.execute("INSERT INTO heads VALUES (?, ?, ?, ?, ?, NULL)", row)?;
        if let Some(status) = &head.translation_status {
            self.set_translation_status(key, status)?;
        }
        let mut symbols = self.0.prepare("INSERT INTO symbols VALUES (?, ?, ?)")?;
        release
            .each_symbol(&mut |id, svg| Ok(symbols.execute(params![key, id, svg]).map(drop)?))?;
        index::build(self.snapshot(), key, head, count)
    }

    /// Rebuilds those search indexes of another version of the program that `is_wanted` picks by
    /// their analyzer version.
    pub fn rebuild_indexes(&self, is_wanted: impl Fn(u32) -> bool) -> Result<()> {
        let snapshot = self.snapshot();
        for row in snapshot.releases()? {
            if row.analyzer_version == analyzer_version() || !is_wanted(row.analyzer_version) {
                continue;
            }
            log::info!(
                "Rebuilding the search index of {} for this version of the program.",
                row.id
            );
            index::remove(snapshot, row.key)?;
            let head = &snapshot.head(&row)?.head;
            self.rewrite_strings(&row, head)?;
            index::build(snapshot, row.key, head, row.element_count.into())?;
            let sql = "UPDATE releases SET analyzer_version = ? WHERE key = ?";
            self.0.execute(sql, params![analyzer_version(), row.key])?;
            self.announce()?;
        }
        Ok(())
    }

    /// Which text stands in for a missing translation is one of the rules that may have changed.
    fn rewrite_strings(&self, row: &ReleaseRow, head: &Head) -> Result<()> {
        let mut strings = self.0.prepare("REPLACE INTO strings VALUES (?, ?, ?, ?, ?)")?;
        let mut records =
            self.0.prepare("SELECT * FROM records WHERE slot BETWEEN ? AND ? ORDER BY slot")?;
        let mut records = records.query(release_slots(row.key))?;
        while let Some(record) = records.next()? {
            let columns: Columns = serde_json::from_str(record.get_ref(1)?.as_str()?)?;
            let position = position_of(record.get(0)?).into();
            for values in columns.strings(head, row.key, position) {
                strings.execute(params_from_iter(values))?;
            }
        }
        Ok(())
    }

    /// Returns how many elements each category has.
    fn insert_elements(
        &self,
        release: i64,
        content: &CheckedRelease,
    ) -> Result<BTreeMap<String, u64>> {
        let mut elements = self.0.prepare("INSERT INTO elements VALUES (?, ?, ?, ?, ?, ?)")?;
        let mut records = self.0.prepare("INSERT INTO records VALUES (?, ?, ?)")?;
        let mut strings = self.0.prepare("INSERT INTO strings VALUES (?, ?, ?, ?, ?)")?;
        let mut progress =
            Progress::new(format!("Storing {}", content.id), Some(content.element_count()));
        let (head, mut sizes, mut position) = (content.head(), BTreeMap::new(), 0);
        let needs_checksums = !is_quick_to_verify(content.element_count(), head);
        content.each_element(&mut |record| {
            let json = std::str::from_utf8(record)?;
            let columns: Columns = serde_json::from_str(json)?;
            elements.execute(params_from_iter(columns.element(release, position)))?;
            let checksum = needs_checksums.then(|| record_checksum(record));
            records.execute(params![Scope::of(release).slot(position), json, checksum])?;
            for values in columns.strings(head, release, position) {
                strings.execute(params_from_iter(values))?;
            }
            *sizes.entry(columns.category_id).or_default() += 1;
            position += 1;
            progress.advance(1);
            Ok(())
        })?;
        Ok(sizes)
    }

    pub fn delete(&self, release: &ReleaseRow) -> Result<()> {
        index::remove(self.snapshot(), release.key)?;
        for table in ["elements", "records", "strings"] {
            let sql = format!("DELETE FROM {table} WHERE slot BETWEEN ? AND ?");
            self.0.execute(&sql, release_slots(release.key))?;
        }
        for (table, column) in [
            ("edition_builds", "release"),
            ("symbols", "release"),
            ("heads", "release"),
            ("releases", "key"),
        ] {
            self.0.execute(&format!("DELETE FROM {table} WHERE {column} = ?"), [release.key])?;
        }
        Ok(())
    }

    pub fn set_content_hash(&self, release: &ReleaseRow, hash: &str) -> Result<()> {
        let sql = "UPDATE releases SET content_hash = ? WHERE key = ?";
        Ok(self.0.execute(sql, params![hash, release.key]).map(drop)?)
    }

    pub fn set_translation_status(&self, release: i64, status: &TranslationStatus) -> Result<()> {
        let digest = status_digest(status);
        let json = digest.is_some().then(|| serde_json::to_string(status)).transpose()?;
        let sql = "UPDATE heads SET translation_status = ? WHERE release = ?";
        self.0.execute(sql, params![json, release])?;
        let sql = "UPDATE releases SET translation_status_digest = ? WHERE key = ?";
        Ok(self.0.execute(sql, params![digest, release]).map(drop)?)
    }

    pub fn note_status_missed(&self, id: &VersionId) -> Result<()> {
        let sql = "UPDATE releases SET status_missed_at = unixepoch() WHERE version = ?";
        Ok(self.0.execute(sql, [id.as_str()]).map(drop)?)
    }

    /// Sets or ends a hold, and notes that in the ledger. Tells whether anything changed.
    pub fn set_hold(&self, id: &VersionId, is_held: bool, source: &str) -> Result<bool> {
        let (sql, action) = if is_held {
            ("INSERT OR IGNORE INTO holds VALUES (?)", "held")
        } else {
            ("DELETE FROM holds WHERE version = ?", "unheld")
        };
        if self.0.execute(sql, [id.as_str()])? == 0 {
            return Ok(false);
        }
        self.0.execute(
            "INSERT INTO ledger
             SELECT NULL, strftime('%Y-%m-%dT%H:%M:%fZ'), ?1, ?2, ifnull(digest, ''), ifnull(content_hash, ''), ?3, NULL
             FROM (SELECT 1) LEFT JOIN releases ON version = ?2",
            [action, id.as_str(), source],
        )?;
        self.announce().map(|()| true)
    }

    /// Notes a change in the ledger, and has running servers pick it up. `breaking` is for a replacement.
    pub fn record(
        &self,
        action: &str,
        release: &ReleaseRow,
        source: &str,
        breaking: Option<usize>,
    ) -> Result<()> {
        let ReleaseRow { id, digest, content_hash, .. } = release;
        self.0.execute(
            "INSERT INTO ledger VALUES (NULL, strftime('%Y-%m-%dT%H:%M:%fZ'), ?, ?, ?, ?, ?, ?)",
            params![
                action,
                id.as_str(),
                digest,
                content_hash,
                source,
                breaking.map(|count| count as i64)
            ],
        )?;
        self.announce()
    }

    /// Raises the generation, which is how running servers notice a change.
    /// The clock keeps two different files from sharing a generation when one replaces the other.
    fn announce(&self) -> Result<()> {
        let sql = "UPDATE state SET generation = max(generation + 1, CAST(unixepoch('subsec') * 1e6 AS INTEGER))";
        Ok(self.0.execute(sql, []).map(drop)?)
    }
}
