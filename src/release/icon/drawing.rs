//! A symbol as a tree that can be changed: styles have become attributes, and editors' notes are gone.

use std::fmt::Write;

use roxmltree::Node;

use super::css::{StyleSheet, without_comments};
use super::symbol::{Symbol, XLINK_NAMESPACE, is_svg_element, text_in};

const NOT_DRAWN: [&str; 4] = ["style", "title", "desc", "metadata"];

/// The CSS properties that SVG also has as attributes, and the starts of whole families of them.
const PROPERTIES: [&str; 20] = [
    "baseline-shift",
    "clip-path",
    "clip-rule",
    "direction",
    "display",
    "dominant-baseline",
    "filter",
    "image-rendering",
    "letter-spacing",
    "mask",
    "mask-type",
    "opacity",
    "overflow",
    "paint-order",
    "shape-rendering",
    "text-anchor",
    "text-decoration",
    "vector-effect",
    "visibility",
    "word-spacing",
];
const PROPERTY_FAMILIES: [&str; 7] =
    ["color", "fill", "flood-", "font-", "marker-", "stop-", "stroke"];

pub struct Drawing {
    /// The root comes first, and each part before its children.
    pub parts: Vec<Part>,
    pub has_style_sheet: bool,
    pub has_unapplied_styles: bool,
}

#[derive(Default)]
pub struct Part {
    pub name: String,
    pub attributes: Vec<(String, String)>,
    pub children: Vec<Child>,
}

pub enum Child {
    /// A place in `Drawing::parts`.
    Part(usize),
    Text(String),
}

impl Drawing {
    pub const ROOT: usize = 0;

    pub fn of(symbol: &Symbol<'_>) -> Self {
        let sheets = symbol.root().descendants().filter(|node| node.tag_name().name() == "style");
        let css = without_comments(&sheets.map(text_in).collect::<String>());
        let sheet = StyleSheet::parse(&css);
        let mut parts = Vec::new();
        add_part(&mut parts, symbol.root(), &sheet);
        Self { parts, has_style_sheet: !css.is_empty(), has_unapplied_styles: !sheet.is_whole() }
    }

    pub fn root(&self) -> &Part {
        &self.parts[Self::ROOT]
    }

    /// Writes a part's content as XML that is also HTML.
    pub fn write_children(&self, out: &mut String, parent: &Part) {
        for child in &parent.children {
            match child {
                Child::Text(text) => out.push_str(&quick_xml::escape::escape(text.as_str())),
                Child::Part(place) => {
                    let part = &self.parts[*place];
                    out.extend(["<", &part.name]);
                    for (name, value) in &part.attributes {
                        push_attribute(out, name, value);
                    }
                    out.push('>');
                    self.write_children(out, part);
                    out.extend(["</", &part.name, ">"]);
                }
            }
        }
    }
}

impl Part {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.trim())
    }

    pub fn set(&mut self, name: &str, value: &str) {
        match self.attributes.iter_mut().find(|(key, _)| key == name) {
            Some((_, old)) => *old = value.into(),
            None => self.attributes.push((name.into(), value.into())),
        }
    }

    pub fn child_parts(&self) -> impl Iterator<Item = usize> {
        self.children.iter().filter_map(|child| match child {
            Child::Part(place) => Some(*place),
            Child::Text(_) => None,
        })
    }
}

pub fn is_property(name: &str) -> bool {
    let is_plain = name.len() < 30 && name.bytes().all(|b| b.is_ascii_lowercase() || b == b'-');
    PROPERTIES.contains(&name)
        || (is_plain && PROPERTY_FAMILIES.iter().any(|start| name.starts_with(start)))
}

pub fn push_attribute(out: &mut String, name: &str, value: &str) {
    let _ = write!(out, r#" {name}="{}""#, quick_xml::escape::escape(value));
}

fn add_part(parts: &mut Vec<Part>, node: Node<'_, '_>, sheet: &StyleSheet<'_>) -> usize {
    let place = parts.len();
    parts.push(styled(node, sheet));
    for child in node.children() {
        let child = match child.text() {
            Some(text) if child.is_text() => Child::Text(text.into()),
            _ if is_svg_element(&child) && !NOT_DRAWN.contains(&child.tag_name().name()) => {
                Child::Part(add_part(parts, child, sheet))
            }
            _ => continue,
        };
        parts[place].children.push(child);
    }
    place
}

fn styled(node: Node<'_, '_>, sheet: &StyleSheet<'_>) -> Part {
    /// No real element has more, and each one that is set is looked for among the others.
    const MOST_SETTINGS: usize = 200;
    let mut part = Part { name: node.tag_name().name().into(), ..Part::default() };
    for attribute in node.attributes().take(MOST_SETTINGS) {
        match (attribute.namespace(), attribute.name()) {
            (None, name) if name == "class" || name == "style" || name.starts_with("data-") => {}
            (None, name) | (Some(XLINK_NAMESPACE), name @ "href") => {
                part.set(name, attribute.value())
            }
            (Some(_), _) => {}
        }
    }
    let (own, mut other_styles) =
        (without_comments(node.attribute("style").unwrap_or_default()), String::new());
    for declaration in sheet.cascade(node, &own).iter().take(MOST_SETTINGS) {
        let name = declaration.name.to_ascii_lowercase();
        if is_property(&name) {
            part.set(&name, declaration.value);
        } else if !name.starts_with("-inkscape") && name != "enable-background" {
            other_styles.extend([declaration.name, ":", declaration.value, ";"]);
        }
    }
    if !other_styles.is_empty() {
        part.set("style", &other_styles);
    }
    part
}
