//! Turns an author's text into HTML. Only `[label](address)` and bare addresses become links, and
//! only if their scheme is safe.

use icu_properties::CodePointMapData;
use icu_properties::props::BidiClass;
use linkify::{LinkFinder, LinkKind};
use maud::{Markup, html};

/// In digits.
const SHORTEST_PHONE_NUMBER: usize = 7;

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
        parts.push(html! { (with_bare_links(before)) (link(address, html! { (label) })) });
        text = after;
    }
    html! { @for part in parts { (part) } (with_bare_links(text)) }
}

/// A name such as `report.pdf` is no address, so one without a scheme must start with `www.`.
fn with_bare_links(text: &str) -> Markup {
    if !["://", "www.", "@"].iter().any(|sign| text.contains(sign)) {
        return with_numbers_in_order(text);
    }
    let mut finder = LinkFinder::new();
    finder.url_must_have_scheme(false);
    let parts = finder.spans(text).map(|span| {
        let written = span.as_str();
        let scheme = match span.kind() {
            Some(LinkKind::Email) => "mailto:",
            Some(_) if written.starts_with("www.") => "https://",
            Some(_) if written.contains("://") => "",
            _ => return with_numbers_in_order(written),
        };
        link(&format!("{scheme}{written}"), html! { (written) })
    });
    html! { @for part in parts { (part) } }
}

/// In right-to-left text, a browser shows the groups of `+1 555 0100` in reverse order, unless the number
/// is set apart.
fn with_numbers_in_order(text: &str) -> Markup {
    let classes = CodePointMapData::<BidiClass>::new();
    let is_right_to_left =
        |c| matches!(classes.get(c), BidiClass::ArabicLetter | BidiClass::RightToLeft);
    if !text.contains(is_right_to_left) {
        return html! { (text) };
    }
    let (mut parts, mut rest) = (Vec::new(), text);
    while let Some(start) = rest.find(|c: char| c == '+' || c.is_numeric()) {
        let (before, from) = rest.split_at(start);
        let run =
            from.split(|c: char| !c.is_numeric() && !"+-() ".contains(c)).next().unwrap_or(from);
        let number = run.trim_end_matches(['-', '(', ')', ' ']);
        let is_phone_number = number.matches(char::is_numeric).count() >= SHORTEST_PHONE_NUMBER
            && number.matches('(').count() == number.matches(')').count();
        parts.push(html! { (before) @if is_phone_number { bdi dir="ltr" { (number) } } @else { (number) } });
        rest = &from[number.len()..];
    }
    html! { @for part in parts { (part) } (rest) }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_safe_addresses_become_links() {
        let links = |text| with_links(text).0.matches("<a href").count();
        assert_eq!(links("See [this](https://a.example/x_(1)), www.b.example or c@d.example"), 3);
        assert_eq!(links("[this](javascript:alert(1)) is report.pdf"), 0);
        assert_eq!(with_links("<b>").0, "&lt;b&gt;");
    }

    #[test]
    fn a_phone_number_keeps_its_order_in_arabic() {
        assert_eq!(
            with_links("4 كاميرات + اتصل +1 (555) 010-2030.").0,
            "4 كاميرات + اتصل <bdi dir=\"ltr\">+1 (555) 010-2030</bdi>."
        );
        assert_eq!(with_links("Call +1 555 010 2030").0, "Call +1 555 010 2030");
    }
}
