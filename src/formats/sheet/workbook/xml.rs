//! Goes through an XML part of a workbook without holding it in memory.

use std::io::BufRead;

use quick_xml::XmlVersion;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};

use super::problem::unreadable;
use crate::formats::Problem;

/// Names are without their prefixes.
pub enum Node<'a> {
    Start(&'a str, Tag<'a>),
    End(&'a str),
    /// A text may come in several pieces.
    Text(&'a str),
}

pub struct Tag<'a>(&'a BytesStart<'a>);

impl Tag<'_> {
    pub fn get(&self, name: &str) -> Option<String> {
        let mut attributes = self.0.attributes();
        let mut attributes = attributes.with_checks(false).map_while(Result::ok);
        let found = attributes.find(|attribute| attribute.key.local_name().as_ref() == name)?;
        Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into())
    }

    pub fn number(&self, name: &str) -> Option<u32> {
        self.get(name)?.trim().parse().ok()
    }

    pub fn flag(&self, name: &str) -> Option<bool> {
        self.get(name).map(|value| value == "1" || value == "true")
    }
}

pub fn walk(
    part: impl BufRead,
    mut visit: impl FnMut(Node<'_>) -> Result<(), Problem>,
) -> Result<(), Problem> {
    let (mut xml, mut buffer) = (quick_xml::Reader::from_reader(part), Vec::new());
    xml.config_mut().check_end_names = false;
    xml.config_mut().expand_empty_elements = true;
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer).map_err(unreadable)? {
            Event::Start(tag) => visit(Node::Start(tag.local_name().as_ref(), Tag(&tag)))?,
            Event::End(tag) => visit(Node::End(tag.local_name().as_ref()))?,
            Event::Text(text) => visit(Node::Text(&text.xml10_content()))?,
            Event::CData(text) => visit(Node::Text(&text.xml10_content()))?,
            Event::GeneralRef(name) => {
                let letter = name.resolve_char_ref().map_err(unreadable)?.map(String::from);
                let text = letter.as_deref().or(resolve_predefined_entity(&name));
                visit(Node::Text(text.ok_or_else(|| unreadable("it has an unknown entity"))?))?;
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}
