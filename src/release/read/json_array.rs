//! Reads a JSON array of any size one item at a time. serde_json checks each item, from a window
//! on the stream: its own stream reader goes a byte at a time, and cannot tell an item's line.

use std::io::Read;

use serde::de::IgnoredAny;

use crate::formats::decode::{decode_stream, not_utf8, unreadable};
use crate::formats::problem::{Problem, line_ends_in};
use crate::formats::syntax::Syntax;

const WINDOW: usize = 256 << 10;
const LARGEST_ITEM: usize = (Syntax::Json.record_limit_mib() as usize) << 20;

/// Gives `visit` each item's text and first line, until it answers false.
pub fn each_item(
    stream: Box<dyn Read>,
    mut visit: impl FnMut(String, u64) -> bool,
) -> Result<(), Problem> {
    let mut window =
        Window { stream: decode_stream(stream)?, bytes: Vec::new(), start: 0, line: 1 };
    window.expect(b'[', "an array of records")?;
    let mut is_first = true;
    while window.peek()? != Some(b']') {
        if !std::mem::take(&mut is_first) {
            window.expect(b',', "`,` or `]`")?;
        }
        let (item, line) = window.item()?;
        if !visit(item, line) {
            return Ok(());
        }
    }
    window.advance(1);
    window.peek()?.map_or(Ok(()), |_| Err(window.invalid("more follows the array", 0)))
}

struct Window {
    stream: Box<dyn Read>,
    bytes: Vec<u8>,
    /// Where the unread bytes begin, and their line.
    start: usize,
    line: u64,
}

impl Window {
    fn unread(&self) -> &[u8] {
        &self.bytes[self.start..]
    }

    fn advance(&mut self, length: usize) {
        self.line += line_ends_in(&self.unread()[..length]);
        self.start += length;
    }

    /// Reads on, and tells whether there was more.
    fn widen(&mut self) -> Result<bool, Problem> {
        self.bytes.drain(..std::mem::take(&mut self.start));
        let mut more = (&mut self.stream).take(WINDOW.max(self.bytes.len()) as u64);
        Ok(more.read_to_end(&mut self.bytes).map_err(unreadable)? > 0)
    }

    /// The next byte that is not white space.
    fn peek(&mut self) -> Result<Option<u8>, Problem> {
        loop {
            self.advance(self.unread().len() - self.unread().trim_ascii_start().len());
            if !self.unread().is_empty() || !self.widen()? {
                return Ok(self.unread().first().copied());
            }
        }
    }

    fn expect(&mut self, byte: u8, what: &str) -> Result<(), Problem> {
        match self.peek()? {
            Some(found) if found == byte => self.advance(1),
            Some(_) => return Err(self.invalid(&format!("expected {what}"), 0)),
            None => return Err(self.cut_short()),
        }
        Ok(())
    }

    fn item(&mut self) -> Result<(String, u64), Problem> {
        self.peek()?;
        let length = loop {
            let mut items =
                serde_json::Deserializer::from_slice(self.unread()).into_iter::<IgnoredAny>();
            match items.next() {
                Some(Ok(_)) if items.byte_offset() > LARGEST_ITEM => return Err(self.too_large()),
                // A number that ends with the window may go on after it.
                Some(Ok(_)) if items.byte_offset() < self.unread().len() => {
                    break items.byte_offset();
                }
                Some(Err(error)) if !error.is_eof() && !self.ends_in_number() => {
                    let message = error.to_string();
                    let cause = message.split(" at line").next().unwrap_or_default();
                    return Err(self.invalid(cause, error.line().saturating_sub(1) as u64));
                }
                _ if self.unread().len() > LARGEST_ITEM => return Err(self.too_large()),
                _ => self.widen()?.then_some(()).ok_or_else(|| self.cut_short())?,
            }
        };
        let (item, line) = (&self.unread()[..length], self.line);
        let text = std::str::from_utf8(item).map(str::to_owned);
        let text = text.map_err(|error| {
            not_utf8().on_line(line + line_ends_in(&item[..error.valid_up_to()]))
        })?;
        self.advance(length);
        Ok((text, line))
    }

    /// serde_json calls `1.` or `-` at the end of its input invalid, and not cut short.
    fn ends_in_number(&self) -> bool {
        matches!(
            self.unread(),
            [.., b'-'] | [.., b'0'..=b'9', b'.' | b'e' | b'E'] | [.., b'e' | b'E', b'+']
        )
    }

    fn invalid(&self, cause: &str, lines_ahead: u64) -> Problem {
        Problem::new(format!("This is not valid JSON: {cause}."), "Mend the syntax.")
            .on_line(self.line + lines_ahead)
    }

    fn too_large(&self) -> Problem {
        let message = format!("A record is over the limit of {} MiB.", LARGEST_ITEM >> 20);
        Problem::new(message, "Shorten it.").on_line(self.line)
    }

    fn cut_short(&self) -> Problem {
        Problem::new("The JSON array does not end.", "The file seems cut short: copy it again.")
            .on_line(self.line + line_ends_in(self.unread()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_item_may_meet_the_windows_edge_at_any_byte() {
        let items = [r#"{"a": [-1.5e+3, true, null], "é\u00e9\"": "\\"}"#, "120", "[]"];
        let tail = items.join(" ,\n");
        for overhang in 0..tail.len() {
            let text = format!("[{}{tail}]\n", " ".repeat(WINDOW - 1 - overhang));
            let mut found = Vec::new();
            let visit = |item, line| {
                found.push((item, line));
                true
            };
            each_item(Box::new(std::io::Cursor::new(text)), visit).unwrap();
            assert_eq!(found, items.map(String::from).into_iter().zip(1..).collect::<Vec<_>>());
        }
    }

    #[test]
    fn nothing_but_one_whole_array_passes() {
        for text in ["", "{}", "[", "[1", "[1,]", "[,1]", "[1 2]", "[{]", "[] []", "[\"a"] {
            assert!(each_item(Box::new(text.as_bytes()), |_, _| true).is_err(), "{text}");
        }
    }
}
