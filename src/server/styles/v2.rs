//! The envelopes of the DTPR v2 read routes.

use schemars::JsonSchema;
use serde::Serialize;

use crate::catalog::{BundlePart, Page, PageMeta, Reader, SuggestionMeta, Suggestions};
use crate::model::direction_of;
use crate::paging::Cursors;
use crate::release::Diff;
use crate::server::reply::{Next, json, splice};

/// `"ok": true`, beside the fields of `T`.
#[derive(Serialize, JsonSchema)]
pub struct Success<T> {
    #[schemars(extend("const" = true))]
    ok: bool,
    #[serde(flatten)]
    rest: T,
}

pub fn success<T>(rest: T) -> Success<T> {
    Success { ok: true, rest }
}

#[derive(Serialize, JsonSchema)]
pub struct OfVersion<'a> {
    #[schemars(extend("const" = true))]
    ok: bool,
    /// The release's id, also when an alias was asked for.
    version: &'a str,
}

#[derive(Serialize, JsonSchema)]
pub struct ElementList<'a> {
    #[schemars(extend("const" = true))]
    ok: bool,
    version: &'a str,
    meta: ListMeta<'a>,
}

#[derive(Serialize, JsonSchema)]
struct ListMeta<'a> {
    /// All matches, on every page.
    total: u64,
    returned: usize,
    #[serde(flatten)]
    page: PageMeta<'a>,
}

#[derive(Serialize, JsonSchema)]
pub struct SuggestionList<'a> {
    #[schemars(extend("const" = true))]
    ok: bool,
    version: &'a str,
    meta: SuggestionMeta,
}

#[derive(Serialize, JsonSchema)]
pub struct ChosenLocale<'a> {
    /// The release's locale that serves the reader best.
    locale: &'a str,
    /// `ltr` or `rtl`.
    direction: &'static str,
    /// The locale that stands in where a text is not translated.
    fallback: &'a str,
}

pub fn locale(reader: &Reader<'_>, preferred: &[String]) -> Vec<u8> {
    let head = reader.head;
    let locale = head.locale(head.locale_for(preferred.iter().map(String::as_str)));
    json(&success(ChosenLocale {
        locale,
        direction: direction_of(locale),
        fallback: head.fallback_locale(),
    }))
}

pub fn of_version(reader: &Reader<'_>, key: &str, content: &[u8]) -> Vec<u8> {
    splice(&OfVersion { ok: true, version: reader.version() }, key, content)
}

pub fn manifest(reader: &Reader<'_>) -> Vec<u8> {
    splice(&success(()), "manifest", &json(&reader.head.manifest_json))
}

pub fn datachain_type(reader: &Reader<'_>) -> Vec<u8> {
    of_version(reader, "datachain_type", &json(&reader.head.datachain_type_json))
}

pub fn diff(diff: Diff) -> Vec<u8> {
    json(&success(diff))
}

pub fn bundle((part, elements): (BundlePart, Vec<u8>)) -> Vec<u8> {
    splice(&success(part), "elements", &elements)
}

pub fn list(version: &str, page: Page<Cursors>) -> (Vec<u8>, Option<Next>) {
    let next = page.links.next_cursor.clone().map(|cursor| ("cursor", cursor));
    let meta = ListMeta { total: page.total, returned: page.returned, page: page.meta() };
    (splice(&ElementList { ok: true, version, meta }, "elements", &page.elements), next)
}

pub fn suggestions(version: &str, Suggestions { elements, meta }: Suggestions) -> Vec<u8> {
    splice(&SuggestionList { ok: true, version, meta }, "elements", &elements)
}
