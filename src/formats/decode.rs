//! Decodes a file's bytes as UTF-8, UTF-16 or UTF-32. A legacy code page is never guessed.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::problem::{BrokenLink, Problem, line_ends_in};
use super::sniff::sniff;

/// The encoding, and the length of its byte-order mark. Our formats all begin in ASCII, so a
/// zero among the first two bytes can only be UTF-16.
fn detect_encoding(start: &[u8]) -> Result<(&'static Encoding, usize), Problem> {
    sniff(start).map_or(Ok(()), Err)?;
    match start {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] | [_, 0, 0, 0, ..] => {
            Err(Problem::new("The file is UTF-32, or not text.", "Save it as UTF-8."))
        }
        [0, 1..0x80, ..] => Ok((UTF_16BE, 0)),
        [1..0x80, 0, ..] => Ok((UTF_16LE, 0)),
        _ => Ok(Encoding::for_bom(start).unwrap_or((UTF_8, 0))),
    }
}

/// Only with its byte-order mark.
fn decode_utf32(bytes: &[u8]) -> Option<String> {
    let (units, []) = bytes.as_chunks::<4>() else { return None };
    let number = match units.first()? {
        [0xff, 0xfe, 0, 0] => u32::from_le_bytes,
        [0, 0, 0xfe, 0xff] => u32::from_be_bytes,
        _ => return None,
    };
    units[1..].iter().map(|unit| char::from_u32(number(*unit))).collect()
}

pub fn decode(bytes: &[u8]) -> Result<String, Problem> {
    if let Some(text) = decode_utf32(bytes) {
        return Ok(text);
    }
    let (encoding, mark) = detect_encoding(bytes)?;
    let bytes = &bytes[mark..];
    let text = match encoding.decode_without_bom_handling_and_without_replacement(bytes) {
        Some(text) => text,
        None if encoding == UTF_8 => {
            let valid = &bytes[..Encoding::utf8_valid_up_to(bytes)];
            return Err(not_utf8().on_line(line_ends_in(valid) + 1));
        }
        None => return Err(Problem::new("The file is broken UTF-16.", "Save it again as UTF-8.")),
    };
    // Some tools add a mark to a file that has one.
    Ok(text.trim_start_matches('\u{feff}').to_owned())
}

pub fn not_utf8() -> Problem {
    Problem::new(
        "The file is not UTF-8. It seems to be in a legacy code page, such as Windows-1252, \
         which it does not name.",
        "Save it as UTF-8 (in a spreadsheet, \"CSV UTF-8\"), or convert it: iconv -f WINDOWS-1252 -t UTF-8.",
    )
}

/// A stream as UTF-8 without a mark. Invalid UTF-8 passes through, for the parser to find.
pub fn decode_stream(stream: Box<dyn Read>) -> Result<Box<dyn Read>, Problem> {
    let mut stream = BufReader::new(stream);
    let (encoding, mark) = detect_encoding(stream.fill_buf().map_err(unreadable)?)?;
    stream.consume(mark);
    Ok(if encoding == UTF_8 {
        Box::new(stream)
    } else {
        Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(stream))
    })
}

/// UTF-8 is kept byte for byte. Anything else loses its prolog, which would name the wrong encoding.
pub fn decode_svg(bytes: &[u8]) -> Result<String, Problem> {
    sniff(bytes).map_or(Ok(()), Err)?;
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let prolog = start.strip_prefix("<?xml").and_then(|rest| rest.split("?>").next());
    let label = prolog.and_then(|p| p.split("encoding").nth(1)?.split(['"', '\'']).nth(1));
    let declared = label.and_then(|label| Encoding::for_label(label.as_bytes()));
    let text = match (std::str::from_utf8(bytes), declared) {
        (Ok(text), None) if !text.contains('\0') => return Ok(text.to_owned()),
        (Ok(text), Some(encoding)) if encoding == UTF_8 => return Ok(text.to_owned()),
        (_, Some(encoding)) if encoding.output_encoding() != UTF_8 => {
            encoding.decode(bytes).0.into()
        }
        _ => decode(bytes)?,
    };
    Ok(without_prolog(&text).to_owned())
}

pub fn unreadable(error: io::Error) -> Problem {
    match error.kind() {
        _ if error.get_ref().is_some_and(|cause| cause.is::<BrokenLink>()) => {
            Problem::broken_link()
        }
        io::ErrorKind::NotFound => Problem::new("This is missing.", "Every release needs it."),
        _ => Problem::new(format!("This cannot be read: {error}."), "Mend or replace the file."),
    }
}

pub fn without_prolog(svg: &str) -> &str {
    let svg = svg.trim_start_matches('\u{feff}');
    svg.strip_prefix("<?xml ")
        .and_then(|rest| Some(rest.split_once("?>")?.1.trim_start()))
        .unwrap_or(svg)
}
