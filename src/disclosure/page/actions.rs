//! Something that a reader can do, such as write to an office, as a link.

use maud::{Markup, html};

use super::links::link;
use super::wording::Wording;
use crate::disclosure::types::{Action, ActionType};

pub fn action(action: &Action, words: &Wording<'_>) -> Markup {
    let target = action.target.trim();
    let (shown, address) = match action.r#type {
        ActionType::Email => {
            let mailbox = target.trim_start_matches("mailto:");
            (mailbox, (!mailbox.contains(':')).then(|| format!("mailto:{mailbox}")))
        }
        ActionType::Phone => {
            let number = target.trim_start_matches("tel:");
            (number, dialled(number).map(|digits| format!("tel:{digits}")))
        }
        ActionType::Url | ActionType::Form if target.starts_with("www.") => {
            (target, Some(format!("https://{target}")))
        }
        ActionType::Url | ActionType::Form => (target, Some(target.into())),
        ActionType::Postal => (target, None),
    };
    // The target is written out, so that it survives printing.
    html! {
        @if let Some(label) = words.plain(&action.label) { strong { (label) } " " }
        (link(&address.unwrap_or_default(), html! { bdi { (shown) } }))
    }
}

/// What a phone dials, if the text is one number. In `+44 (0)20 …` the zero is only for calls from
/// within the country.
fn dialled(number: &str) -> Option<String> {
    let number: String = number.split_whitespace().collect();
    let is_international =
        number.trim_start_matches('(').starts_with('+') || number.starts_with("00");
    let mut digits = if is_international { number.replacen("(0)", "", 1) } else { number };
    digits.retain(|c| !"-.()‑–".contains(c));
    let national = digits.strip_prefix('+').unwrap_or(&digits);
    (!national.is_empty() && national.chars().all(|c| c.is_ascii_digit())).then_some(digits)
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_what_a_phone_can_dial_is_a_link() {
        for (written, digits) in [
            ("+44 (0)20 7946 0123", Some("+442079460123")),
            ("0031 ( 0 ) 20-555 0100", Some("0031205550100")),
            ("(020) 7946 0123", Some("02079460123")),
            ("555 0100 ext. 7", None),
            ("+1 555 0100 +1 555 0101", None),
        ] {
            assert_eq!(super::dialled(written).as_deref(), digits);
        }
    }
}
