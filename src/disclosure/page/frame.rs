//! The HTML around the content of every published page: the head, the style sheet and the language
//! links.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::wording::Wording;
use crate::model::direction_of;

pub const STYLE: &str = include_str!("disclosure.css");
/// The sample is not DTPR's work.
const SAMPLE_TYPE: &str = "demo";

/// What a site adds to a page. A page that stands alone has none of it.
#[derive(Default)]
pub struct Surroundings {
    pub(super) head: Markup,
    pub(super) links: Markup,
    pub(super) style: &'static str,
    /// The register's own contact, for a disclosure that names none.
    pub(super) contact: Option<Markup>,
    pub(super) history: Markup,
}

pub(super) fn document(
    words: &Wording<'_>,
    title: &str,
    around: &Surroundings,
    body: Markup,
) -> String {
    let page = html! {
        (DOCTYPE)
        html lang=(words.locale) dir=(direction_of(words.locale)) {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (title) }
                (around.head)
                style { (PreEscaped(STYLE)) (PreEscaped(around.style)) }
            }
            body { (around.links) (body) }
        }
    };
    page.into_string()
}

pub(in crate::disclosure) fn owes_credit(datachain_type: &str) -> bool {
    datachain_type != SAMPLE_TYPE
}

pub(super) fn credit(words: &Wording<'_>) -> Markup {
    html! {
        p.credit {
            (words.label("credit")) " "
            bdi { a href="https://dtpr.io" { "DTPR" } ", Helpful Places, " a href="https://creativecommons.org/licenses/by/4.0/" { "CC BY 4.0" } }
        }
    }
}
