//! Text as HTML. Only `[label](address)` means anything, and only with a harmless address.

use maud::{Markup, html};

/// The address in its normal form, if it may be a link.
fn safe_address(address: &str) -> Option<String> {
    let url = url::Url::parse(address).ok()?;
    matches!(url.scheme(), "http" | "https" | "mailto" | "tel").then(|| url.into())
}

/// A link, or just the label when the address may not be one.
pub fn link(address: &str, label: Markup) -> Markup {
    html! {
        @match safe_address(address) {
            Some(address) => a href=(address) rel="noopener noreferrer" { (label) },
            None => (label),
        }
    }
}

pub fn with_links(mut text: &str) -> Markup {
    let mut parts = Vec::new();
    while let Some((before, label, address, after)) = first_link(text) {
        parts.push(html! { (before) (link(address, html! { (label) })) });
        text = after;
    }
    html! { @for part in parts { (part) } (text) }
}

fn first_link(text: &str) -> Option<(&str, &str, &str, &str)> {
    let (head, rest) = text.split_once("](")?;
    let (before, label) = head.rsplit_once('[')?;
    let mut depth = 1;
    let end = rest.find(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    })?;
    Some((before, label, &rest[..end], &rest[end + 1..]))
}
