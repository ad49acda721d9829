//! Reads releases, records and symbols by key, within one snapshot of the database.

use std::collections::{BTreeMap, BTreeSet};

use rusqlite::{Connection, Row, named_params, params};
use serde::Serialize;

use super::slot::{Scope, position_of};
use crate::model::{Fault, Head, Result, VersionId};
use crate::release::{Content, Diff, diff};
use crate::search::PerField;
use crate::sqlite::sql::Sql;

#[derive(Clone, Copy)]
pub struct Snapshot<'a>(pub(super) &'a Connection);

#[derive(Clone, PartialEq)]
pub struct ReleaseRow {
    pub key: i64,
    pub id: VersionId,
    pub digest: String,
    pub content_hash: String,
    pub created_at: String,
    pub element_count: u32,
    pub analyzer_version: u32,
    pub translation_status_digest: Option<String>,
    /// Within the last day, a mirror asked for the translation status and got none.
    pub status_was_missed_today: bool,
    /// It was stored in format 1 or 2, when an import from source dropped such keys.
    pub may_lack_unknown_keys: bool,
}

pub struct StoredHead {
    pub head: Head,
    /// How many elements each category has, without those that have none.
    pub category_sizes: BTreeMap<String, u64>,
}

#[derive(Serialize)]
pub struct LedgerEntry {
    pub applied_at: String,
    pub action: String,
    pub version: String,
    pub digest: String,
    pub content_hash: String,
    pub source: String,
    /// How many changes of a replacement were breaking. Formats up to 3 did not count them.
    pub breaking: Option<u32>,
}

impl Snapshot<'_> {
    pub fn generation(self) -> Result<i64> {
        Ok(self.0.optional("SELECT generation FROM state", [], |row| row.get(0))?.unwrap_or(0))
    }

    /// In id order.
    pub fn releases(self) -> Result<Vec<ReleaseRow>> {
        let sql =
            "SELECT key, version, digest, content_hash, created_at, element_count, analyzer_version,
                    translation_status_digest, may_lack_unknown_keys,
                    ifnull(unixepoch() - status_missed_at BETWEEN 0 AND 86400, 0)
                   FROM releases ORDER BY version";
        self.0.all(sql, [], |row| {
            Ok(ReleaseRow {
                key: row.get(0)?,
                id: VersionId::parse(row.get_ref(1)?.as_str()?)
                    .ok_or(rusqlite::types::FromSqlError::InvalidType)?,
                digest: row.get(2)?,
                content_hash: row.get(3)?,
                created_at: row.get(4)?,
                element_count: row.get(5)?,
                analyzer_version: row.get(6)?,
                translation_status_digest: row.get(7)?,
                may_lack_unknown_keys: row.get(8)?,
                status_was_missed_today: row.get(9)?,
            })
        })
    }

    pub fn head(self, release: &ReleaseRow) -> Result<StoredHead> {
        let sql = "SELECT manifest, datachain_type, categories, category_sizes, translation_status FROM heads WHERE release = ?";
        let row: Option<(String, String, String, String, Option<String>)> =
            self.0.optional(sql, [release.key], |row| row.try_into())?;
        let (manifest, datachain_type, categories, sizes, status) =
            row.ok_or_else(|| missing("a manifest"))?;
        let mut head = Head::new(
            manifest.parse()?,
            datachain_type.parse()?,
            serde_json::from_str(&categories)?,
        )?;
        head.set_content_hash(release.content_hash.clone());
        head.translation_status = status.as_deref().map(serde_json::from_str).transpose()?;
        Ok(StoredHead { head, category_sizes: serde_json::from_str(&sizes)? })
    }

    /// The manifest's `notes`, without the cost of parsing the categories.
    pub fn notes(self, release: &ReleaseRow) -> Result<String> {
        let sql = "SELECT ifnull(manifest ->> 'notes', '') FROM heads WHERE release = ?";
        self.0.optional(sql, [release.key], |row| row.get(0))?.ok_or_else(|| missing("a manifest"))
    }

    pub fn position(self, release: i64, id: &str) -> Result<Option<u32>> {
        let sql = "SELECT slot FROM elements WHERE release = ? AND id = ?";
        self.0.optional(sql, params![release, id], |row| row.get(0).map(position_of))
    }

    pub fn record(self, release: i64, id: &str) -> Result<Option<Vec<u8>>> {
        let sql = "SELECT json, checksum FROM elements CROSS JOIN records USING (slot) WHERE release = ? AND id = ?";
        self.0.optional(sql, params![release, id], |row| Ok(checked_record(row)?.to_vec()))
    }

    /// Visits the records at these positions, in this order.
    pub fn records(
        self,
        release: i64,
        positions: &[u32],
        mut visit: impl FnMut(&[u8]),
    ) -> Result<()> {
        let (Some(&first), Some(&last)) = (positions.first(), positions.last()) else {
            return Ok(());
        };
        let (scope, mut count) = (Scope::of(release), 0);
        let visit = |row: &Row<'_>| {
            visit(checked_record(row)?);
            count += 1;
            Ok(())
        };
        if positions.iter().copied().eq(first..=last) {
            let slots = [scope.slot(first.into()), scope.slot(last.into())];
            self.0.each(RECORDS_BETWEEN, slots, visit)?;
        } else {
            let sql = "SELECT r.json, r.checksum FROM json_each(?) p CROSS JOIN records r ON r.slot = ? + p.value";
            self.0.each(sql, params![serde_json::to_string(positions)?, scope.slot(0)], visit)?;
        }
        if count == positions.len() { Ok(()) } else { Err(missing("an element")) }
    }

    /// The title and description that were indexed: the fallback's where there is no translation.
    pub fn searched_text(self, scope: Scope, position: u32) -> Result<PerField<String>> {
        let sql = "SELECT title, description FROM strings WHERE slot = ?";
        let text = self.0.optional(sql, [scope.slot(position.into())], searched_text_of)?;
        Ok(text.unwrap_or_default())
    }

    /// The ids that sort nearest to `id`: in a release of ordinary size, all of them.
    pub fn ids_around(self, release: i64, id: &str) -> Result<Vec<String>> {
        let sql = "SELECT * FROM (SELECT id FROM elements WHERE release = :release AND id < :id ORDER BY id DESC LIMIT 500)
                   UNION ALL
                   SELECT * FROM (SELECT id FROM elements WHERE release = :release AND id > :id ORDER BY id LIMIT 500)";
        self.0.all(sql, named_params! {":release": release, ":id": id}, |row| row.get(0))
    }

    /// The first `limit` ids of `release` that `other` lacks, in natural order.
    pub fn ids_only_in(self, release: i64, other: i64, limit: usize) -> Result<Vec<String>> {
        let sql = "SELECT id FROM elements AS own WHERE release = :release
                   AND NOT EXISTS (SELECT 1 FROM elements WHERE release = :other AND id = own.id)
                   ORDER BY slot LIMIT :limit";
        let values = named_params! {":release": release, ":other": other, ":limit": limit as i64};
        self.0.all(sql, values, |row| row.get(0))
    }

    /// The first `limit`, in natural order.
    pub fn ids_in_category(
        self,
        release: i64,
        category: &str,
        limit: usize,
    ) -> Result<Vec<String>> {
        let sql = "SELECT id FROM elements WHERE release = :release AND category_id = :category ORDER BY slot LIMIT :limit";
        let values =
            named_params! {":release": release, ":category": category, ":limit": limit as i64};
        self.0.all(sql, values, |row| row.get(0))
    }

    pub fn symbol(self, release: i64, id: &str) -> Result<Option<String>> {
        let sql = "SELECT svg FROM symbols WHERE release = ? AND id = ?";
        self.0.optional(sql, params![release, id], |row| row.get(0))
    }

    /// The id and SVG of the symbol that follows `after` in id order.
    pub fn next_symbol(self, release: i64, after: &str) -> Result<Option<(String, String)>> {
        let sql = "SELECT id, svg FROM symbols WHERE release = ? AND id > ? ORDER BY id LIMIT 1";
        self.0.optional(sql, params![release, after], |row| row.try_into())
    }

    /// Oldest first.
    pub fn ledger(self) -> Result<Vec<LedgerEntry>> {
        let sql = "SELECT applied_at, action, version, digest, content_hash, source, breaking FROM ledger ORDER BY number";
        self.0.all(sql, [], |row| {
            let (applied_at, action, version, digest, content_hash, source, breaking) =
                row.try_into()?;
            Ok(LedgerEntry { applied_at, action, version, digest, content_hash, source, breaking })
        })
    }

    /// When other content last took the place of this content, if that ever happened.
    pub fn replaced_at(self, id: &VersionId, digest: &str) -> Result<Option<String>> {
        let sql = "SELECT applied_at FROM ledger
                   WHERE version = :id AND action IN ('added', 'replaced') AND digest <> :digest
                   AND number > (SELECT max(number) FROM ledger WHERE version = :id AND digest = :digest)
                   ORDER BY number LIMIT 1";
        self.0
            .optional(sql, named_params! {":id": id.as_str(), ":digest": digest}, |row| row.get(0))
    }

    /// The ids that mirroring leaves alone, stored or not.
    pub fn holds(self) -> Result<BTreeSet<VersionId>> {
        let ids = self.0.all("SELECT version FROM holds", [], |row| row.get::<_, String>(0))?;
        Ok(ids.iter().filter_map(|id| VersionId::parse(id)).collect())
    }
}

const RECORDS_BETWEEN: &str =
    "SELECT json, checksum FROM records WHERE slot BETWEEN ? AND ? ORDER BY slot";

pub(super) fn record_checksum(json: &[u8]) -> u32 {
    let mut checksum = flate2::Crc::new();
    checksum.update(json);
    checksum.sum()
}

/// The record in a row of `json, checksum`. Records are sent without being parsed, so nothing else
/// would notice that one is damaged.
fn checked_record<'r>(row: &'r Row<'_>) -> rusqlite::Result<&'r [u8]> {
    let json = row.get_ref(0)?.as_bytes()?;
    match row.get::<_, Option<i64>>(1)? {
        Some(checksum) if checksum != i64::from(record_checksum(json)) => {
            let code = rusqlite::ffi::Error::new(rusqlite::ffi::SQLITE_CORRUPT);
            Err(rusqlite::Error::SqliteFailure(
                code,
                Some("a record does not have its checksum".into()),
            ))
        }
        _ => Ok(json),
    }
}

/// For a row that begins with `title, description`.
pub(super) fn searched_text_of(row: &Row<'_>) -> rusqlite::Result<PerField<String>> {
    Ok(PerField { title: row.get(0)?, description: row.get(1)? })
}

pub(super) fn missing(what: &str) -> Fault {
    Fault::damaged(format!("the database lacks {what}"))
}

/// A stored release, read whole.
#[derive(Clone, Copy)]
pub struct Stored<'a> {
    pub snapshot: Snapshot<'a>,
    pub row: &'a ReleaseRow,
    pub head: &'a Head,
}

impl Stored<'_> {
    /// What changes from this release to `new`.
    pub fn diff(&self, new: &dyn Content) -> anyhow::Result<Diff> {
        diff(self, &|id| Ok(self.snapshot.record(self.row.key, id)?), new)
    }
}

impl Content for Stored<'_> {
    fn head(&self) -> &Head {
        self.head
    }

    fn element_count(&self) -> u64 {
        self.row.element_count.into()
    }

    fn each_element(
        &self,
        visit: &mut dyn FnMut(&[u8]) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        let mut statement = self.snapshot.0.prepare(RECORDS_BETWEEN).map_err(Fault::from)?;
        let mut rows = statement.query(Scope::of(self.row.key).slots())?;
        while let Some(row) = rows.next().map_err(Fault::from)? {
            visit(checked_record(row).map_err(Fault::from)?)?;
        }
        Ok(())
    }

    fn each_symbol(
        &self,
        visit: &mut dyn FnMut(&str, &str) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        let mut after = String::new();
        while let Some((id, svg)) = self.snapshot.next_symbol(self.row.key, &after)? {
            visit(&id, &svg)?;
            after = id;
        }
        Ok(())
    }
}
