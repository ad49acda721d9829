//! Where each value stands in a YAML text. JSON is read as the YAML that it is.

use std::ops::Range;

use serde_saphyr::granit_parser::{Event, Parser, StructureStyle};

use crate::json_check::Step;

#[derive(Default)]
pub(super) struct Node {
    /// In bytes. A block collection ends where its last value does.
    pub span: Range<usize>,
    /// Whether it is in brackets or braces.
    pub is_flow: bool,
    /// A list's items, or a map's keys and values in turn.
    pub children: Vec<Node>,
    scalar: Option<String>,
}

#[derive(Default)]
pub(super) struct Outline {
    pub root: Node,
    pub comments: Vec<String>,
}

impl Outline {
    pub fn of(text: &str) -> Option<Self> {
        let (mut outline, mut open) = (Self::default(), Vec::new());
        for event in Parser::new_from_str(text) {
            let (event, span) = event.ok()?;
            let Some(span) = span.byte_range() else { continue };
            let done = match event {
                Event::Scalar { value, .. } => {
                    Node { span, scalar: Some(value.into()), ..Node::default() }
                }
                Event::Alias { .. } => Node { span, ..Node::default() },
                Event::SequenceStart { style, .. } | Event::MappingStart { style, .. } => {
                    open.push(Node {
                        span,
                        is_flow: style == StructureStyle::Flow,
                        ..Node::default()
                    });
                    continue;
                }
                Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                    let mut node = open.pop()?;
                    node.span.end =
                        if node.is_flow { span.start + 1 } else { node.children.last()?.span.end };
                    node
                }
                Event::Comment { value, .. } => {
                    outline.comments.push(value.into());
                    continue;
                }
                _ => continue,
            };
            match open.last_mut() {
                Some(parent) => parent.children.push(done),
                None => outline.root = done,
            }
        }
        Some(outline)
    }
}

impl Node {
    pub fn at(&self, steps: &[Step]) -> Option<&Self> {
        steps.iter().try_fold(self, |node, step| match step {
            Step::Index(index) => node.children.get(*index),
            Step::Key(key) => node.field(key).map(|[_, value]| value),
        })
    }

    /// The key and its value.
    pub fn field(&self, key: &str) -> Option<&[Self; 2]> {
        self.children.as_chunks().0.iter().find(|[name, _]| name.scalar.as_deref() == Some(key))
    }
}
