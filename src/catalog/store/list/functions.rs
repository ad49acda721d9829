//! SQL functions for the comparisons that SQLite knows only in ASCII.

use rusqlite::functions::{Context, FunctionFlags};
use rusqlite::types::FromSqlError;
use rusqlite::{Connection, Error, Result};

use crate::paging::{Alphabet, LikePattern};

pub fn register(connection: &Connection) -> Result<()> {
    let flags = FunctionFlags::SQLITE_UTF8 | FunctionFlags::SQLITE_DETERMINISTIC;
    connection.create_scalar_function("is_like", 2, flags, |call| {
        let pattern = call
            .get_or_create_aux(0, |text| Ok::<_, FromSqlError>(LikePattern::new(text.as_str()?)))?;
        Ok(pattern.matches(text(call, 1)?))
    })?;
    connection.create_scalar_function("compare_in_locale", 3, flags, |call| {
        let alphabet =
            call.get_or_create_aux(0, |tag| Ok::<_, FromSqlError>(Alphabet::of(tag.as_str()?)))?;
        Ok(alphabet.compare(text(call, 1)?, text(call, 2)?) as i8)
    })
}

fn text<'a>(call: &'a Context<'_>, argument: usize) -> Result<&'a str> {
    call.get_raw(argument).as_str().map_err(|error| Error::UserFunctionError(error.into()))
}
