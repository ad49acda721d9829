//! Wraps and sizes text to fit a box on the sign. SVG does not wrap text, and the printer's fonts
//! are unknown, so widths are estimated on the generous side.

use icu_segmenter::LineSegmenter;
use maud::{Markup, html};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthChar;

use crate::model::direction_of;

/// In millimetres, as are all lengths of a sign.
const SMALLEST_SIZE: f64 = 2.0;
const SHRINK: f64 = 0.94;
/// Text shrinks to this share of its size before a word is cut.
const SHRINK_FOR_WHOLE_WORDS: f64 = 0.55;
const LONGEST_TEXT: usize = 400;
const SECOND_LANGUAGE_SIZE: f64 = 0.85;
/// No line may end in these: the Khmer and Myanmar signs that stack the next consonant under this one, and
/// the Thai and Lao vowels that are written before their consonant.
const JOINERS: [char; 12] =
    ['\u{17d2}', '\u{1039}', 'เ', 'แ', 'โ', 'ใ', 'ไ', 'ເ', 'ແ', 'ໂ', 'ໃ', 'ໄ'];

const SOFT_HYPHEN: char = '\u{ad}';
/// The language tag of a web address. It gets no hyphen where it is cut, as a reader would type that.
pub const NO_LANGUAGE: &str = "zxx";

#[derive(Clone)]
pub struct Passage {
    pub locale: String,
    pub text: String,
}

/// A box by its centre.
pub struct Frame {
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
    pub largest_size: f64,
}

struct Line<'a> {
    text: String,
    locale: &'a str,
    size: f64,
    height: f64,
    is_bold: bool,
}

/// The first passage is bold, and each further one stands below it.
pub fn set(passages: &[Passage], frame: &Frame, color: &str) -> Markup {
    let texts: Vec<_> = passages.iter().map(|passage| tidy(&passage.text)).collect();
    let height_of = |lines: &[Line<'_>]| lines.iter().map(|line| line.height).sum::<f64>();
    let mut size = frame.largest_size;
    let mut lines = loop {
        let has_long_word =
            texts.iter().flat_map(|text| words(text)).any(|word| width(word) * size > frame.width);
        let lines = lay_out(passages, &texts, size, frame.width);
        let may_cut = !has_long_word || size <= frame.largest_size * SHRINK_FOR_WHOLE_WORDS;
        if size * SHRINK < SMALLEST_SIZE || (may_cut && height_of(&lines) <= frame.height) {
            break lines;
        }
        size *= SHRINK;
    };
    while lines.len() > 1 && height_of(&lines) > frame.height {
        lines.pop();
        lines.last_mut().into_iter().for_each(|last| last.text.push('…'));
    }
    let mut top = frame.y - height_of(&lines) / 2.0;
    let drawn = lines.iter().map(|line| {
        let baseline = top + line.height / 2.0 + line.size * 0.35;
        top += line.height;
        html! {
            text x=(format!("{:.2}", frame.x)) y=(format!("{baseline:.2}")) font-size=(format!("{:.2}", line.size))
                font-weight=[line.is_bold.then_some("bold")] fill=(color) xml:lang=(line.locale) direction=(direction_of(line.locale)) { (line.text) }
        }
    });
    html! { @for line in drawn { (line) } }
}

/// One line, with nothing that XML forbids.
pub fn tidy(text: &str) -> String {
    let allowed =
        |c: char| if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') { ' ' } else { c };
    let mut short: String = text.chars().take(LONGEST_TEXT).map(allowed).collect();
    short.extend(text.chars().nth(LONGEST_TEXT).map(|_| '…'));
    short.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

fn lay_out<'a>(passages: &'a [Passage], texts: &[String], size: f64, width: f64) -> Vec<Line<'a>> {
    let mut lines = Vec::new();
    for (at, (passage, text)) in passages.iter().zip(texts).enumerate() {
        let size = if at == 0 { size } else { size * SECOND_LANGUAGE_SIZE };
        // Most scripts beyond Latin, Greek and Cyrillic reach far above and below the line.
        let is_tall = text.chars().any(|c| ('\u{600}'..'\u{1e00}').contains(&c));
        let height = size * if is_tall { 1.65 } else { 1.25 };
        let line = |text| Line { text, locale: &passage.locale, size, height, is_bold: at == 0 };
        lines.extend(wrap(text, width / size, passage.locale != NO_LANGUAGE).into_iter().map(line));
    }
    lines
}

/// Thai, Khmer, Lao and Burmese have no spaces between words, so ICU's model for each finds those.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let ends = LineSegmenter::new_lstm(Default::default()).segment_str(text).skip(1);
    ends.scan(0, |start, end| Some(&text[std::mem::replace(start, end)..end]))
}

/// `room` is in ems. A word that is wider is cut between its letters.
fn wrap(text: &str, room: f64, hyphenates: bool) -> Vec<String> {
    let mut lines = vec![String::new()];
    for word in words(text) {
        let pieces = if width(word) > room { letters(word, hyphenates) } else { vec![word.into()] };
        for piece in pieces {
            match lines.last_mut() {
                Some(line)
                    if line.is_empty()
                        || line.ends_with(JOINERS)
                        || width(&[line.as_str(), &piece].concat()) <= room =>
                {
                    line.push_str(&piece)
                }
                _ => lines.push(piece),
            }
        }
    }
    let shown = |line: &str| {
        line.replace(SOFT_HYPHEN, "") + if line.ends_with(SOFT_HYPHEN) { "-" } else { "" }
    };
    lines.iter().map(|line| shown(line.trim())).filter(|line| !line.is_empty()).collect()
}

/// With a soft hyphen between any two letters of a script that uses hyphens, which are those that
/// have capitals.
fn letters(word: &str, hyphenates: bool) -> Vec<String> {
    let has_case =
        |letter: &str| letter.starts_with(|c: char| c.is_lowercase() || c.is_uppercase());
    let letter = |(at, letter): (usize, &str)| {
        if has_case(letter) && has_case(&word[at + letter.len()..]) && hyphenates {
            format!("{letter}{SOFT_HYPHEN}")
        } else {
            letter.into()
        }
    };
    word.grapheme_indices(true).map(letter).collect()
}

/// In ems, in a wide bold face.
fn width(text: &str) -> f64 {
    let of = |c: char| match (c, c.width().unwrap_or(0)) {
        // It makes the next consonant take no room.
        ('\u{17d2}', _) => -0.5,
        (_, 0) => 0.0,
        (_, 2..) | ('m' | 'w' | 'M' | 'W' | '@' | '%' | '…' | '—', _) => 1.05,
        ('i' | 'j' | 'l' | 'I' | ' ' | '.' | ',' | ':' | '/' | '\'' | '’', _) => 0.36,
        ('f' | 'r' | 't' | '-', _) => 0.48,
        ('\u{600}'..='\u{6ff}', _) => 0.68,
        ('\u{b80}'..='\u{dff}', _) => 1.0,
        ('\u{400}'..='\u{1dff}', _) => 0.8,
        _ if c.is_uppercase() => 0.8,
        _ => 0.68,
    };
    let text = text.trim_end();
    let hyphen = if text.ends_with(SOFT_HYPHEN) { of('-') } else { 0.0 };
    text.chars().filter(|c| *c != SOFT_HYPHEN).map(of).sum::<f64>() + hyphen
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_break_between_words_and_never_inside_a_stacked_letter() {
        assert_eq!(
            wrap("Public libraries of the city", 9.0, true),
            ["Public libraries", "of the city"]
        );
        let lines = wrap("ការគ្រប់គ្រងកាកសំណល់", 2.0, true);
        assert_eq!(lines.concat(), "ការគ្រប់គ្រងកាកសំណល់");
        assert!(lines.len() > 2 && !lines.iter().any(|line| line.ends_with(JOINERS)));
    }

    #[test]
    fn thai_and_khmer_break_between_words() {
        assert_eq!(wrap("กล้องโทรทัศน์และโทรศัพท์", 9.5, true), ["กล้องโทรทัศน์", "และโทรศัพท์"]);
        assert_eq!(wrap("ការគ្រប់គ្រងកាកសំណល់", 8.0, true), ["ការគ្រប់គ្រង", "កាកសំណល់"]);
        assert!(
            !wrap("เครื่องตรวจจับไฟและโทรศัพท์", 1.0, true).iter().any(|line| line.ends_with(JOINERS))
        );
    }

    #[test]
    fn a_word_that_is_cut_gets_a_hyphen_and_an_address_does_not() {
        assert_eq!(wrap("Kennzeichenerfassung", 7.5, true), ["Kennzeiche-", "nerfassung"]);
        assert_eq!(
            wrap("Kenn\u{ad}zeichen\u{ad}erfassung", 8.5, true),
            ["Kennzeichen-", "erfassung"]
        );
        assert_eq!(wrap("kennzeichenerfassung", 8.0, false).concat(), "kennzeichenerfassung");
    }
}
