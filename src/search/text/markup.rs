//! Finds the markup in a text that must not be indexed, such as `{{placeholders}}` and the
//! addresses of links.

use std::ops::Range;

use crate::model::placeholders;

/// No real link is longer, and the bound keeps a text of brackets from taking quadratic time.
const LONGEST_LINK: usize = 2048;

/// Byte ranges of `{{placeholders}}`, Markdown link targets and `<autolinks>`, by their start.
pub fn hidden_ranges(text: &str) -> Vec<Range<usize>> {
    if memchr::memchr3(b'{', b']', b'<', text.as_bytes()).is_none() {
        return Vec::new();
    }
    let mut ranges: Vec<_> = placeholders(text).map(|(range, _)| range).collect();
    for (at, _) in text.match_indices([']', '<']) {
        let rest = &text[at + 1..];
        let length = if text[at..].starts_with(']') { link_target(rest) } else { autolink(rest) };
        ranges.extend(length.map(|length| at + 1..at + 1 + length));
    }
    ranges.sort_by_key(|range| range.start);
    ranges
}

/// The text as a reader sees it.
pub fn without_markup(text: &str) -> String {
    let hidden = hidden_ranges(text);
    let is_shown = |&(at, letter): &(usize, char)| {
        !"[]*".contains(letter) && !hidden.iter().any(|range| range.contains(&at))
    };
    text.char_indices().filter(is_shown).map(|(_, letter)| letter).collect()
}

fn is_web_address(text: &str) -> bool {
    text.starts_with("http://") || text.starts_with("https://")
}

/// The length of the `(target)` or `: target` that follows a `]`.
fn link_target(rest: &str) -> Option<usize> {
    if let Some(address) = rest.strip_prefix(": ").filter(|address| is_web_address(address)) {
        return Some(2 + address.find(char::is_whitespace).unwrap_or(address.len()));
    }
    // Machine translation tends to put a space before the parenthesis.
    if !rest.starts_with('(') && !rest.strip_prefix(" (").is_some_and(is_web_address) {
        return None;
    }
    let mut depth = 0;
    let closes = |byte: u8| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        byte == b')' && depth == 0
    };
    rest.bytes().take(LONGEST_LINK).position(closes)
}

fn autolink(rest: &str) -> Option<usize> {
    is_web_address(rest).then(|| rest.bytes().take(LONGEST_LINK).position(|byte| byte == b'>'))?
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_links_label_stays_and_its_target_hides() {
        let text = "[a](b_(c)) (d) {{e}}";
        let hidden: Vec<_> = hidden_ranges(text).into_iter().map(|range| &text[range]).collect();
        assert_eq!(hidden, ["(b_(c)", "{{e}}"]);
    }
}
