//! Reads a cell that holds a way to get in touch.

use percent_encoding::percent_decode_str;
use serde_json::{Value, json};

use crate::formats::sheet::{Link, one_line};
use crate::model::utc_time;

pub const POSTAL: &str = "postal";

/// As a disclosure's actions. A cell is a list only if each of its parts is an address on the net or a
/// phone number. Anything else is shown as it is written, as a postal address is.
pub fn contacts(cell: &str, is_line_by_line: bool) -> Vec<Value> {
    let separators: &[char] = if is_line_by_line { &['\n'] } else { &['\n', ';', ',', '|'] };
    let parts: Vec<_> = cell.split(separators).map(str::trim).filter(|it| !it.is_empty()).collect();
    let is_list = is_line_by_line || parts.iter().all(|it| kind_of(it) != POSTAL);
    let action =
        |target: &str| json!({"type": kind_of(target), "label": [], "target": one_line(target)});
    if is_list { parts.into_iter().map(action).collect() } else { vec![action(cell)] }
}

/// `locale` is the language of its label.
pub fn linked_contact(Link { label, address }: &Link, locale: &str) -> Value {
    let (kind, target) = match address.split_once(':') {
        Some(("mailto", rest)) => ("email", rest.split('?').next().unwrap_or(rest)),
        Some(("tel", number)) => ("phone", number),
        _ => ("url", &**address),
    };
    let target =
        if kind == "url" { target.into() } else { percent_decode_str(target).decode_utf8_lossy() };
    json!({"type": kind, "label": [{"locale": locale, "value": one_line(label)}], "target": target})
}

/// For a text that is no address on the net and no phone number. A postal address has a number, or at
/// least three parts. "ask Bob" has neither.
pub fn is_remark(cell: &str) -> bool {
    let has_address =
        cell.contains(char::is_numeric) || ["@", "://", "www."].iter().any(|it| cell.contains(it));
    // Such as `example.org/contact`.
    let is_web_address = !cell.contains(' ') && cell.trim_end_matches('.').contains('.');
    !cell.is_empty() && !has_address && !is_web_address && cell.split([',', '\n']).count() < 3
}

fn kind_of(target: &str) -> &'static str {
    let is_one_word = !target.contains(char::is_whitespace);
    let is_of_number = |c: char| c.is_ascii_digit() || c.is_whitespace() || "+-.()/".contains(c);
    match target {
        _ if utc_time(target).is_some() => POSTAL,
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
        _ => POSTAL,
    }
}
