//! Extra index terms that record a thesaurus meaning or an accented spelling. For example, a French
//! text with `côté` is indexed under `cote`, and also under `¶côté`, so that a query with those
//! accents can prefer it to a text with `côte`. These terms follow a field's words in the index,
//! and each starts with a character that no word can hold.

use crate::search::thesaurus::Sense;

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
