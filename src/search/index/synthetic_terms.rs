//! Terms that stand for a fact about a text, and not for a word in it. They follow a field's
//! words in the index. Each starts with a sign that no word can hold.

use super::thesaurus::Sense;

const SENSE: &str = "§";
const ACCENTED: &str = "¶";

/// The text has this sense of the thesaurus.
pub fn sense(sense: &Sense, is_inflected: bool) -> String {
    [SENSE, sense.id.as_str(), if is_inflected { "·" } else { "" }].concat()
}

/// The text has this word with these very accents.
pub fn accented(spelling: &str) -> String {
    format!("{ACCENTED}{spelling}")
}
