//! Checks the file, and recomputes everything that was derived from a release's records.

use std::collections::{BTreeMap, HashSet};
use std::hash::BuildHasher;

use anyhow::{Result, ensure};
use rusqlite::types::Value;

use super::fts::index;
use super::read::{ReleaseRow, Snapshot, Stored};
use super::rows::Columns;
use super::slot::{Scope, release_slots};
use crate::model::Head;
use crate::release::{Content, digest_of, status_digest};
use crate::search::{Posting, Postings, TextField};
use crate::sqlite::sql::Sql;
use crate::util::progress::Progress;

/// Whether a server verifies a release in full before it first serves it, which finds any damage.
/// The real releases have under 2,000 texts, counting each element once for each locale. A larger
/// one would keep its first reader waiting, so its records get checksums instead.
pub fn is_quick_to_verify(element_count: u64, head: &Head) -> bool {
    element_count * head.locales().len() as u64 <= 5000
}

impl Snapshot<'_> {
    /// SQLite's own findings, which cover the structure of each FTS5 index.
    pub fn verify_file(self) -> Result<()> {
        let findings =
            self.0.all("PRAGMA integrity_check(5)", [], |row| row.get::<_, String>(0))?;
        ensure!(findings == ["ok"], "{}", findings.join("; ").replace('\n', " "));
        Ok(())
    }

    pub fn verify_release(self, row: &ReleaseRow) -> Result<()> {
        let stored_head = self.head(row)?;
        let stored = Stored { snapshot: self, row, head: &stored_head.head };
        ensure!(digest_of(&stored)? == row.digest, "its content no longer has its digest");
        let status = stored.head.translation_status.as_ref().and_then(status_digest);
        ensure!(
            status == row.translation_status_digest,
            "its translation status no longer has its digest"
        );
        let sizes = self.verify_columns(&stored)?;
        ensure!(sizes == stored_head.category_sizes, "its category counts are wrong");
        for (locale, tag) in stored.head.locales().iter().enumerate() {
            let scope = Scope { release: row.key, locale };
            ensure!(
                self.search_index_is_sound(scope, stored.head)?,
                "its search index for `{tag}` is wrong"
            );
            let sql = "SELECT sort_key, slot FROM titles WHERE scope = ? ORDER BY sort_key, slot";
            let keys: Vec<(Vec<u8>, i64)> = self.0.all(sql, [scope.key()], |row| row.try_into())?;
            ensure!(
                keys == index::title_keys(self, scope, tag)?,
                "its title order for `{tag}` is wrong"
            );
        }
        Ok(())
    }

    /// Returns how many elements each category has.
    fn verify_columns(self, stored: &Stored<'_>) -> Result<BTreeMap<String, u64>> {
        let (release, count) = (stored.row.key, i64::from(stored.row.element_count));
        let holds = |table: &str, expected: Vec<Value>| -> Result<()> {
            let sql = format!("SELECT * FROM {table} WHERE slot = ?");
            let found = self.0.optional(&sql, [&expected[0]], |row| {
                (0..expected.len()).map(|at| row.get(at)).collect()
            })?;
            ensure!(
                found.as_ref() == Some(&expected),
                "its table `{table}` disagrees with its records"
            );
            Ok(())
        };
        let mut progress =
            Progress::new(format!("Verifying {}", stored.row.id), Some(count as u64));
        let (mut sizes, mut position) = (BTreeMap::new(), 0);
        stored.each_element(&mut |record| {
            let columns: Columns = serde_json::from_slice(record)?;
            holds("elements", columns.element(release, position))?;
            for strings in columns.strings(stored.head, release, position) {
                holds("strings", strings)?;
            }
            *sizes.entry(columns.category_id).or_default() += 1;
            position += 1;
            progress.advance(1);
            Ok(())
        })?;
        let sql = "SELECT count(*) FROM elements WHERE slot BETWEEN ? AND ?";
        let listed = self.0.optional(sql, release_slots(release), |row| row.get(0))?;
        ensure!(position == count && listed == Some(count), "its element count is wrong");
        Ok(sizes)
    }

    /// Sums a hash of every posting twice: from the strings, and from the index.
    fn search_index_is_sound(self, scope: Scope, head: &Head) -> Result<bool> {
        let hasher = foldhash::quality::FixedState::default();
        let hash = |term: &str, position: u32, is_title: bool, offset: u32| {
            hasher.hash_one((term, position, is_title, offset))
        };
        let (mut balance, mut all_terms) = (0_u64, HashSet::new());
        let lexicon = index::analyze(self, scope, head, "", |position, fields| {
            for (is_title, terms) in [(true, fields.title), (false, fields.description)] {
                for (offset, term) in (0..).zip(terms.split_ascii_whitespace()) {
                    balance = balance.wrapping_add(hash(term, position, is_title, offset));
                    if !all_terms.contains(term) {
                        all_terms.insert(term.to_owned());
                    }
                }
            }
            Ok(())
        })?;
        let index = self.search_index(scope)?;
        for term in &all_terms {
            index.each(term, |Posting { position, field, offsets }| {
                for &offset in offsets {
                    let found = hash(term, position, field == TextField::Title, offset);
                    balance = balance.wrapping_sub(found);
                }
            })?;
        }
        Ok(balance == 0 && lexicon == self.lexicon(scope)?)
    }
}
