//! Refuses a file that is not ours, and brings one that is up to date.

use std::time::Duration;

use anyhow::{Result, bail, ensure};
use rusqlite::Connection;

use super::errors::{NOT_OURS, is_race};
use crate::search::analyzer_version;

refinery::embed_migrations!("migrations");

const APPLICATION_ID: i64 = 0x4454_5052;
const SETUP_ATTEMPTS: u32 = 100;

#[derive(PartialEq)]
pub enum State {
    Empty,
    OldTables,
    OldIndexes,
    Current,
}

/// Makes or migrates the tables, and gives the state that the file was in.
pub fn set_up_tables(connection: &mut Connection) -> Result<State> {
    let mut attempts = 1..SETUP_ATTEMPTS;
    // Two programs may set up one file at once. The loser then finds the work done.
    loop {
        match state(connection).and_then(|state| set_up(connection, &state).map(|()| state)) {
            Err(error) if is_race(&error) && attempts.next().is_some() => {
                std::thread::sleep(Duration::from_millis(30));
            }
            result => return result,
        }
    }
}

fn set_up(connection: &mut Connection, state: &State) -> Result<()> {
    if *state == State::Empty {
        connection.execute_batch("PRAGMA auto_vacuum = FULL")?;
    }
    connection.pragma_update(None, "journal_mode", "WAL")?;
    if matches!(state, State::Empty | State::OldTables) {
        migrations::runner().set_grouped(true).run(connection)?;
    }
    Ok(())
}

pub fn state(connection: &Connection) -> Result<State> {
    let snapshot = connection.unchecked_transaction()?;
    let number = |sql: &str| snapshot.query_row(sql, [], |row| row.get::<_, i64>(0));
    let application = number("PRAGMA application_id")?;
    if application != APPLICATION_ID {
        let tables = number(
            "SELECT count(*) FROM sqlite_schema WHERE tbl_name <> 'refinery_schema_history'",
        )?;
        ensure!(application == 0 && tables == 0, NOT_OURS);
        return Ok(State::Empty);
    }
    let known = migrations::runner()
        .get_migrations()
        .iter()
        .map(|m| i64::from(m.version()))
        .max()
        .unwrap_or(0);
    let applied = number("SELECT ifnull(max(version), 0) FROM refinery_schema_history")?;
    let format = applied.max(number("PRAGMA user_version")?);
    if format > known {
        bail!(
            "a newer dtpr-catalog wrote it (format {format}; this one knows {known}). Upgrade the program."
        );
    }
    let old_indexes =
        format!("SELECT count(*) FROM releases WHERE analyzer_version <> {}", analyzer_version());
    Ok(match applied < known {
        true => State::OldTables,
        false if number(&old_indexes)? > 0 => State::OldIndexes,
        false => State::Current,
    })
}
