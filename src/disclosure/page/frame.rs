//! The HTML around the content of every published page: the head, the style sheet and the language
//! links.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::wording::Wording;
use crate::model::direction_of;

pub const STYLE: &str = include_str!("disclosure.css");
/// A hexagon. It is inline, so that a page needs no other file.
const ICON: &str = "data:image/svg+xml,%3Csvg%20xmlns='http://www.w3.org/2000/svg'%20viewBox='0,0,36,36'%3E\
                    %3Cpath%20d='M18,1l15,8v18l-15,8l-15-8V9z'%20fill='%230b5d52'/%3E%3C/svg%3E";
/// The sample is not DTPR's work.
const SAMPLE_TYPE: &str = "demo";

/// What a site adds to a page. A page that stands alone has only the description.
#[derive(Default)]
pub struct Surroundings {
    /// What a search engine or a shared link shows under the title.
    pub(super) description: String,
    pub(super) has_icon: bool,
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
                @if !around.description.is_empty() { meta name="description" content=(around.description); }
                @if around.has_icon { link rel="icon" href=(ICON); }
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
    let names = html! {
        bdi { a href="https://dtpr.io" { "DTPR" } ", Helpful Places, " a href="https://creativecommons.org/licenses/by/4.0/" { "CC BY 4.0" } }
    };
    html! { p.credit { (words.followed_by("credit", names)) } }
}
