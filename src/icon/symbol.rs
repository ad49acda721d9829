//! Parses a symbol, and finds whatever would make it unsafe to serve.

use quick_xml::events::Event;
use roxmltree::{Attribute, Document, Node, ParsingOptions};

use super::SVG_NAMESPACE;
use crate::model::excerpt;

const DEEPEST: usize = 64;
const ACTIVE_ELEMENTS: [&str; 7] =
    ["script", "foreignobject", "iframe", "embed", "object", "handler", "listener"];
const EMBEDDED_PICTURES: [&str; 4] =
    ["data:image/png", "data:image/jpeg", "data:image/gif", "data:image/webp"];

#[derive(Debug)]
pub struct SymbolFault {
    pub line: Option<u64>,
    pub message: String,
}

pub struct Symbol<'a>(Document<'a>);

impl<'a> Symbol<'a> {
    pub fn parse(source: &'a str) -> Result<Self, SymbolFault> {
        let source = source.trim_start_matches('\u{feff}');
        let fault = |message: &str| SymbolFault { line: None, message: message.into() };
        if source.contains("<!ENTITY") {
            return Err(fault("The symbol's DTD declares entities."));
        }
        if nests_too_deeply(source) {
            return Err(fault("The symbol nests more than 64 levels deep."));
        }
        let options = ParsingOptions { allow_dtd: true, ..Default::default() };
        let document =
            Document::parse_with_options(source, options).map_err(|error| SymbolFault {
                line: Some(error.pos().row.into()),
                message: format!("The symbol is not well-formed SVG: {error}."),
            })?;
        let root = document.root_element().tag_name();
        if root.name() != "svg" || root.namespace().is_some_and(|uri| uri != SVG_NAMESPACE) {
            return Err(fault("The symbol's root is not an <svg> element."));
        }
        // A browser would give these defaults to elements that look harmless here.
        if source.contains("<!ATTLIST") {
            return Err(fault("The symbol's DTD declares attributes."));
        }
        Ok(Self(document))
    }

    pub(super) fn root(&self) -> Node<'_, 'a> {
        self.0.root_element()
    }

    /// The root's content, exactly as written.
    pub(super) fn children_source(&self) -> &'a str {
        let (source, root) = (self.0.input_text(), self.root());
        let Some(first) = root.first_child() else { return "" };
        let end = source[..root.range().end].rfind("</").unwrap_or(0);
        source.get(first.range().start..end).unwrap_or("")
    }

    /// Scripts, event attributes, foreign content and references to the outside.
    pub fn hazards(&self) -> Vec<SymbolFault> {
        let found = self.0.descendants().flat_map(|node| {
            let hazards = node.attributes().filter_map(attribute_hazard);
            node_hazard(node).into_iter().chain(hazards).map(move |what| (node, what))
        });
        let located = found.take(50).map(|(node, what)| SymbolFault {
            line: Some(self.0.text_pos_at(node.range().start).row.into()),
            message: format!("The symbol has {what}."),
        });
        located.collect()
    }
}

/// The tree parser recurses, so depth is measured first with one that does not.
fn nests_too_deeply(source: &str) -> bool {
    let mut reader = quick_xml::Reader::from_str(source);
    let mut depth = 0_usize;
    while depth <= DEEPEST {
        match reader.read_event() {
            Ok(Event::Start(_)) => depth += 1,
            Ok(Event::End(_)) => depth = depth.saturating_sub(1),
            Ok(Event::Eof) | Err(_) => return false,
            Ok(_) => {}
        }
    }
    true
}

fn node_hazard(node: Node<'_, '_>) -> Option<String> {
    let name = node.tag_name().name();
    if node.pi().is_some_and(|instruction| instruction.target == "xml-stylesheet") {
        Some("a link to an outside style sheet".into())
    } else if ACTIVE_ELEMENTS.contains(&name.to_ascii_lowercase().as_str())
        || node.tag_name().namespace() == Some("http://www.w3.org/1999/xhtml")
    {
        Some(format!("a <{}> element", excerpt(name)))
    } else if name == "style" {
        let css: String = node.children().filter(Node::is_text).filter_map(|n| n.text()).collect();
        reaches_outside(&css).then(|| "a <style> with a reference outside itself".into())
    } else {
        None
    }
}

fn attribute_hazard(attribute: Attribute<'_, '_>) -> Option<String> {
    let name = attribute.name().to_ascii_lowercase();
    let value = attribute.value().trim();
    let outside = match name.as_str() {
        _ if name.starts_with("on") => return Some(format!("the event attribute `{name}`")),
        "attributename" => value.ends_with("href") || value.starts_with("on"),
        "href" | "src" | "base" => !is_inside(value),
        // Drawing programs note file paths, with backslashes, in attributes of their own.
        _ => attribute.namespace().is_none() && reaches_outside(value),
    };
    outside.then(|| format!("a reference outside itself in {name}=\"{}\"", excerpt(value)))
}

fn is_inside(reference: &str) -> bool {
    reference.starts_with('#') || EMBEDDED_PICTURES.iter().any(|kind| reference.starts_with(kind))
}

/// A backslash counts, since a CSS escape can spell `url`.
fn reaches_outside(css: &str) -> bool {
    let css = css.to_ascii_lowercase();
    ["\\", "@import", "image-set(", "src("].iter().any(|sign| css.contains(sign))
        || css.split("url(").skip(1).any(|to| !is_inside(to.trim_start_matches([' ', '"', '\''])))
}
