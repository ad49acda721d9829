//! The routes that turn a valid datachain into its page, its sign, or a ZIP of both.

use actix_web::http::header::HeaderValue;
use serde_json::{Value, json};

use super::posted::{Answer, document, example, on_release, plain_or_resolved};
use crate::catalog::{Reader, whole_page};
use crate::disclosure::file::package::{SOURCE_FOLDER, pack};
use crate::disclosure::{
    self, Disclosure, LinkedPages, SignAddress, SignOptions, SiteFile, distinct_languages,
    page_file, page_name, sign_file,
};
use crate::formats::decode;
use crate::model::{Code, Fault, Result};
use crate::paging::Params;
use crate::server::endpoint::{Endpoint, JSON};
use crate::server::extract::Body;
use crate::server::openapi::parameters::{sign_locales, text};
use crate::server::reply::{HTML, SVG};

const ZIP: HeaderValue = HeaderValue::from_static("application/zip");
const MOST_LANGUAGES: usize = 30;
const LARGEST_PACKAGE: usize = 16 << 20;

pub fn endpoints() -> Vec<Endpoint> {
    let mut url = text("url", "Where the QR code leads.");
    url["required"] = true.into();
    url["example"] = "https://example.org/door".into();
    let endpoints = [
        Endpoint::new("Render", "POST /api/v2/schemas/{version}/render", on_release(render))
            .summary("Render a valid datachain as a page")
            .details("The datachain may be plain or resolved. A page over 8 MiB is a 413.")
            .parameters([
                text("locale", "The page's language. The default is `en`."),
                text(
                    "languages",
                    "A comma list of languages whose pages it links to, as in a package.",
                ),
            ])
            .text("text/html"),
        Endpoint::new("Sign", "POST /api/v2/schemas/{version}/sign", on_release(sign))
            .summary("Draw a valid datachain's street sign")
            .parameters([url, sign_locales()])
            .text("image/svg+xml"),
        Endpoint::new("Package", "POST /api/v2/schemas/{version}/package", on_release(package))
            .summary("Get a ZIP of a valid datachain's pages, its sign and its file")
            .details("It has pages in up to 30 languages, and the body in the folder `source`.")
            .parameters([
                text("url", "Where the sign leads. Without it there is no sign."),
                text(
                    "locale",
                    "A comma list of the pages' languages, of which the first two go on the sign.",
                ),
            ])
            .reply(200, "application/zip", |_| json!({"type": "string", "format": "binary"})),
    ];
    let or_verdict = |endpoint: Endpoint| {
        endpoint
            .body(plain_or_resolved, example())
            .reply(200, JSON, |schemas| schemas.verdict(false))
    };
    endpoints.map(or_verdict).into()
}

fn render(reader: &Reader<'_>, params: &Params, body: &Body) -> Result<Answer> {
    if_valid(reader, document(body)?.0, |disclosure| {
        if params.get("languages").is_some() {
            let locale = distinct_languages(params.get("locale")).pop();
            let page = linked(disclosure, params, "languages")?.page(locale.as_deref());
            return Ok(file(HTML, whole_page(page)?));
        }
        let html = whole_page(disclosure::render(disclosure, params.get("locale")))?;
        Ok(file(HTML, (page_file(&page_name(&disclosure.datachain().id), None), html)))
    })
}

fn sign(reader: &Reader<'_>, params: &Params, body: &Body) -> Result<Answer> {
    let (document, _) = document(body)?;
    let address = SignAddress::parse(params.get("url").unwrap_or_default())?;
    let locales: Vec<_> = params.list("locale").map(String::from).collect();
    if_valid(reader, document, |disclosure| {
        let svg =
            disclosure::sign(disclosure, &address, &SignOptions { locales: &locales, logo: None });
        Ok(file(SVG, (sign_file(&page_name(&disclosure.datachain().id)), svg)))
    })
}

fn package(reader: &Reader<'_>, params: &Params, body: &Body) -> Result<Answer> {
    let (document, _) = document(body)?;
    let address = params.get("url").map(SignAddress::parse).transpose()?;
    let locales: Vec<_> = params.list("locale").map(String::from).collect();
    if_valid(reader, document, |disclosure| {
        let pages = linked(disclosure, params, "locale")?;
        let sign = address
            .map(|address| pages.sign(&address, &SignOptions { locales: &locales, logo: None }));
        zip_of(&pages, sign, params.get("url"), &body.bytes)
    })
}

/// An invalid disclosure gets its verdict instead.
fn if_valid(
    reader: &Reader<'_>,
    document: Value,
    make: impl FnOnce(&Disclosure<'_>) -> Result<Answer>,
) -> Result<Answer> {
    match reader.disclosure(document)? {
        Ok((disclosure, _)) => make(&disclosure),
        Err(verdict) => Ok(Answer::json(&verdict)),
    }
}

fn file(media_type: HeaderValue, (name, content): SiteFile) -> Answer {
    Answer { media_type, file_name: Some(name), content: content.into_bytes() }
}

/// In the languages of a parameter, or else in the disclosure's own.
fn linked<'a>(
    disclosure: &'a Disclosure<'a>,
    params: &Params,
    name: &'static str,
) -> Result<LinkedPages<'a>> {
    let asked = distinct_languages(params.list(name));
    let locales = if asked.is_empty() { disclosure.languages() } else { asked };
    if locales.len() <= MOST_LANGUAGES {
        Ok(LinkedPages::new(disclosure, &locales))
    } else {
        Err(Fault::bad_request(format!("There are more than {MOST_LANGUAGES} languages."))
            .hint(format!("Name fewer in `{name}`.")))
    }
}

fn zip_of(
    pages: &LinkedPages<'_>,
    sign: Option<SiteFile>,
    url: Option<&str>,
    source: &[u8],
) -> Result<Answer> {
    let (mut files, mut size) = (Vec::from_iter(sign), 0);
    for locale in pages.variants() {
        let page = whole_page(pages.page(locale))?;
        size += page.1.len();
        if size > LARGEST_PACKAGE {
            return Err(Fault::new(
                Code::PayloadTooLarge,
                "The pages are over the limit of 16 MiB.",
            )
            .hint("Ask for fewer languages, or place fewer elements."));
        }
        files.push(page);
    }
    let is_json = decode(source)
        .is_ok_and(|text| serde_json::from_str::<serde::de::IgnoredAny>(&text).is_ok());
    let source_name =
        format!("{SOURCE_FOLDER}{}.{}", pages.name, if is_json { "json" } else { "yaml" });
    let files = files.iter().map(|(name, content)| (name.as_str(), content.as_bytes()));
    let content = pack(files.chain([(source_name.as_str(), source)]), url.unwrap_or_default())
        .map_err(Fault::internal)?;
    Ok(Answer { media_type: ZIP, file_name: Some(format!("{}.zip", pages.name)), content })
}
