//! Changes a file's text to hold another document, and leaves every other byte as it was.
//!
//! It walks the old document, the new one and the file's outline together, and collects a splice for
//! each difference. The comments of what is removed move to the top of the file. Any step may give up
//! by returning `None`, and the caller reads the result back, so odd layouts need no code here.
//!
//! The crates that edit YAML in place (yamlpatch, yaml-edit) each bring a parser of their own, which
//! could read a file differently from the one that publishes it.

use std::ops::Range;

use serde_json::{Value, json};

use super::align::{self, Change, Member, Pairing};
use crate::formats::outline::{Kind, Node, Outline, line_end, line_start};
use crate::formats::{Syntax, inline_yaml, parse, to_yaml};
use crate::util::deadline::is_late;

/// The most bytes of a file that is read or written.
pub const LARGEST_FILE: usize = 4 << 20;

pub fn in_place(
    text: &str,
    syntax: Syntax,
    old: &Value,
    new: &Value,
    pairing: Pairing,
) -> Option<String> {
    let outline = Outline::of(text)?;
    let comments = &outline.comments[..];
    let mut editor =
        Editor { text, syntax, pairing, comments, splices: Vec::new(), room: LARGEST_FILE };
    editor.change(None, &outline.root, old, new)?;
    editor.finish()
}

/// Each on a line of its own.
pub fn comments_of(text: &str) -> String {
    let comments = Outline::of(text).unwrap_or_default().comments;
    comments.into_iter().filter_map(|span| text.get(span)).flat_map(|it| [it, "\n"]).collect()
}

struct Editor<'a> {
    text: &'a str,
    syntax: Syntax,
    pairing: Pairing,
    comments: &'a [Range<usize>],
    /// New text in place of some bytes.
    splices: Vec<(Range<usize>, String)>,
    /// How many more bytes may be added.
    room: usize,
}

/// An entry of a map or a list, as the file has it.
struct Written<'a> {
    key: Option<&'a Node>,
    value: &'a Node,
}

impl<'a> Editor<'a> {
    fn finish(mut self) -> Option<String> {
        // The sort is stable, so of two insertions at one place the inner one stays first.
        self.splices.sort_by_key(|(bytes, _)| (bytes.start, bytes.end));
        let line_break = if self.text.contains("\r\n") { "\r\n" } else { "\n" };
        let (mut orphans, mut edited, mut done) = (String::new(), String::new(), 0);
        for (bytes, new) in &self.splices {
            edited.extend([self.text.get(done..bytes.start)?, &new.replace('\n', line_break)]);
            done = bytes.end;
            let first = self.comments.partition_point(|comment| comment.start < bytes.start);
            for comment in self.comments[first..].iter().take_while(|it| it.start < bytes.end) {
                orphans.extend([self.text.get(comment.clone())?, line_break]);
            }
        }
        Some(orphans + &edited + self.text.get(done..)?)
    }

    /// Puts `indent` after each line break of `new`. The original's indentation can be any length,
    /// so the size is checked first.
    fn splice(&mut self, bytes: Range<usize>, new: &str, indent: &str) -> Option<()> {
        self.room = self.room.checked_sub(new.len() + new.matches('\n').count() * indent.len())?;
        let mut indented = String::new();
        for (number, line) in new.split_inclusive('\n').enumerate() {
            indented.extend([if number == 0 || line == "\n" { "" } else { indent }, line]);
        }
        self.splices.push((bytes, indented));
        (!is_late()).then_some(())
    }

    /// `key` is given where the node is a value in a block map.
    fn change(&mut self, key: Option<&Node>, node: &Node, old: &Value, new: &Value) -> Option<()> {
        let (written, changes): (Vec<_>, _) = match (node.kind, old, new) {
            _ if old == new => return Some(()),
            (Kind::List, Value::Array(old), Value::Array(new)) => (
                node.items().iter().map(|value| Written { key: None, value }).collect(),
                align::lists(old, new, self.pairing),
            ),
            (Kind::Map, Value::Object(old), Value::Object(new)) => {
                let keys: Vec<_> = node.fields().iter().map(|[key, _]| key.text.as_str()).collect();
                let fields = node.fields().iter();
                (
                    fields.map(|[key, value]| Written { key: Some(key), value }).collect(),
                    align::maps(&keys, old, new, self.pairing),
                )
            }
            _ => return self.replace(key, node, new),
        };
        if !changes.iter().any(|it| matches!(it, Change::Kept { .. })) {
            return self.replace(key, node, new);
        }
        for change in &changes {
            if let Change::Kept { at, old, new } = change {
                let Written { key, value } = *written.get(*at)?;
                if let Some((key, name)) = key.zip(new.key).filter(|(key, name)| key.text != *name)
                {
                    self.replace_scalar(key, name)?;
                }
                self.change(key.filter(|_| !node.is_flow), value, old, new.value)?;
            }
        }
        if node.is_flow {
            self.add_and_remove_in_flow(&written, &changes)
        } else {
            self.add_and_remove_in_block(&written, &changes)
        }
    }

    fn replace(&mut self, key: Option<&Node>, node: &Node, new: &Value) -> Option<()> {
        match (key, node.kind, new) {
            (_, Kind::Plain | Kind::Quoted, Value::String(new)) => self.replace_scalar(node, new),
            (Some(key), _, _) => self.replace_in_block(key, node, new),
            (None, _, _) if self.syntax == Syntax::Json => {
                let line = self.text.get(line_start(self.text, node.span.start)..)?;
                let indent = &line[..line.len() - line.trim_start().len()];
                self.splice(node.span.clone(), &format!("{new:#}"), indent)
            }
            (None, _, _) => self.splice(node.span.start..self.end_of(node)?, &inline_yaml(new), ""),
        }
    }

    /// In the quotes that the old one had, if the new one needs no escapes.
    fn replace_scalar(&mut self, node: &Node, new: &str) -> Option<()> {
        let bytes = node.span.start..self.end_of(node)?;
        let is_simple = new.chars().all(|c| c.is_alphanumeric() || " _-@.".contains(c));
        let written = match self.text.get(bytes.clone())?.chars().next()? {
            quote @ ('"' | '\'') if is_simple => format!("{quote}{new}{quote}"),
            _ if is_simple && parse(new, Syntax::Yaml).is_ok_and(|read| read == new) => new.into(),
            _ => inline_yaml(&new.into()),
        };
        self.splice(bytes, &written, "")
    }

    /// Replaces the value of a block map's key, and keeps a comment on the key's line. The new value is
    /// a first part that goes on that line, such as `|` or `5` or nothing, and the lines below it.
    fn replace_in_block(&mut self, key: &Node, node: &Node, new: &Value) -> Option<()> {
        let rendered = match new.as_str().filter(|_| node.kind == Kind::BlockText) {
            Some(text) => block_text(text),
            None => to_yaml(&json!({"k": new})).strip_prefix("k:").map(String::from),
        };
        let rendered = rendered.unwrap_or_else(|| format!(" {}\n", inline_yaml(new)));
        let (first_part, below) = rendered.split_at(rendered.find('\n')?);

        let start = key.after_colon(self.text)?;
        let key_line_end = line_end(self.text, start);
        let end = if node.kind == Kind::Omitted { start } else { self.end_of(node)?.max(start) };
        let next_comment = self.comments.get(self.comments.partition_point(|it| it.start < start));
        let comment_start = next_comment.map_or(usize::MAX, |it| it.start).min(key_line_end);
        let old_first_part = self.text.get(start..comment_start)?.trim_end();
        self.splice(start..start + old_first_part.len(), first_part, "")?;
        let indent = self.spaces_up_to(key.span.start)?;
        let old_below = key_line_end..line_end(self.text, end);
        self.splice(old_below, below.strip_suffix('\n')?, &indent)
    }

    /// New entries get lines of their own if the first entry has one.
    fn add_and_remove_in_flow(
        &mut self,
        written: &[Written<'_>],
        changes: &[Change<'_>],
    ) -> Option<()> {
        let start_of =
            |at: usize| written.get(at).map(|entry| entry.key.unwrap_or(entry.value).span.start);
        let indent = self.indent_before(start_of(0)?);
        let (has_own_lines, indent) = (indent.is_some(), indent.unwrap_or(""));
        let separator = if has_own_lines { ",\n" } else { ", " };
        let last_kept = changes.iter().rposition(|change| matches!(change, Change::Kept { .. }))?;
        let (mut end_of_kept, mut waiting) = (None, String::new());
        for (number, change) in changes.iter().enumerate() {
            match *change {
                Change::Kept { at, .. } => {
                    if !waiting.is_empty() {
                        // The last line break is followed by the kept entry, and needs its indent too.
                        let start = start_of(at)?;
                        self.splice(start..start, &std::mem::take(&mut waiting), indent)?;
                        self.splice(start..start, indent, "")?;
                    }
                    end_of_kept = Some(self.end_of(written[at].value)?);
                }
                // An entry goes with the comma after it, or at the end with the comma before it.
                Change::Removed { at } if number < last_kept => {
                    self.splice(start_of(at)?..start_of(at + 1)?, "", "")?;
                }
                Change::Removed { at } => {
                    let [before, own] = [at - 1, at].map(|at| self.end_of(written.get(at)?.value));
                    self.splice(before?..own?, "", "")?;
                }
                Change::Added(entry) => {
                    let entry = self.flow_entry(entry, has_own_lines);
                    match end_of_kept {
                        Some(end) => {
                            self.splice(end..end, &format!("{separator}{entry}"), indent)?;
                        }
                        None => waiting.extend([&entry, separator]),
                    }
                }
            }
        }
        Some(())
    }

    fn flow_entry(&self, Member { key, value }: Member<'_>, has_own_lines: bool) -> String {
        let is_bare = |key: &str| {
            self.syntax == Syntax::Yaml && key.chars().all(|c| c.is_ascii_lowercase() || c == '_')
        };
        let key = match key {
            Some(key) if is_bare(key) => format!("{key}: "),
            Some(key) => format!("{}: ", inline_yaml(&key.into())),
            None => String::new(),
        };
        if has_own_lines { format!("{key}{value:#}") } else { key + &inline_yaml(value) }
    }

    /// Whole lines are added and removed.
    fn add_and_remove_in_block(
        &mut self,
        written: &[Written<'_>],
        changes: &[Change<'_>],
    ) -> Option<()> {
        if changes.iter().all(|it| matches!(it, Change::Kept { .. })) {
            return Some(());
        }
        let indent = self.spaces_up_to(self.start_in_block(written.first()?)?)?;
        let mut previous: Option<&Written<'_>> = None;
        for change in changes {
            match *change {
                Change::Kept { at, .. } => previous = written.get(at),
                Change::Removed { at } => {
                    let entry = written.get(at)?;
                    let lines = self.first_line_of(entry)?..self.after_last_line_of(entry)?;
                    self.splice(lines, "", "")?;
                    previous = Some(entry);
                }
                Change::Added(Member { key, value }) => {
                    let lines =
                        to_yaml(&key.map_or_else(|| json!([value]), |key| json!({key: value})));
                    let at = match previous {
                        Some(entry) => self.after_last_line_of(entry)?,
                        None => self.first_line_of(written.first()?)?,
                    };
                    let lacks_break = at > 0 && !self.text[..at].ends_with(['\r', '\n']);
                    let lead = if lacks_break { "\n" } else { &indent };
                    let lines = if lacks_break { lines.trim_end_matches('\n') } else { &lines };
                    self.splice(at..at, &format!("{lead}{lines}"), &indent)?;
                }
            }
        }
        Some(())
    }

    /// The position of its key or its dash.
    fn start_in_block(&self, entry: &Written<'_>) -> Option<usize> {
        match entry.key {
            Some(key) => Some(key.span.start),
            None => self.text.get(..entry.value.span.start)?.rfind('-'),
        }
    }

    /// The start of an entry's first line, or of the comments just above it, which are about it.
    fn first_line_of(&self, entry: &Written<'_>) -> Option<usize> {
        let start = self.start_in_block(entry)?;
        let mut first = start - self.indent_before(start)?.len();
        for comment in
            self.comments[..self.comments.partition_point(|it| it.start < start)].iter().rev()
        {
            let is_just_above = matches!(self.text.get(comment.end..first), Some("\n" | "\r\n"));
            match self.indent_before(comment.start).filter(|_| is_just_above) {
                Some(indent) => first = comment.start - indent.len(),
                None => break,
            }
        }
        Some(first)
    }

    fn after_last_line_of(&self, entry: &Written<'_>) -> Option<usize> {
        let end = match entry.key.filter(|_| entry.value.kind == Kind::Omitted) {
            Some(key) => key.span.end,
            None => self.end_of(entry.value)?,
        };
        let end = line_end(self.text, end);
        let rest = &self.text[end..];
        let line_break = ["\r\n", "\n", "\r"].into_iter().find(|ending| rest.starts_with(*ending));
        Some(end + line_break.map_or(0, str::len))
    }

    /// The span of a text below `|` runs on over the line breaks after it.
    fn end_of(&self, node: &Node) -> Option<usize> {
        Some(self.text.get(..node.span.end)?.trim_end_matches([' ', '\t', '\r', '\n']).len())
    }

    /// The white space before a position, if nothing else is before it on its line.
    fn indent_before(&self, at: usize) -> Option<&'a str> {
        let before = self.text.get(..at)?;
        let content = before.trim_end_matches([' ', '\t']);
        (content.is_empty() || content.ends_with(['\r', '\n'])).then(|| &before[content.len()..])
    }

    fn spaces_up_to(&self, at: usize) -> Option<String> {
        Some(" ".repeat(self.text.get(line_start(self.text, at)..at)?.chars().count()))
    }
}

/// A text as the lines below a `|`, if it can be written so.
fn block_text(text: &str) -> Option<String> {
    let (header, body) = text.strip_suffix('\n').map_or(("|-", text), |body| ("|", body));
    let lines =
        body.split('\n').map(|it| if it.is_empty() { "\n".into() } else { format!("  {it}\n") });
    let rendered = format!(" {header}\n{}", lines.collect::<String>());
    let read = parse(&format!("k:{rendered}"), Syntax::Yaml).ok()?;
    (read["k"] == text).then_some(rendered)
}
