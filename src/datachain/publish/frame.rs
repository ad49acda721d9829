//! What every published page has around its content.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::wording::Wording;
use crate::model::direction_of;

pub const STYLE: &str = include_str!("disclosure.css");
/// The sample is not DTPR's work.
const SAMPLE_TYPE: &str = "demo";

/// A page's ways to the rest of its site. A page that stands alone has none.
#[derive(Default)]
pub struct Navigation {
    pub(super) head: Markup,
    pub(super) links: Markup,
}

pub(super) fn document(
    words: &Wording<'_>,
    title: &str,
    navigation: &Navigation,
    body: Markup,
) -> String {
    let page = html! {
        (DOCTYPE)
        html lang=(words.locale) dir=(direction_of(words.locale)) {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) }
                (navigation.head)
                style { (PreEscaped(STYLE)) }
            }
            body { (navigation.links) (body) }
        }
    };
    page.into_string()
}

pub(super) fn owes_credit(datachain_type: &str) -> bool {
    datachain_type != SAMPLE_TYPE
}

pub(super) fn credit(words: &Wording<'_>) -> Markup {
    html! {
        p.credit {
            (words.label(words.labels.credit)) " "
            bdi { a href="https://dtpr.io" { "DTPR" } ", Helpful Places, " a href="https://creativecommons.org/licenses/by/4.0/" { "CC BY 4.0" } }
        }
    }
}
