//! Recognizes a translation that a program has spoilt on its way, such as a spreadsheet that saved
//! it in the wrong encoding. Such a text is reported, and is not served.

use encoding_rs::{Encoding, MACINTOSH, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

use crate::formats::Problem;
use crate::formats::sheet::is_spreadsheet_error;
use crate::model::excerpt;

const SAVE_AS_UTF8: &str =
    "Type it again, or take it from the translator's own file, and save as \"CSV UTF-8\".";

pub fn damage(source: &str, translation: &str) -> Option<Problem> {
    let (what, hint) = if source.trim() == translation.trim() {
        return None;
    } else if is_spreadsheet_error(translation.trim()) {
        (
            "is a spreadsheet's error code",
            "The cell was taken for a formula. Type the text again, with a ' before it.".into(),
        )
    } else if has_lost_letters(translation) && !has_lost_letters(source) {
        (
            "has lost letters, as when a file is saved in a code page that lacks them",
            SAVE_AS_UTF8.into(),
        )
    } else {
        let meant = undo_double_encoding(translation)?;
        (
            "was encoded twice, as when a UTF-8 file is opened in a legacy code page",
            format!("It was probably \"{}\". Write it so.", excerpt(&meant)),
        )
    };
    Some(Problem::new(format!("\"{}\" {what}, so it is not served.", excerpt(translation)), hint))
}

/// A code page writes `?` for each letter that it lacks: `????`, or `wej?cie`. A web address may
/// have one in that place too.
fn has_lost_letters(text: &str) -> bool {
    let is_inside_word = |word: &str| {
        !word.contains(['/', '='])
            && word.split('?').skip(1).any(|rest| rest.starts_with(|c: char| c.is_ascii_alphabetic()))
            // Chinese and Japanese put no space after a question mark.
            && !word.contains(|c| c >= '\u{2e80}')
    };
    text.contains('\u{fffd}')
        || text.contains("??")
        || text.trim() == "?"
        || text.split_whitespace().any(is_inside_word)
}

/// `Zähler` for `ZÃ¤hler`. Real text is almost never valid UTF-8 when it is written in a code page.
fn undo_double_encoding(text: &str) -> Option<String> {
    if text.is_ascii() {
        return None;
    }
    let from_code_page = |encoding: &'static Encoding| {
        let (bytes, _, has_other_letters) = encoding.encode(text);
        (!has_other_letters).then(|| bytes.into_owned())
    };
    let from_latin_1 = text.chars().map(|c| u8::try_from(c).ok()).collect::<Option<Vec<_>>>();
    let candidates = [WINDOWS_1252, WINDOWS_1250, WINDOWS_1251, MACINTOSH].map(from_code_page);
    let mut decoded =
        candidates.into_iter().chain([from_latin_1]).flatten().flat_map(String::from_utf8);
    decoded.find(|meant| is_likely(text, meant))
}

/// Rules out the few real texts that decode by chance. `l’école` in a Mac's code page would give an
/// Armenian letter inside a French word, and Slovak `PÄŤ` would give `Pč`.
fn is_likely(text: &str, meant: &str) -> bool {
    let is_latin_or_sign = |c: char| matches!(c, '\u{a0}'..='\u{17f}' | '\u{1e00}'..='\u{1eff}' | '\u{2000}'..='\u{22ff}');
    let foreign: Vec<_> = meant.chars().filter(|c| !c.is_ascii()).collect();
    let is_in_capitals = text.chars().all(|c| c.is_ascii() || c.is_uppercase())
        && !text.contains(char::is_lowercase);
    let has_word_in_other_script =
        meant.split(|c: char| c.is_ascii()).any(|run| run.chars().count() > 1);
    !is_in_capitals && (foreign.into_iter().all(is_latin_or_sign) || has_word_in_other_script)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spoilt_text_is_told_from_real_text() {
        let twice = |text: &str, encoding: &'static Encoding| {
            encoding.decode(text.as_bytes()).0.into_owned()
        };
        let mut spoilt =
            ["???? ???", "wej?cie", "#NAME?", "#¿NOMBRE?", "#N/A", "Err:509", "Z\u{fffd}hler"]
                .map(String::from)
                .to_vec();
        for text in ["Zähler", "l’entrée", "Лічильник", "计数器", "កាមេរ៉ា"]
        {
            spoilt.extend(
                [WINDOWS_1252, WINDOWS_1250, WINDOWS_1251, MACINTOSH].map(|it| twice(text, it)),
            );
        }
        for text in spoilt {
            assert!(damage("Counter", &text).is_some(), "{text}");
        }
        for text in [
            "Wer? Wir.",
            "¿Quién?",
            "l’école",
            "PÄŤ",
            "Ні",
            "TĚŽBA",
            "Spaß“",
            "activité\u{a0}…",
            "#1 im Ort",
            "example.org/?a",
            "谁?AI",
            "NÃO",
        ] {
            assert!(damage("Counter", text).is_none(), "{text}");
        }
    }
}
