//! Reads the cells that hold a coordinate or a way to get in touch.

use serde_json::{Value, json};

use crate::formats::sheet::{folded, one_line};
use crate::model::utc_time;

/// In our own export, it stands on the line of a place that has none.
pub const NO_COORDINATE: &str = "none";

/// Whether a cell only says that there is nothing to say. It must not be published as a vendor's name.
pub fn is_placeholder(cell: &str) -> bool {
    const WORDS: [&str; 12] = [
        "n/a",
        "na",
        "n.a.",
        "none",
        "not applicable",
        "unknown",
        "tbd",
        "s/o",
        "s.o.",
        "n/d",
        "nvt",
        "n.v.t.",
    ];
    !cell.is_empty() && (!cell.contains(char::is_alphanumeric) || WORDS.contains(&&*folded(cell)))
}

/// In degrees, with a decimal point or comma. `letters` are those for plus and minus, such as N and S.
pub fn coordinate(cell: &str, letters: [char; 2], largest: f64) -> Option<f64> {
    let text = cell.trim().replace(',', ".").replace(['−', '–'], "-").to_uppercase();
    let letter = text.chars().next_back().filter(|it| letters.contains(it));
    let digits = text.strip_suffix(letters).unwrap_or(&text).trim_end_matches([' ', '°']);
    let number: f64 = digits.parse().ok().filter(|it: &f64| it.abs() <= largest)?;
    match letter {
        Some(_) if number < 0.0 => None,
        Some(letter) if letter == letters[1] => Some(-number),
        _ => Some(number),
    }
}

/// A cell is a list only if each of its parts is an address on the net or a phone number. Anything
/// else is shown as it is written, as a postal address is.
pub fn contacts(cell: &str, is_line_by_line: bool) -> Vec<Value> {
    let separators: &[char] = if is_line_by_line { &['\n'] } else { &['\n', ';', ',', '|'] };
    let parts: Vec<_> = cell.split(separators).map(str::trim).filter(|it| !it.is_empty()).collect();
    let is_list = is_line_by_line || parts.iter().all(|it| kind_of(it) != "postal");
    let action =
        |target: &str| json!({"type": kind_of(target), "label": [], "target": one_line(target)});
    if is_list { parts.into_iter().map(action).collect() } else { vec![action(cell)] }
}

fn kind_of(target: &str) -> &'static str {
    let is_one_word = !target.contains(char::is_whitespace);
    let is_of_number = |c: char| c.is_ascii_digit() || c.is_whitespace() || "+-.()/".contains(c);
    match target {
        _ if utc_time(target).is_some() => "postal",
        _ if is_one_word
            && ["http://", "https://", "www."].iter().any(|it| target.starts_with(it)) =>
        {
            "url"
        }
        _ if is_one_word && target.split_once('@').is_some_and(|(_, host)| host.contains('.')) => {
            "email"
        }
        _ if target.chars().all(is_of_number)
            && target.matches(|c: char| c.is_ascii_digit()).count() >= 3 =>
        {
            "phone"
        }
        _ => "postal",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn coordinates_are_read_as_people_write_them() {
        let latitude = |cell| coordinate(cell, ['N', 'S'], 90.0);
        assert_eq!(
            ["52,37", "−52.37", "52.37° s", "+52.37 N"].map(latitude),
            [52.37, -52.37, -52.37, 52.37].map(Some)
        );
        assert_eq!(
            ["523.7", "52.370.216", "52°22'", "-52 S", "NaN", "4.9 E"].map(latitude),
            [None; 6]
        );
    }
}
