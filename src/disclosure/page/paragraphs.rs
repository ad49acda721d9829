//! Turns an author's lines into paragraphs and lists. An empty line ends a paragraph, and a line that
//! begins with `- `, `* ` or `• ` is an item of a list. Every other line break stays one.

use maud::{Markup, html};
use unicode_segmentation::UnicodeSegmentation;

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

/// A text's opening, and the rest. The opening is as many whole paragraphs, or else sentences, as fill about
/// a third of a phone's screen. It is empty if even the first sentence is longer.
pub fn split_opening(text: &str) -> [&str; 2] {
    const LONGEST: usize = 360;
    const MOST_LINES: usize = 6;
    let by_length = text.char_indices().nth(LONGEST).map(|(at, _)| at);
    let by_lines = text.match_indices('\n').nth(MOST_LINES).map(|(at, _)| at);
    let Some(limit) = by_length.into_iter().chain(by_lines).min() else { return [text, ""] };
    let first_line =
        text[..text.ceil_char_boundary(limit + 100)].lines().next().unwrap_or_default();
    let is_outside_link = |at: &usize| text[..*at].rfind('[') <= text[..*at].rfind(']');
    // "St. John's" and "e.g. Parks" end no sentence.
    let follows_word = |at: &usize| {
        let last = text[..*at].trim_end().rsplit(' ').next().unwrap_or_default();
        last.len() > 5 && last.matches('.').count() <= 1
    };
    let sentences =
        first_line.split_sentence_bound_indices().map(|(at, sentence)| at + sentence.len());
    let sentence =
        || sentences.filter(|at| *at <= limit).filter(is_outside_link).filter(follows_word).last();
    let end = text[..limit].rfind("\n\n").or_else(sentence).unwrap_or(0);
    [text[..end].trim_end(), text[end..].trim_start()]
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
    fn a_long_text_is_split_after_a_sentence_and_loses_nothing() {
        let long = "and so on ".repeat(40) + "to the end.";
        for (opening, rest) in [
            ("Short. And whole.", ""),
            ("It counts. It stands in St. John's Street.", &*format!("It goes on {long}")),
            ("", &*format!("Near St. John's, e.g. Parks, [see. Here](https://a.example) {long}")),
        ] {
            assert_eq!(super::split_opening(format!("{opening} {rest}").trim()), [opening, rest]);
        }
    }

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
