//! One thing that is wrong with a file.

use serde::Serialize;

/// What is wrong, and what to do.
#[derive(Debug, Serialize)]
pub struct Problem {
    pub line: Option<u64>,
    pub message: String,
    pub fix_hint: String,
}

impl Problem {
    pub fn new(message: impl Into<String>, fix_hint: impl Into<String>) -> Self {
        Self { line: None, message: message.into(), fix_hint: fix_hint.into() }
    }

    pub fn broken_link() -> Self {
        Self::new(
            "This link leads nowhere, or out of its archive.",
            "Put what it stands for in its place.",
        )
    }

    pub fn on_line(self, line: u64) -> Self {
        Self { line: Some(line), ..self }
    }

    /// `file:line: message hint`
    pub fn in_file(&self, file: &str) -> String {
        format!("{}: {} {}", file_and_line(file, self.line), self.message, self.fix_hint)
    }
}

pub fn file_and_line(file: &str, line: Option<u64>) -> String {
    line.map_or_else(|| file.to_owned(), |line| format!("{file}:{line}"))
}

/// How many lines end within `bytes`.
pub fn line_ends_in(bytes: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', bytes).count() as u64
}

#[derive(Debug, thiserror::Error)]
#[error("it is a broken link")]
pub struct BrokenLink;
