//! Turns an author's lines into paragraphs and lists. An empty line ends a paragraph, and a line that
//! begins with `- `, `* ` or `• ` is an item of a list. Every other line break stays one.

use maud::{Markup, html};

use super::links::with_links;

fn item(line: &str) -> Option<&str> {
    line.trim_start().strip_prefix(['-', '*', '•'])?.strip_prefix(' ')
}

pub fn paragraphs(text: &str) -> Markup {
    let lines: Vec<_> = text.lines().collect();
    let is_indented = |line: &str| line.starts_with([' ', '\t']);
    // An indented line goes on with the item above it.
    let goes_on = |_: &&str, next: &&str| item(next).is_none() && is_indented(next);
    let broken = |lines: &[&str]| {
        html! {
            @for (at, line) in lines.iter().enumerate() {
                @if at > 0 { br; }
                (with_links(item(line).unwrap_or(line).trim()))
            }
        }
    };
    html! {
        @for block in lines.split(|line| line.trim().is_empty()) {
            @let parts: Vec<_> = block.chunk_by(goes_on).collect();
            @for run in parts.chunk_by(|a, b| item(a[0]).is_some() == item(b[0]).is_some()) {
                @if item(run[0][0]).is_some() {
                    ul { @for lines in run { li { (broken(lines)) } } }
                } @else {
                    p { (broken(&run.concat())) }
                }
            }
        }
    }
}

/// The text, or as many whole words as fit in `longest` characters and then an ellipsis.
pub fn shortened(text: &str, longest: usize) -> String {
    match text.char_indices().nth(longest).map(|(end, _)| &text[..end]) {
        Some(start) => {
            format!("{}…", start.rsplit_once(' ').map_or(start, |(whole_words, _)| whole_words))
        }
        None => text.into(),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn lists_and_paragraphs_are_kept() {
        assert_eq!(
            super::paragraphs(
                "It records:\r\n- the time\n  and <day>\n- the way\n\n\n1. One\n-5 °C"
            )
            .0,
            "<p>It records:</p><ul><li>the time<br>and &lt;day&gt;</li><li>the way</li></ul><p>1. One<br>-5 °C</p>"
        );
    }
}
