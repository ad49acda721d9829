//! Parses a symbol.

use quick_xml::events::Event;
use roxmltree::{Document, Node, ParsingOptions};

use crate::formats::problem::Problem;

pub const SVG_NAMESPACE: &str = "http://www.w3.org/2000/svg";
pub const XLINK_NAMESPACE: &str = "http://www.w3.org/1999/xlink";
const DEEPEST: usize = 64;
pub const PLAIN_SVG: &str =
    "Save it as plain SVG: shapes only, with no scripts and no outside references.";

pub struct Symbol<'a>(Document<'a>);

impl<'a> Symbol<'a> {
    pub fn parse(source: &'a str) -> Result<Self, Problem> {
        let source = source.trim_start_matches('\u{feff}');
        let fault = |message: &str| Problem::new(message, PLAIN_SVG);
        if source.contains("<!ENTITY") {
            return Err(fault("The symbol's DTD declares entities."));
        }
        if nests_too_deeply(source) {
            return Err(fault("The symbol nests more than 64 levels deep."));
        }
        let options = ParsingOptions { allow_dtd: true, ..Default::default() };
        let document = Document::parse_with_options(source, options).map_err(|error| {
            fault(&format!("The symbol is not well-formed SVG: {error}."))
                .on_line(error.pos().row.into())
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
}

/// Whether this is an element of SVG, and not a note that an editor keeps in its own namespace.
pub fn is_svg_element(node: &Node<'_, '_>) -> bool {
    node.is_element() && node.tag_name().namespace().is_none_or(|uri| uri == SVG_NAMESPACE)
}

pub fn text_in(node: Node<'_, '_>) -> String {
    node.children().filter(Node::is_text).filter_map(|child| child.text()).collect()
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
