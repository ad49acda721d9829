//! Printing that never panics, and never stops work halfway because a pipe closed.

use std::fmt::Display;
use std::io::{ErrorKind, Write};
use std::sync::OnceLock;

use serde::Serialize;

static LOST_OUTPUT: OnceLock<String> = OnceLock::new();

/// A line of results.
pub fn say(line: impl Display) {
    match writeln!(std::io::stdout(), "{}", printable(line)) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            drop(LOST_OUTPUT.set(error.to_string()))
        }
        _ => {}
    }
}

/// A line for the person, on stderr.
pub fn note(line: impl Display) {
    let _ = writeln!(std::io::stderr(), "{}", printable(line));
}

/// Catalog text must not drive the terminal. The escapes are JSON's, so JSON stays valid.
fn printable(line: impl Display) -> String {
    let mut printable = String::new();
    for c in line.to_string().chars() {
        if c.is_control() && !matches!(c, '\n' | '\t') {
            printable.push_str(&format!("\\u{:04x}", u32::from(c)))
        } else {
            printable.push(c)
        }
    }
    printable
}

pub fn say_json(value: &impl Serialize) -> anyhow::Result<()> {
    say(serde_json::to_string_pretty(value)?);
    Ok(())
}

/// Rows in aligned columns.
pub fn say_table<const N: usize>(rows: impl IntoIterator<Item = [String; N]>) {
    let rows: Vec<_> = rows.into_iter().collect();
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: [usize; N] = std::array::from_fn(width);
    for row in &rows {
        let cells: Vec<_> =
            row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}")).collect();
        say(cells.join("  ").trim_end());
    }
}

/// "1 error", "2 errors".
pub fn counted(count: usize, noun: &str) -> String {
    match (count, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{count} {stem}ies"),
        (_, None) => format!("{count} {noun}s"),
    }
}

/// Fails if results were lost, as on a full disk.
pub fn finish() -> anyhow::Result<()> {
    LOST_OUTPUT
        .get()
        .map_or(Ok(()), |cause| Err(anyhow::anyhow!("cannot write the results: {cause}")))
}
