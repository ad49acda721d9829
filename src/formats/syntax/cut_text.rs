//! Finds text that YAML reads as less than its author wrote, because it has no quotes.
//!
//! - In braces, a comma ends the text: `{value: Nothing is shared, except with the police}` has the
//!   value "Nothing is shared", and a second key. Nobody means that, so it is an error.
//! - ` #` begins a comment, as in `value: Camera #3`, and a first word such as `&co` or `!note` is
//!   not part of the text. Either may be meant, so these are only doubts.

use std::ops::Range;

use super::outline::{Kind, Node, Outline, line_end, line_start};
use super::yaml::inline_yaml;
use crate::formats::json_check::{Path, Step};
use crate::formats::problem::Problem;
use crate::model::excerpt;

const MOST_DOUBTS: usize = 100;
/// A longer line is not shown in full.
const LONGEST_SHOWN: usize = 1000;
/// The keys that hold people's sentences, and not ids or numbers.
const PROSE_KEYS: [&str; 12] = [
    "value",
    "title",
    "name",
    "description",
    "prompt",
    "notes",
    "citation",
    "target",
    "quote",
    "context",
    "rationale",
    "model",
];

/// A text that was probably cut short.
pub struct Doubt {
    pub path: Path,
    pub problem: Problem,
}

pub fn find(text: &str) -> Result<Vec<Doubt>, Problem> {
    let may_be_cut = text.contains(['{', '[', '#', '&', '!']);
    let Some(outline) = may_be_cut.then(|| Outline::of(text)).flatten() else {
        return Ok(Vec::new());
    };
    let mut search = Search { text, outline: &outline, path: Path::default(), doubts: Vec::new() };
    search.visit(&outline.root)?;
    Ok(search.doubts)
}

struct Search<'a> {
    text: &'a str,
    outline: &'a Outline,
    path: Path,
    doubts: Vec<Doubt>,
}

impl Search<'_> {
    fn visit(&mut self, node: &Node) -> Result<(), Problem> {
        if let Some(problem) = self.cut_at_comma(node) {
            return Err(problem);
        }
        for (index, item) in node.items().iter().enumerate() {
            self.path.0.push(Step::Index(index));
            self.visit(item)?;
            self.path.0.pop();
        }
        for [key, value] in node.fields() {
            self.path.0.push(Step::shortened(&key.text));
            if self.doubts.len() < MOST_DOUBTS
                && let Some(problem) = self.doubt(key, value, node.is_flow)
            {
                self.doubts.push(Doubt { path: self.path.clone(), problem });
            }
            self.visit(value)?;
            self.path.0.pop();
        }
        Ok(())
    }

    fn cut_at_comma(&self, map: &Node) -> Option<Problem> {
        let fields = Some(map.fields()).filter(|_| map.is_flow)?;
        let is_translation = fields.iter().any(|[key, _]| key.text == "locale");
        fields.iter().enumerate().find_map(|(at, [key, value])| {
            if value.kind != Kind::Plain {
                return None;
            }
            let is_text = is_translation && key.text == "value";
            let rest = fields[at + 1..].iter().take_while(|it| self.is_rest_of_text(it, is_text));
            let end = match rest.last() {
                Some([key, value]) if value.kind == Kind::Omitted => {
                    key.after_colon(self.text).unwrap_or(key.span.end)
                }
                Some([_, value]) => value.span.end,
                None if is_text => self.after_needless_comma(value.span.end)?,
                None => return None,
            };
            let whole = value.span.start..self.after_needless_comma(end).unwrap_or(end);
            let message = format!(
                "In braces a comma ends the text, so this one would be only \"{}\".",
                excerpt(&value.text)
            );
            Some(Problem::new(message, self.with_quotes(whole)).on_line(value.line))
        })
    }

    /// Whether what YAML took for a field is more of the text before it. A translation has only
    /// `locale` and `value`, so there anything else is, except for a flag.
    fn is_rest_of_text(&self, [key, value]: &[Node; 2], follows_translation: bool) -> bool {
        let is_name = key.text.chars().all(|c| c.is_ascii_alphanumeric() || "_-$<".contains(c));
        let is_flag = matches!(value.text.as_str(), "true" | "false");
        key.after_colon(self.text).is_none()
            || (key.kind == Kind::Plain && !is_name)
            || (follows_translation && key.text != "locale" && !is_flag)
    }

    /// The position after the comma of `,}`, which YAML drops.
    fn after_needless_comma(&self, end: usize) -> Option<usize> {
        let rest = self.text.get(end..)?.trim_start_matches(' ').strip_prefix(',')?;
        rest.trim_start_matches(' ').starts_with('}').then_some(self.text.len() - rest.len())
    }

    fn doubt(&self, key: &Node, value: &Node, is_in_braces: bool) -> Option<Problem> {
        if !matches!(value.kind, Kind::Plain | Kind::Omitted) {
            return None;
        }
        let start = key.after_colon(self.text)?;
        let end = if value.kind == Kind::Omitted { start } else { value.span.end };
        let has_idle_anchor =
            value.anchor != 0 && !self.outline.used_anchors.contains(&value.anchor);
        let is_prose = PROSE_KEYS.contains(&key.text.as_str());
        // A text of several lines can lose its first one.
        let lost_start = self.end_of_false_comment(key, value, start).filter(|_| is_prose);
        let false_comment = self.end_of_false_comment(key, value, end);
        let (cause, end, otherwise) = if let Some(end) = false_comment.or(lost_start.map(|_| end)) {
            let otherwise = " If it is a comment, put two spaces before the `#` and one after it.";
            ("`#` begins a comment", end, otherwise)
        } else if is_prose && (has_idle_anchor || value.has_unknown_tag) {
            ("A first word that begins with `&` or `!` is not part of the text", end, "")
        } else {
            return None;
        };
        let read = if value.kind == Kind::Omitted { String::new() } else { excerpt(&value.text) };
        let written = self.text.get(start..end)?;
        let written = if is_in_braces { written.trim_end_matches([',', ' ']) } else { written };
        let whole = start + written.len() - written.trim_start().len()..start + written.len();
        let message = format!("{cause}, so this text is only \"{read}\".");
        Some(Problem::new(message, self.with_quotes(whole) + otherwise).on_line(key.line))
    }

    /// The end of the comment that follows a value, if it looks like more of the value. People write
    /// a comment with a space after its `#`, and after a sentence also with two spaces before it.
    fn end_of_false_comment(&self, key: &Node, value: &Node, end: usize) -> Option<usize> {
        let rest = self.text.get(end..)?;
        let comment = rest.trim_start().strip_prefix('#')?;
        let (gap, hash) =
            (&rest[..rest.len() - comment.len() - 1], self.text.len() - comment.len() - 1);
        let touches_word = comment.starts_with(|c: char| !c.is_whitespace());
        let is_prose = PROSE_KEYS.contains(&key.text.as_str());
        let column = |at: usize| at - line_start(self.text, at);
        let is_false = if gap.contains(['\r', '\n']) {
            // A line of a long text can begin with `#`. It is then indented more than its key.
            is_prose
                && gap.matches('\n').count() <= 1
                && column(hash) > column(key.span.start)
                && touches_word
        } else if is_prose {
            touches_word || (gap.len() == 1 && value.kind == Kind::Plain)
        } else {
            // Such as `color: #1A7F64`.
            touches_word && (value.kind == Kind::Omitted || value.text.contains(' '))
        };
        is_false.then(|| line_end(self.text, hash))
    }

    /// The advice to write the line with quotes around these bytes.
    fn with_quotes(&self, whole: Range<usize>) -> String {
        let line = line_start(self.text, whole.start)..line_end(self.text, whole.end);
        let parts = [line.start..whole.start, whole.clone(), whole.end..line.end];
        match parts.map(|part| self.text.get(part)) {
            [Some(before), Some(whole), Some(after)] if line.len() <= LONGEST_SHOWN => {
                let lines: Vec<_> = whole.lines().map(str::trim).collect();
                let quoted = inline_yaml(&lines.join(" ").into());
                format!("Put it in quotes: `{}{quoted}{}`.", before.trim_start(), after.trim_end())
            }
            _ => "Put double quotes around the whole text.".into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hint(yaml: &str) -> Option<(bool, String)> {
        let (is_error, problem) = match find(yaml) {
            Ok(doubts) => (false, doubts.into_iter().next()?.problem),
            Err(problem) => (true, problem),
        };
        Some((is_error, problem.fix_hint.split('`').nth(1).unwrap().into()))
    }

    #[test]
    fn the_line_is_shown_with_the_quotes_that_it_needs() {
        for (yaml, is_error, mended) in [
            ("- {locale: en, value: A, b, c}", true, r#"- {locale: en, value: "A, b, c"}"#),
            ("{value: 1,000 lamps, locale: en}", true, r#"{value: "1,000 lamps", locale: en}"#),
            ("{locale: en, value: A, note: b}", true, r#"{locale: en, value: "A, note: b"}"#),
            ("{locale: en, value: Dear all,}", true, r#"{locale: en, value: "Dear all,"}"#),
            ("{title: A, \"b\", url: c}", true, r#"{title: "A, \"b\"", url: c}"#),
            ("value: Camera #3, north", false, r#"value: "Camera #3, north""#),
            ("value: Press the # key", false, r#"value: "Press the # key""#),
            ("value: Camera\n  #3\nb: c", false, r#"value: "Camera #3""#),
            ("value: #3 is\n  a camera", false, r##"value: "#3 is a camera""##),
            ("color: #1A7F64\nid: a", false, r##"color: "#1A7F64""##),
            ("value: &co runs it", false, r#"value: "&co runs it""#),
            ("value: !Note this", false, r#"value: "!Note this""#),
        ] {
            assert_eq!(hint(yaml), Some((is_error, mended.into())), "{yaml}");
        }
    }

    #[test]
    fn ordinary_yaml_gets_no_remark() {
        for yaml in [
            "{locale: en, value: \"A, b\"}",
            "{\n  locale: en,\n  value: A,\n}",
            "{id: a, value: [b, c]}",
            "value: Camera  # Checked by the clerk.",
            "element_id: camera # Checked.\n#priority: 1",
            "elements: #list\n  - a",
            "value: &name Parks\nother: *name",
            "value: !!str 5",
            "target: https://example.org/#part",
        ] {
            assert_eq!(hint(yaml), None, "{yaml}");
        }
    }
}
