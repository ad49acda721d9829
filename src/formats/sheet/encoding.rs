//! Decodes a CSV file. Excel's plain "CSV" is in the code page of the computer that saved it, and does
//! not name that, so it has to be guessed.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;

use crate::formats::decode::not_utf8;
use crate::formats::sniff::sniff;
use crate::formats::{Problem, decode};
use crate::model::excerpt;

const WORDS_QUOTED: usize = 5;

/// A legacy encoding that was guessed or chosen.
pub struct Decoding {
    pub encoding: &'static str,
    /// A few words with letters outside ASCII, by which a person can tell whether it is the right one.
    pub words: Vec<String>,
}

/// `chosen` is the name of an encoding. A byte-order mark overrules it.
pub fn decode_csv(
    bytes: &[u8],
    chosen: Option<&str>,
) -> Result<(String, Option<Decoding>), Problem> {
    let encoding = match chosen {
        Some(name) => named(name)?,
        None => match decode(bytes) {
            Err(problem) if problem.message == not_utf8().message => guessed(bytes, problem)?,
            text => return Ok((text?, None)),
        },
    };
    sniff(bytes).map_or(Ok(()), Err)?;
    let (text, encoding, has_errors) = encoding.decode(bytes);
    if has_errors || text.contains('\0') {
        return Err(Problem::new(
            format!("The file is not text in the encoding {}.", encoding.name()),
            "Name its encoding, or save it as CSV UTF-8.",
        ));
    }
    let mut words = Vec::new();
    let is_separator = |c: char| c.is_ascii() && !c.is_ascii_alphanumeric();
    let has_letter = |word: &&str| word.contains(|c: char| !c.is_ascii() && c.is_alphabetic());
    let not_ascii = || text.split(is_separator).filter(|word| !word.is_ascii());
    for word in not_ascii().filter(has_letter).chain(not_ascii()).map(excerpt) {
        if words.len() == WORDS_QUOTED {
            break;
        } else if !words.contains(&word) {
            words.push(word);
        }
    }
    Ok((text.into_owned(), Some(Decoding { encoding: encoding.name(), words })))
}

fn named(name: &str) -> Result<&'static Encoding, Problem> {
    Encoding::for_label_no_replacement(name.as_bytes()).ok_or_else(|| {
        Problem::new(
            format!("`{}` is not the name of an encoding that can be read.", excerpt(name)),
            "Give one such as utf-8, windows-1252, windows-1250, macintosh or shift_jis.",
        )
    })
}

/// `not_utf8` has the line of the first byte that is not UTF-8.
fn guessed(bytes: &[u8], not_utf8: Problem) -> Result<&'static Encoding, Problem> {
    let (mut sound, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        broken += chunk.invalid().len();
    }
    // In a code page, every accent of such a file would be read as two wrong letters.
    if sound >= broken {
        return Err(Problem {
            line: not_utf8.line,
            ..Problem::new(
                "The file is UTF-8, but a letter here is not. It may have been cut short, or joined with another file.",
                "Retype that letter, and save it as CSV UTF-8. If the file is in another encoding, name that.",
            )
        });
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    Ok(detector.guess(None, Utf8Detection::Deny))
}
