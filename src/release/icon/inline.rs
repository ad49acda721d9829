//! An icon as markup for an HTML page. HTML parses more than XML does as markup, and shares ids
//! and styles across the page, so a symbol is written anew from its tree, never pasted.

use base64::prelude::{BASE64_STANDARD, Engine};

use super::compose::{compose, frame, group};
use super::drawing::{Child, Drawing};
use super::ink::Inks;
use super::palette::Palette;
use super::symbol::Symbol;
use crate::model::Outline;

const PLAIN_DRAWING: [&str; 15] = [
    "g",
    "path",
    "circle",
    "ellipse",
    "line",
    "polyline",
    "polygon",
    "rect",
    "defs",
    "use",
    "mask",
    "clipPath",
    "linearGradient",
    "radialGradient",
    "stop",
];

/// `scope` is put before each id, and must differ for each icon on the page. A symbol that is
/// more than plain drawing becomes an image, where it cannot touch the page.
pub fn inline_icon(
    outline: Outline,
    palette: &Palette<'_>,
    symbol: &Symbol<'_>,
    scope: &str,
) -> String {
    plain_icon(outline, palette, symbol, scope)
        .unwrap_or_else(|| format!(r#"<img alt="" src="{}">"#, data_url(outline, palette, symbol)))
}

/// The same for a place in a larger SVG, where it is 36 units wide.
pub fn nested_icon(
    outline: Outline,
    palette: &Palette<'_>,
    symbol: &Symbol<'_>,
    scope: &str,
) -> String {
    plain_icon(outline, palette, symbol, scope).unwrap_or_else(|| {
        format!(r#"<image width="36" height="36" href="{}"/>"#, data_url(outline, palette, symbol))
    })
}

fn data_url(outline: Outline, palette: &Palette<'_>, symbol: &Symbol<'_>) -> String {
    format!(
        "data:image/svg+xml;base64,{}",
        BASE64_STANDARD.encode(compose(outline, palette, symbol))
    )
}

fn plain_icon(
    outline: Outline,
    palette: &Palette<'_>,
    symbol: &Symbol<'_>,
    scope: &str,
) -> Option<String> {
    let mut drawing = Drawing::of(symbol);
    Inks::of(&drawing).recolour(&mut drawing);
    confine(&mut drawing, scope)?;
    let mut children = String::new();
    drawing.write_children(&mut children, drawing.root());
    Some(frame(outline, palette, r#" aria-hidden="true""#, &group(palette, &drawing, &children)))
}

/// Scopes the drawing's ids, if it is plain drawing.
fn confine(drawing: &mut Drawing, scope: &str) -> Option<()> {
    for (place, part) in drawing.parts.iter_mut().enumerate() {
        let is_plain = PLAIN_DRAWING.contains(&part.name.as_str()) && part.get("style").is_none();
        (is_plain || place == Drawing::ROOT).then_some(())?;
        part.children.retain(|child| matches!(child, Child::Part(_)));
        for (name, value) in &mut part.attributes {
            *value = match name.as_str() {
                "id" => format!("{scope}{value}"),
                "href" => format!("#{scope}{}", value.strip_prefix('#')?),
                // In `url(#id)` a hash starts an id; elsewhere it starts a colour.
                _ if value.trim_start().starts_with("url(") => {
                    value.replacen('#', &format!("#{scope}"), 1)
                }
                _ => continue,
            };
        }
    }
    Some(())
}
