//! Writes. Each change to a release is one transaction, with its line in the ledger.

use std::collections::BTreeMap;
use std::path::Path;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, anyhow, ensure};
use rusqlite::{Connection, ErrorCode, TransactionBehavior, params, params_from_iter};

use super::errors::{IS_FOLDER, explain};
use super::file_state::{FileState, Identity, may_write};
use super::format::{State, set_up_tables};
use super::index;
use super::read::{ReleaseRow, Snapshot};
use super::rows::Columns;
use super::side_files;
use super::slot::position_of;
use super::slot::{Scope, release_slots};
use crate::model::Head;
use crate::progress::Progress;
use crate::release::{CheckedRelease, Content};
use crate::scratch;
use crate::search::analyzer_version;

const BRIEF_WAIT: Duration = Duration::from_secs(1);
const LONGEST_WAIT: Duration = Duration::from_secs(3600);

pub struct Writer {
    connection: Connection,
    /// The file that was opened, unless the database is in memory.
    file: Option<(PathBuf, Identity)>,
}

pub struct Transaction<'a>(&'a Connection);

impl Writer {
    /// Creates the database if there is none.
    pub fn open(path: &Path) -> Result<Self> {
        Self::try_open(path).map_err(|error| {
            anyhow!("cannot write the database {}: {}", path.display(), explain(&error))
        })
    }

    pub(super) fn try_open(path: &Path) -> Result<Self> {
        ensure!(!path.is_dir(), IS_FOLDER);
        // Trying would leave side files that the owner cannot write.
        ensure!(
            !path.exists() || may_write(path),
            "this user may not write it. Mend that, or name another file with --db."
        );
        // An absolute path can be taken neither for a URI nor for `:memory:`.
        let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        side_files::remove_if_in_the_way(&path);
        let before = FileState::of(&path);
        let connection = Connection::open(&path)?;
        let identity = before.or_else(|_| FileState::of(&path))?.identity;
        Ok(Self { file: Some((path, identity)), ..Self::on(connection)? })
    }

    /// Brings the database up to date.
    pub(super) fn on(mut connection: Connection) -> Result<Self> {
        // SQLite's own work files go where ours do.
        match scratch::place().ok().as_deref().and_then(Path::to_str) {
            Some(folder) => connection.pragma_update(None, "temp_store_directory", folder)?,
            None => connection.pragma_update(None, "temp_store", "MEMORY")?,
        }
        let state = set_up_tables(&mut connection)?;
        connection.execute_batch(
            "PRAGMA synchronous = FULL; PRAGMA cache_size = -64000; PRAGMA journal_size_limit = 0",
        )?;
        let writer = Self { connection, file: None };
        if matches!(state, State::OldTables | State::OldIndexes) {
            writer.rebuild_old_indexes()?;
        }
        Ok(writer)
    }

    pub fn close(self) {
        drop(self.connection);
        if let Some((path, identity)) = self.file {
            side_files::remove_after_write(&path, identity);
        }
    }

    /// Commits all that `change` did, or on an error none of it. Waits for another writer.
    pub fn write<T>(self, change: impl FnOnce(&Transaction<'_>) -> Result<T>) -> Result<T> {
        let (result, file) =
            (self.try_write(change), self.connection.path().unwrap_or_default().to_owned());
        self.close();
        result.map_err(|error| match error.is::<rusqlite::Error>() {
            true => anyhow!(
                "cannot write the database {file}: {} Nothing was changed.",
                explain(&error)
            ),
            false => error,
        })
    }

    /// A change to a file that has lost its name would be lost, or taken for the new file's.
    fn require_same_file(&self) -> Result<()> {
        let Some((path, identity)) = &self.file else { return Ok(()) };
        ensure!(
            FileState::of(path).is_ok_and(|now| now.identity == *identity),
            "{} was replaced or deleted meanwhile, so nothing was changed. Run this again.",
            path.display()
        );
        Ok(())
    }

    fn try_write<T>(&self, change: impl FnOnce(&Transaction<'_>) -> Result<T>) -> Result<T> {
        let begin = |wait| {
            self.connection.busy_timeout(wait)?;
            rusqlite::Transaction::new_unchecked(&self.connection, TransactionBehavior::Immediate)
        };
        let transaction = match begin(BRIEF_WAIT) {
            Err(error) if error.sqlite_error_code() == Some(ErrorCode::DatabaseBusy) => {
                log::info!("Waiting for another writer to finish.");
                begin(LONGEST_WAIT)?
            }
            other => other?,
        };
        self.require_same_file()?;
        let result = change(&Transaction(&transaction))?;
        self.require_same_file()?;
        transaction.commit()?;
        // Empties the log if readers allow it now. If they do not, a later write will.
        self.connection.busy_timeout(BRIEF_WAIT)?;
        if let Err(error) = self.connection.execute_batch("PRAGMA wal_checkpoint(TRUNCATE)") {
            log::warn!("The change is stored, but it stays in the -wal file for now: {error}");
        }
        Ok(result)
    }

    fn rebuild_old_indexes(&self) -> Result<()> {
        self.try_write(|transaction| {
            let snapshot = transaction.snapshot();
            for row in
                snapshot.releases()?.iter().filter(|row| row.analyzer_version != analyzer_version())
            {
                log::info!(
                    "Rebuilding the search index of {} for this version of the program.",
                    row.id
                );
                index::remove(snapshot, row.key)?;
                let head = &snapshot.head(row)?.head;
                transaction.rewrite_strings(row, head)?;
                index::build(snapshot, row.key, head, row.element_count.into())?;
                let sql = "UPDATE releases SET analyzer_version = ? WHERE key = ?";
                transaction.0.execute(sql, params![analyzer_version(), row.key])?;
                transaction.announce()?;
            }
            Ok(())
        })
    }
}

impl Transaction<'_> {
    pub fn snapshot(&self) -> Snapshot<'_> {
        Snapshot(self.0)
    }

    pub fn insert(&self, release: &CheckedRelease) -> Result<()> {
        let (head, count) = (release.head(), release.element_count());
        let created_at = &*head.manifest.created_at;
        self.0.execute(
            "INSERT INTO releases VALUES (NULL, ?, ?, ?, ?, ?, ?)",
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
        let (categories, sizes) =
            (serde_json::to_string(&head.categories_json)?, serde_json::to_string(&sizes)?);
        self.0.execute(
            "INSERT INTO heads VALUES (?, ?, ?, ?, ?)",
            params![
                key,
                head.manifest_json.to_string(),
                head.datachain_type_json.to_string(),
                categories,
                sizes
            ],
        )?;
        let mut symbols = self.0.prepare("INSERT INTO symbols VALUES (?, ?, ?)")?;
        release
            .each_symbol(&mut |id, svg| Ok(symbols.execute(params![key, id, svg]).map(drop)?))?;
        index::build(self.snapshot(), key, head, count)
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
            for locale in 0..head.locales().len() {
                let scope = Scope { release: row.key, locale };
                strings.execute(params_from_iter(columns.strings(head, scope, position)))?;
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
        let mut records = self.0.prepare("INSERT INTO records VALUES (?, ?)")?;
        let mut strings = self.0.prepare("INSERT INTO strings VALUES (?, ?, ?, ?, ?)")?;
        let mut progress =
            Progress::new(format!("Storing {}", content.id), Some(content.element_count()));
        let (head, mut sizes, mut position) = (content.head(), BTreeMap::new(), 0);
        content.each_element(&mut |record| {
            let json = std::str::from_utf8(record)?;
            let columns: Columns = serde_json::from_str(json)?;
            elements.execute(params_from_iter(columns.element(release, position)))?;
            records.execute(params![Scope::of(release).slot(position), json])?;
            for locale in 0..head.locales().len() {
                strings.execute(params_from_iter(columns.strings(
                    head,
                    Scope { release, locale },
                    position,
                )))?;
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
            self.0.execute(
                &format!("DELETE FROM {table} WHERE slot BETWEEN ? AND ?"),
                release_slots(release.key),
            )?;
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
        self.0.execute(
            "UPDATE releases SET content_hash = ? WHERE key = ?",
            params![hash, release.key],
        )?;
        Ok(())
    }

    /// Notes a change in the ledger, and has running servers pick it up.
    pub fn record(
        &self,
        action: &str,
        version: &str,
        digest: &str,
        hash: &str,
        source: &str,
    ) -> Result<()> {
        self.0.execute(
            "INSERT INTO ledger VALUES (NULL, strftime('%Y-%m-%dT%H:%M:%fZ'), ?, ?, ?, ?, ?)",
            [action, version, digest, hash, source],
        )?;
        self.announce()
    }

    /// The clock keeps two different files from sharing a generation when one replaces the other.
    fn announce(&self) -> Result<()> {
        let sql = "UPDATE state SET generation = max(generation + 1, CAST(unixepoch('subsec') * 1e6 AS INTEGER))";
        Ok(self.0.execute(sql, []).map(drop)?)
    }
}
