//! Finds what makes an SVG symbol unsafe to serve, such as scripts and references to other files.

use roxmltree::{Attribute, Node};

use super::symbol::{PLAIN_SVG, Symbol, XLINK_NAMESPACE, is_svg_element, text_in};
use crate::formats::problem::Problem;
use crate::model::excerpt;

const MOST_LISTED: usize = 50;
const ACTIVE_ELEMENTS: [&str; 7] =
    ["script", "foreignobject", "iframe", "embed", "object", "handler", "listener"];
const ACTIVE_NAMESPACES: [&str; 2] =
    ["http://www.w3.org/1999/xhtml", "http://www.w3.org/1998/Math/MathML"];
const EMBEDDED_FILES: [&str; 9] = [
    "data:image/png",
    "data:image/jpeg",
    "data:image/jpg",
    "data:image/gif",
    "data:image/webp",
    "data:img/png",
    "data:font/",
    "data:application/font-",
    "data:application/x-font-",
];

/// Scripts, event attributes, foreign content and references to the outside.
pub fn hazards(symbol: &Symbol<'_>) -> Vec<Problem> {
    let document = symbol.root().document();
    let found = document.descendants().flat_map(|node| {
        let of_attributes =
            node.attributes().filter_map(move |attribute| attribute_hazard(node, attribute));
        node_hazard(node).into_iter().chain(of_attributes).map(move |what| (node, what))
    });
    let located = found.take(MOST_LISTED).map(|(node, what)| {
        let line = document.text_pos_at(node.range().start).row;
        Problem::new(format!("The symbol has {what}."), PLAIN_SVG).on_line(line.into())
    });
    located.collect()
}

fn node_hazard(node: Node<'_, '_>) -> Option<String> {
    let name = node.tag_name().name();
    if node.pi().is_some_and(|instruction| instruction.target == "xml-stylesheet") {
        Some("a link to an outside style sheet".into())
    } else if ACTIVE_ELEMENTS.contains(&name.to_ascii_lowercase().as_str())
        || node.tag_name().namespace().is_some_and(|uri| ACTIVE_NAMESPACES.contains(&uri))
    {
        Some(format!("a <{}> element", excerpt(name)))
    } else if name == "style" {
        reaches_outside(&text_in(node)).then(|| "a <style> with a reference outside itself".into())
    } else {
        None
    }
}

fn attribute_hazard(node: Node<'_, '_>, attribute: Attribute<'_, '_>) -> Option<String> {
    let name = attribute.name().to_ascii_lowercase();
    let value = attribute.value().trim();
    let outside = match (attribute.namespace(), name.as_str()) {
        (None, _) if is_event(&name) => {
            return Some(format!("the event attribute `{}`", excerpt(&name)));
        }
        (None, "attributename") => value.ends_with("href") || is_event(value),
        (None | Some(XLINK_NAMESPACE), "href") | (None, "src") => !is_inside(value),
        (Some(roxmltree::NS_XML_URI), "base") => !is_inside(value),
        // Editors note file paths and addresses in attributes that no browser acts on.
        (Some(_), _) | (None, "id" | "class") => false,
        (None, _) if name.starts_with("data-") || name.starts_with("aria-") => false,
        (None, _) => is_svg_element(&node) && reaches_outside(value),
    };
    outside.then(|| format!("a reference outside itself in {name}=\"{}\"", excerpt(value)))
}

/// Every event's name is `on` and letters. Inkscape's `only_selected` is none.
fn is_event(name: &str) -> bool {
    name.to_ascii_lowercase().strip_prefix("on").is_some_and(|event| {
        event.len() > 2
            && !event.starts_with("ly")
            && event.bytes().all(|b| b.is_ascii_alphabetic())
    })
}

fn is_inside(reference: &str) -> bool {
    reference.is_empty()
        || reference.starts_with('#')
        || EMBEDDED_FILES.iter().any(|kind| reference.starts_with(kind))
}

fn reaches_outside(css: &str) -> bool {
    let css = without_escapes(css).to_ascii_lowercase();
    let is_padding = |c: char| c.is_ascii_whitespace() || c == '"' || c == '\'';
    ["@import", "image-set(", "src("].iter().any(|sign| css.contains(sign))
        || css.split("url(").skip(1).any(|to| !is_inside(to.trim_start_matches(is_padding)))
}

/// A CSS escape can spell `url`, as in `\75rl`.
fn without_escapes(css: &str) -> String {
    let mut pieces = css.split('\\');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let digits = piece.bytes().take(6).take_while(u8::is_ascii_hexdigit).count();
        let (code, mut rest) = piece.split_at(digits);
        if let Ok(code) = u32::from_str_radix(code, 16) {
            plain.extend(char::from_u32(code));
            let one_space = rest.strip_prefix(|c: char| c.is_ascii_whitespace());
            rest = rest.strip_prefix("\r\n").or(one_space).unwrap_or(rest);
        }
        plain.push_str(rest);
    }
    plain
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_escape_hides_no_reference_and_is_no_fault_itself() {
        assert!(reaches_outside(r"fill: \75 r\l(a.svg)"));
        assert!(reaches_outside(r"@\000069mport 'a.css'"));
        assert!(!reaches_outside(r"font-family: '\5FAE\8F6F'; fill: url( '#a')"));
    }
}
