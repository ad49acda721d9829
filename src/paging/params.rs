//! Named parameters, from a query string or from a tool's arguments.

use std::ops::RangeInclusive;

use crate::model::{Fault, Result, excerpt};

#[derive(Default)]
pub struct Params(Vec<(String, String)>);

impl Params {
    pub fn from_query_string(query: &str) -> Self {
        let pairs = query.split('&').filter(|pair| !pair.is_empty()).map(|pair| {
            let (name, value) = pair.split_once('=').unwrap_or((pair, ""));
            (decode(name), decode(value))
        });
        Self(pairs.collect())
    }

    pub fn push(&mut self, name: impl Into<String>, value: impl Into<String>) {
        self.0.push((name.into(), value.into()));
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// Whether the parameter is there at all, even if empty.
    pub fn has(&self, name: &str) -> bool {
        self.iter().any(|(given, _)| given == name)
    }

    /// The first value, trimmed. An empty one means the default, so it counts as absent.
    pub fn get(&self, name: &str) -> Option<&str> {
        let (_, value) = self.iter().find(|(given, _)| *given == name)?;
        Some(value.trim()).filter(|value| !value.is_empty())
    }

    pub fn list(&self, name: &str) -> impl Iterator<Item = &str> {
        comma_list(self.get(name).unwrap_or(""))
    }

    pub fn integer(&self, name: &str, allowed: RangeInclusive<u64>) -> Result<Option<u64>> {
        let Some(text) = self.get(name) else { return Ok(None) };
        let number = text.parse().ok().filter(|number| allowed.contains(number));
        number.map(Some).ok_or_else(|| {
            let allowed = format!("an integer from {} to {}", allowed.start(), allowed.end());
            refusal(name, text, &allowed)
        })
    }

    pub fn flag(&self, name: &str) -> Result<bool> {
        match self.get(name) {
            None | Some("false" | "0") => Ok(false),
            Some("true" | "1") => Ok(true),
            Some(other) => Err(refusal(name, other, "true or false")),
        }
    }
}

pub(super) fn comma_list(text: &str) -> impl Iterator<Item = &str> {
    text.split(',').map(str::trim).filter(|item| !item.is_empty())
}

pub fn refusal(name: &str, given: &str, allowed: &str) -> Fault {
    let name = excerpt(name);
    Fault::bad_request(format!("`{name}` must be {allowed}, not `{}`.", excerpt(given)))
        .hint(format!("Correct `{name}`, or leave it out."))
        .at(name)
}

/// Form decoding in which a `%` is literal unless it starts the escape of a whole UTF-8
/// character. So `%camera%` survives, although `%ca` looks like an escape.
fn decode(text: &str) -> String {
    let mut decoded = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(at) = rest.find(['%', '+']) {
        decoded.push_str(&rest[..at]);
        rest = &rest[at..];
        let (c, length) = match escaped_char(rest) {
            Some(c) => (c, 3 * c.len_utf8()),
            None => (if rest.starts_with('+') { ' ' } else { '%' }, 1),
        };
        decoded.push(c);
        rest = &rest[length..];
    }
    decoded + rest
}

fn escaped_char(text: &str) -> Option<char> {
    let mut bytes = [0; 4];
    for (count, escape) in text.as_bytes().chunks(3).take(4).enumerate() {
        let &[b'%', high, low] = escape else { return None };
        bytes[count] = (char::from(high).to_digit(16)? * 16 + char::from(low).to_digit(16)?) as u8;
        if let Ok(whole) = std::str::from_utf8(&bytes[..=count]) {
            return whole.chars().next();
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_percent_sign_that_starts_no_character_is_kept() {
        let params = Params::from_query_string("a=%camera%&b=caf%C3%A9+noir&c=");
        assert_eq!(
            ["a", "b", "c"].map(|name| params.get(name)),
            [Some("%camera%"), Some("café noir"), None]
        );
    }
}
