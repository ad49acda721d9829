//! Icons: a category's outline around an element's symbol, in a variant's colours.

mod inline;
mod outline;
mod palette;
mod symbol;

use std::fmt::Write;

pub use inline::inline_icon;
pub use palette::{Palette, variants};
pub use symbol::{Symbol, SymbolFault};

use crate::model::Outline;

const SVG_NAMESPACE: &str = "http://www.w3.org/2000/svg";

/// Attributes of a symbol's root that its children inherit, and so must keep.
const INHERITED: [&str; 9] = [
    "fill",
    "fill-rule",
    "fill-opacity",
    "clip-rule",
    "stroke",
    "stroke-width",
    "stroke-linecap",
    "stroke-linejoin",
    "stroke-opacity",
];

pub fn bare_outline(outline: Outline) -> String {
    frame(outline, &Palette::DEFAULT, "", "")
}

pub fn compose(outline: Outline, palette: &Palette<'_>, symbol: &Symbol<'_>) -> String {
    let mut prefixes = String::new();
    for namespace in symbol.root().namespaces() {
        if let Some(prefix) = namespace.name() {
            push_attribute(&mut prefixes, &format!("xmlns:{prefix}"), namespace.uri());
        }
    }
    frame(outline, palette, &prefixes, &group(palette, symbol, symbol.children_source()))
}

fn group(palette: &Palette<'_>, symbol: &Symbol<'_>, children: &str) -> String {
    let mut inherited = String::new();
    for attribute in symbol.root().attributes().filter(|a| INHERITED.contains(&a.name())) {
        if attribute.namespace().is_none() {
            push_attribute(&mut inherited, attribute.name(), attribute.value());
        }
    }
    format!(r#"<g color="{}"{inherited}>{children}</g>"#, palette.color)
}

fn frame(outline: Outline, palette: &Palette<'_>, attributes: &str, content: &str) -> String {
    format!(
        concat!(
            r#"<svg xmlns="{}"{} viewBox="0 0 36 36" width="36" height="36">"#,
            r#"<path d="{}" fill="{}" stroke="{}" stroke-width="2"/>{}</svg>"#
        ),
        SVG_NAMESPACE,
        attributes,
        outline::path(outline),
        palette.fill,
        palette.stroke,
        content
    )
}

fn push_attribute(out: &mut String, name: &str, value: &str) {
    let _ = write!(out, r#" {name}="{}""#, quick_xml::escape::escape(value));
}
