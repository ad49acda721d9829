//! Reads a JSON array of any size one item at a time.

use std::cell::Cell;
use std::io::{self, BufReader, Read};

use serde::de::{Deserializer, Error, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::decode::{decode_stream, not_utf8, unreadable};
use super::document::json_problem;
use super::report::Problem;

/// Gives `visit` each item's text and first line, until it answers false.
pub fn each_item(
    stream: Box<dyn Read>,
    visit: impl FnMut(String, u64) -> bool,
) -> Result<(), Problem> {
    let line = Cell::new(1);
    let stream = CountLines { stream: BufReader::new(decode_stream(stream)?), line: &line };
    let mut parser = serde_json::Deserializer::from_reader(stream);
    let stopped = Cell::new(false);
    let items = Items { visit, line: &line, stopped: &stopped };
    match parser.deserialize_seq(items).and_then(|()| parser.end()) {
        Err(_) if stopped.get() => Ok(()),
        Err(error) if error.is_io() => Err(unreadable(error.into())),
        Err(error) if error.to_string().contains("unicode code point") => {
            Err(not_utf8().on_line(line.get()))
        }
        result => result.map_err(|error| json_problem(&error)),
    }
}

/// The parser reads a byte at a time, so this is the line that it has reached.
struct CountLines<'a> {
    stream: BufReader<Box<dyn Read>>,
    line: &'a Cell<u64>,
}

impl Read for CountLines<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.stream.read(buffer)?;
        self.line
            .set(self.line.get() + buffer[..length].iter().filter(|&&b| b == b'\n').count() as u64);
        Ok(length)
    }
}

struct Items<'a, F> {
    visit: F,
    line: &'a Cell<u64>,
    stopped: &'a Cell<bool>,
}

impl<'de, F: FnMut(String, u64) -> bool> Visitor<'de> for Items<'_, F> {
    type Value = ();

    fn expecting(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("an array of records")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<(), A::Error> {
        while let Some(item) = items.next_element::<Box<RawValue>>()? {
            let height = memchr::memchr_iter(b'\n', item.get().as_bytes()).count() as u64;
            if !(self.visit)(Box::<str>::from(item).into(), self.line.get().saturating_sub(height))
            {
                self.stopped.set(true);
                return Err(A::Error::custom("stopped"));
            }
        }
        Ok(())
    }
}
