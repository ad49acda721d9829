//! An icon as markup for an HTML page. HTML parses more than XML does as markup, and shares ids
//! and styles across the page, so a symbol is written anew from its tree, never pasted.

use base64::prelude::{BASE64_STANDARD, Engine};
use roxmltree::Node;

use super::{Palette, Symbol, compose, frame, group, push_attribute};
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
    let mut children = String::new();
    match write_children(&mut children, symbol.root(), scope) {
        Some(()) => {
            frame(outline, palette, r#" aria-hidden="true""#, &group(palette, symbol, &children))
        }
        None => {
            let picture = BASE64_STANDARD.encode(compose(outline, palette, symbol));
            format!(r#"<img alt="" src="data:image/svg+xml;base64,{picture}">"#)
        }
    }
}

fn write_children(out: &mut String, parent: Node<'_, '_>, scope: &str) -> Option<()> {
    for node in parent.children().filter(Node::is_element) {
        let name = PLAIN_DRAWING.into_iter().find(|name| *name == node.tag_name().name())?;
        out.extend(["<", name]);
        for attribute in node.attributes() {
            let value = match attribute.name() {
                "style" | "class" => return None,
                "id" => format!("{scope}{}", attribute.value()),
                "href" => format!("#{scope}{}", attribute.value().strip_prefix('#')?),
                _ => attribute.value().replace('#', &scoped_hash(attribute.value(), scope)),
            };
            push_attribute(out, attribute.name(), &value);
        }
        out.push('>');
        write_children(out, node, scope)?;
        out.extend(["</", name, ">"]);
    }
    Some(())
}

/// In `url(#id)` a hash starts an id; elsewhere it starts a colour.
fn scoped_hash(value: &str, scope: &str) -> String {
    if value.trim_start().starts_with("url(") { format!("#{scope}") } else { "#".into() }
}
