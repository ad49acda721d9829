//! Puts a symbol into an outline: fitted, and in the variant's colour.

use super::canvas::{Canvas, fitting_tag};
use super::drawing::{Drawing, is_property, push_attribute};
use super::ink::Inks;
use super::outline;
use super::palette::Palette;
use super::symbol::{SVG_NAMESPACE, Symbol};
use crate::model::Outline;

/// On a root these place the symbol in a page, and say nothing of its drawing.
const OF_THE_PAGE: [&str; 2] = ["display", "overflow"];

pub fn bare_outline(outline: Outline) -> String {
    frame(outline, &Palette::DEFAULT, "", "")
}

/// A symbol that needs no change goes in exactly as it was written.
pub fn compose(outline: Outline, palette: &Palette<'_>, symbol: &Symbol<'_>) -> String {
    let mut drawing = Drawing::of(symbol);
    let (mut prefixes, mut children) = (String::new(), String::new());
    if Inks::of(&drawing).recolour(&mut drawing) || drawing.has_style_sheet {
        drawing.write_children(&mut children, drawing.root());
    } else {
        children.push_str(symbol.children_source());
        for namespace in symbol.root().namespaces() {
            if let Some(prefix) = namespace.name() {
                push_attribute(&mut prefixes, &format!("xmlns:{prefix}"), namespace.uri());
            }
        }
    }
    frame(outline, palette, &prefixes, &group(palette, &drawing, &children))
}

/// The group that stands in for the symbol's root.
pub(super) fn group(palette: &Palette<'_>, drawing: &Drawing, children: &str) -> String {
    let (root, color) = (drawing.root(), palette.color);
    let mut passed_down = String::new();
    for (name, value) in &root.attributes {
        if is_property(name) && !OF_THE_PAGE.contains(&name.as_str()) {
            push_attribute(&mut passed_down, name, value);
        }
    }
    match Canvas::of(root) {
        Canvas::Other(area) => {
            let fitted = fitting_tag(area);
            format!(r#"<g color="{color}">{fitted}<g{passed_down}>{children}</g></svg></g>"#)
        }
        _ if root.get("color").is_some() => {
            format!(r#"<g color="{color}"><g{passed_down}>{children}</g></g>"#)
        }
        _ => format!(r#"<g color="{color}"{passed_down}>{children}</g>"#),
    }
}

pub(super) fn frame(
    outline: Outline,
    palette: &Palette<'_>,
    attributes: &str,
    content: &str,
) -> String {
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
