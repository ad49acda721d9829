//! Tells which version of the program a database is from, and migrates its tables.

use anyhow::{Result, ensure};
use rusqlite::Connection;

use crate::search::analyzer_version;
use crate::sqlite::connection::CATALOG_ID;
use crate::sqlite::errors::NOT_OURS;

refinery::embed_migrations!("migrations/catalog");

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    /// It has no tables yet.
    Empty,
    OldTables,
    /// Another version of the program, older or newer, built some of its search indexes.
    OtherIndexes,
    Current,
}

impl Format {
    /// Fails for a database that is not ours, or whose tables are newer than this program.
    pub fn of(connection: &Connection) -> Result<Self> {
        let snapshot = connection.unchecked_transaction()?;
        let number = |sql: &str| snapshot.query_row(sql, [], |row| row.get::<_, i64>(0));
        let application = number("PRAGMA application_id")?;
        if application != CATALOG_ID {
            let tables = number(
                "SELECT count(*) FROM sqlite_schema WHERE tbl_name <> 'refinery_schema_history'",
            )?;
            ensure!(application == 0 && tables == 0, NOT_OURS);
            return Ok(Self::Empty);
        }
        let runner = migrations::runner();
        let known =
            runner.get_migrations().iter().map(|it| i64::from(it.version())).max().unwrap_or(0);
        let applied = number("SELECT ifnull(max(version), 0) FROM refinery_schema_history")?;
        let format = applied.max(number("PRAGMA user_version")?);
        ensure!(
            format <= known,
            "a newer dtpr-catalog wrote it (format {format}; this one knows {known}). Upgrade the program."
        );
        let other_indexes = format!(
            "SELECT count(*) FROM releases WHERE analyzer_version <> {}",
            analyzer_version()
        );
        Ok(match applied < known {
            true => Self::OldTables,
            false if number(&other_indexes)? > 0 => Self::OtherIndexes,
            false => Self::Current,
        })
    }
}

/// Makes or migrates the tables, in one transaction. If two programs do so at once, one of them
/// fails, and finds the work done when it tries again.
pub fn migrate(connection: &mut Connection, from: Format) -> Result<()> {
    if from == Format::Empty {
        connection.execute_batch("PRAGMA auto_vacuum = FULL")?;
    }
    connection.pragma_update(None, "journal_mode", "WAL")?;
    if matches!(from, Format::Empty | Format::OldTables) {
        migrations::runner().set_grouped(true).run(connection)?;
    }
    Ok(())
}
