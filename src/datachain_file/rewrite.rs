//! Makes edits in the text itself, so that every other byte stays.

use std::ops::Range;

use serde_json::{Value, json};

use super::outline::{Node, Outline};
use crate::datachain::Edit;
use crate::deadline::is_late;
use crate::json_check::Step;
use crate::release::{Syntax, parse};

/// New text in place of some bytes.
type Splice = (Range<usize>, String);

/// The result is read back. Where an edit cannot be made in place, as inside a YAML alias, the
/// draft is written out afresh, under all of the file's comments.
pub(super) fn rewrite(
    text: &str,
    syntax: Syntax,
    edits: &[Edit],
    result: &Value,
) -> anyhow::Result<String> {
    let outline = Outline::of(text).unwrap_or_default();
    let edited = Editor { text, syntax, root: &outline.root }.apply(edits);
    if let Some(edited) = edited.filter(|it| parse(it, syntax).is_ok_and(|read| read == *result)) {
        return Ok(edited);
    }
    if syntax == Syntax::Json {
        return Ok(format!("{result:#}\n"));
    }
    let comments = outline.comments.iter().map(|comment| format!("#{comment}\n"));
    Ok(comments.chain([serde_saphyr::to_string(result)?]).collect())
}

struct Editor<'a> {
    text: &'a str,
    syntax: Syntax,
    root: &'a Node,
}

impl Editor<'_> {
    fn apply(&self, edits: &[Edit]) -> Option<String> {
        let mut splices = edits
            .iter()
            .map(|edit| self.splice(edit).filter(|_| !is_late()))
            .collect::<Option<Vec<_>>>()?;
        splices.sort_by_key(|(bytes, _)| bytes.start);
        let line_end = if self.text.contains("\r\n") { "\r\n" } else { "\n" };
        let (mut edited, mut done) = (String::new(), 0);
        for (bytes, new) in splices {
            edited.extend([self.text.get(done..bytes.start)?, &new.replace('\n', line_end)]);
            done = bytes.end;
        }
        Some(edited + self.text.get(done..)?)
    }

    fn splice(&self, edit: &Edit) -> Option<Splice> {
        match edit {
            Edit::Set(path, Value::String(new)) => self.replace_scalar(self.root.at(&path.0)?, new),
            Edit::Set(path, value) => {
                let node = self.root.at(&path.0).filter(|node| node.is_flow)?;
                let indent =
                    self.line_before(node.span.start).chars().take_while(|c| c.is_whitespace());
                Some((
                    node.span.clone(),
                    indented(&format!("{value:#}"), &indent.collect::<String>()),
                ))
            }
            Edit::RenameKey(path, new) => {
                let (Step::Key(old), steps) = path.0.split_last()? else { return None };
                self.replace_scalar(&self.root.at(steps)?.field(old)?[0], new)
            }
            Edit::Append(path, items) => {
                let (Step::Key(key), steps) = path.0.split_last()? else { return None };
                let parent = self.root.at(steps)?;
                match parent.field(key) {
                    Some([_, list]) => self.append_items(list, items),
                    None => self.append_field(parent, key, items),
                }
            }
        }
    }

    /// In the quotes that the old one had, if the new one needs no escapes.
    fn replace_scalar(&self, node: &Node, new: &str) -> Option<Splice> {
        let old = self.text.get(node.span.clone())?.trim_end();
        let is_simple = new.chars().all(|c| c.is_alphanumeric() || " _-@.".contains(c));
        let written = match old.chars().next()? {
            quote @ ('"' | '\'') if is_simple => format!("{quote}{new}{quote}"),
            _ if is_simple && parse(new, Syntax::Yaml).is_ok_and(|read| read == new) => new.into(),
            _ => json!(new).to_string(),
        };
        Some((node.span.start..node.span.start + old.len(), written))
    }

    fn append_items(&self, list: &Node, items: &[Value]) -> Option<Splice> {
        if list.is_flow {
            return Some(self.append_in_flow(list, items.iter().map(|item| (String::new(), item))));
        }
        let dash = self.text[..list.children.first()?.span.start].rfind('-')?;
        self.append_in_block(list, dash, &json!(items))
    }

    fn append_field(&self, map: &Node, key: &str, items: &[Value]) -> Option<Splice> {
        if map.is_flow {
            let key = if self.syntax == Syntax::Json {
                format!("\"{key}\": ")
            } else {
                format!("{key}: ")
            };
            return Some(self.append_in_flow(map, [(key, &json!(items))].into_iter()));
        }
        self.append_in_block(map, map.children.first()?.span.start, &json!({key: items}))
    }

    /// Each addition is a lead-in and a value. They get their own lines if the first child has one.
    fn append_in_flow<'v>(
        &self,
        parent: &Node,
        added: impl Iterator<Item = (String, &'v Value)>,
    ) -> Splice {
        let first = parent.children.first().map(|child| self.line_before(child.span.start));
        let indent = first.filter(|before| before.trim().is_empty());
        let written: Vec<_> = added
            .map(|(lead, value)| match indent {
                Some(indent) => indented(&format!("\n{lead}{value:#}"), indent),
                None => format!(" {lead}{value}"),
            })
            .collect();
        match parent.children.last() {
            Some(last) => (last.span.end..last.span.end, format!(",{}", written.join(","))),
            None => (
                parent.span.start + 1..parent.span.start + 1,
                written.join(",").trim_start().into(),
            ),
        }
    }

    /// On new lines after the parent's last, in the column of `aligned_with`.
    fn append_in_block(&self, parent: &Node, aligned_with: usize, added: &Value) -> Option<Splice> {
        let indent = " ".repeat(self.line_before(aligned_with).chars().count());
        let lines =
            indented(&format!("\n{}", serde_saphyr::to_string(added).ok()?.trim_end()), &indent);
        // A block scalar's span runs on over the line breaks after it.
        let end = self.text.get(..parent.span.end)?.trim_end().len();
        let end = self.text[end..].find(['\r', '\n']).map_or(self.text.len(), |more| end + more);
        Some((end..end, lines))
    }

    fn line_before(&self, at: usize) -> &str {
        self.text.get(..at).and_then(|before| before.rsplit('\n').next()).unwrap_or_default()
    }
}

fn indented(text: &str, indent: &str) -> String {
    text.replace('\n', &format!("\n{indent}"))
}
