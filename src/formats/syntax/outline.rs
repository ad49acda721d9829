//! Finds where each key, value and comment stands in a YAML text, and how it is written. JSON is
//! valid YAML, so it is read the same way.

use std::collections::HashSet;
use std::ops::Range;

use serde_saphyr::granit_parser::{Event, Options, Parser, ScalarStyle, StructureStyle};

use crate::formats::json_check::{Path, Step};

/// The parser of values has the same limit.
const MOST_NODES: usize = 250_000;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Kind {
    Map,
    List,
    /// A scalar without quotes.
    Plain,
    Quoted,
    /// A scalar on the lines below a `|` or a `>`.
    BlockText,
    /// Nothing is written, which means null.
    #[default]
    Omitted,
    Alias,
}

#[derive(Default)]
pub struct Node {
    pub kind: Kind,
    /// In bytes. A block collection ends where its last value does.
    pub span: Range<usize>,
    pub line: u64,
    /// Whether it is in brackets or braces.
    pub is_flow: bool,
    /// A list's items, or a map's keys and values in turn.
    pub children: Vec<Node>,
    /// What a scalar says.
    pub text: String,
    /// The number of its `&anchor`, or 0.
    pub anchor: usize,
    /// Whether it has a `!tag` that is not one of YAML's own.
    pub has_unknown_tag: bool,
}

#[derive(Default)]
pub struct Outline {
    /// The first document that is not empty.
    pub root: Node,
    /// Each from its `#` to the end of its line, in order.
    pub comments: Vec<Range<usize>>,
    /// The anchors that an alias refers to.
    pub used_anchors: HashSet<usize>,
}

impl Outline {
    pub fn of(text: &str) -> Option<Self> {
        let mut options = Options::default();
        options.max_buffered_comment_events = usize::MAX;
        let (mut outline, mut open, mut count) = (Self::default(), Vec::new(), 0);
        for event in Parser::new_from_str_with_options(text, options) {
            let (event, place) = event.ok().filter(|_| count < MOST_NODES)?;
            let Some(span) = place.byte_range() else { continue };
            let node = Node { span, line: place.start.line() as u64, ..Node::default() };
            let done = match event {
                Event::Scalar { value, style, anchor_id, tag, .. } => Node {
                    kind: kind_of_scalar(&style),
                    text: value.into(),
                    anchor: anchor_id,
                    has_unknown_tag: tag.is_some_and(|it| !it.to_string().contains("yaml.org")),
                    ..node
                },
                Event::Alias { anchor_id, .. } => {
                    outline.used_anchors.insert(anchor_id);
                    Node { kind: Kind::Alias, ..node }
                }
                Event::SequenceStart { style, .. } => {
                    let is_flow = style == StructureStyle::Flow;
                    open.push(Node { kind: Kind::List, is_flow, ..node });
                    continue;
                }
                Event::MappingStart { style, .. } => {
                    let is_flow = style == StructureStyle::Flow;
                    open.push(Node { kind: Kind::Map, is_flow, ..node });
                    continue;
                }
                Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                    let mut collection = open.pop()?;
                    collection.span.end = if collection.is_flow {
                        node.span.start + 1
                    } else {
                        collection.children.last()?.span.end
                    };
                    collection
                }
                Event::Comment { .. } => {
                    outline.comments.push(node.span);
                    continue;
                }
                _ => continue,
            };
            count += 1;
            match open.last_mut() {
                Some(parent) => parent.children.push(done),
                None if outline.root.kind == Kind::Omitted => outline.root = done,
                None => {}
            }
        }
        outline.comments.sort_by_key(|comment| comment.start);
        Some(outline)
    }

    /// The line of the field, or of the nearest part above it that exists.
    pub fn line_of(&self, path: &Path) -> Option<u64> {
        let (mut node, mut line) = (&self.root, None);
        for step in &path.0 {
            let child = match step {
                Step::Key(name) => {
                    let field = node.fields().iter().find(|[key, _]| key.text == *name);
                    field.map(|[key, value]| (key.line, value))
                }
                Step::Index(at) => node.items().get(*at).map(|item| (item.line, item)),
            };
            let Some((its_line, child)) = child else { break };
            (node, line) = (child, Some(its_line));
        }
        line
    }
}

fn kind_of_scalar(style: &ScalarStyle) -> Kind {
    match style {
        ScalarStyle::Plain { implicit: true, .. } => Kind::Omitted,
        ScalarStyle::Plain { .. } => Kind::Plain,
        ScalarStyle::Literal { .. } | ScalarStyle::Folded { .. } => Kind::BlockText,
        _ => Kind::Quoted,
    }
}

impl Node {
    /// Each key of a map, with its value.
    pub fn fields(&self) -> &[[Self; 2]] {
        if self.kind == Kind::Map { self.children.as_chunks().0 } else { &[] }
    }

    pub fn items(&self) -> &[Self] {
        if self.kind == Kind::List { &self.children } else { &[] }
    }

    /// Of a key: the position after its colon. In braces, a key may have none.
    pub fn after_colon(&self, text: &str) -> Option<usize> {
        let rest = text.get(self.span.end..)?.trim_start().strip_prefix(':')?;
        Some(text.len() - rest.len())
    }
}

/// The start of the line that a position is on.
pub fn line_start(text: &str, at: usize) -> usize {
    text.get(..at).and_then(|before| before.rfind(['\r', '\n'])).map_or(0, |end| end + 1)
}

/// The end of the line that a position is on, before its line break.
pub fn line_end(text: &str, at: usize) -> usize {
    text.get(at..).and_then(|after| after.find(['\r', '\n'])).map_or(text.len(), |more| at + more)
}
