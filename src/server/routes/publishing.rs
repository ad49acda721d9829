//! The routes that turn a valid datachain into its page, its sign, or a ZIP of both.

use actix_web::http::header::HeaderValue;

use crate::catalog::{Reader, whole_page};
use crate::disclosure::file::package::{SOURCE_FOLDER, pack};
use crate::disclosure::{
    Disclosure, LinkedPages, SignAddress, SignOptions, SiteFile, Verdict, distinct_languages,
    page_file, page_name, render, sign, sign_file,
};
use crate::formats::decode;
use crate::model::{Code, Fault, Result};
use crate::paging::Params;
use crate::server::reply::{HTML, SVG};
use crate::server::route_table::Route;

const ZIP: HeaderValue = HeaderValue::from_static("application/zip");
const MOST_LANGUAGES: usize = 30;
const LARGEST_PACKAGE: usize = 16 << 20;

pub struct Published {
    pub media_type: HeaderValue,
    pub file_name: String,
    pub content: Vec<u8>,
}

/// `source` is the request's body, from which `document` was read.
pub fn publish(
    reader: &Reader<'_>,
    route: Route,
    params: &Params,
    document: serde_json::Value,
    source: &[u8],
) -> Result<Result<Published, Verdict>> {
    let url = params.get("url").filter(|it| !it.is_empty() && route == Route::Package);
    let url = if route == Route::Sign { Some(params.get("url").unwrap_or_default()) } else { url };
    let address = url.map(SignAddress::parse).transpose()?;
    let disclosure = match reader.disclosure(document)? {
        Ok((disclosure, _)) => disclosure,
        Err(verdict) => return Ok(Err(verdict)),
    };
    let name = page_name(&disclosure.datachain().id);
    let locales: Vec<_> = params.list("locale").map(String::from).collect();
    let options = SignOptions { locales: &locales, logo: None };
    let text = |media_type, (file_name, content): SiteFile| Published {
        media_type,
        file_name,
        content: content.into_bytes(),
    };
    Ok(Ok(match (route, address) {
        (Route::Package, address) => {
            let pages = linked(&disclosure, params, "locale")?;
            package(&pages, address.map(|it| pages.sign(&it, &options)), url, source)?
        }
        (_, Some(address)) => text(SVG, (sign_file(&name), sign(&disclosure, &address, &options))),
        _ if params.get("languages").is_some() => {
            let locale = distinct_languages(params.get("locale")).pop();
            text(
                HTML,
                whole_page(linked(&disclosure, params, "languages")?.page(locale.as_deref()))?,
            )
        }
        _ => text(
            HTML,
            (page_file(&name, None), whole_page(render(&disclosure, params.get("locale")))?),
        ),
    }))
}

/// In the languages of a parameter, or else in the disclosure's own.
fn linked<'a>(
    disclosure: &'a Disclosure<'a>,
    params: &Params,
    name: &'static str,
) -> Result<LinkedPages<'a>> {
    let asked = distinct_languages(params.list(name));
    let locales = if asked.is_empty() { disclosure.languages() } else { asked };
    match locales.len() <= MOST_LANGUAGES {
        true => Ok(LinkedPages::new(disclosure, &locales)),
        false => {
            Err(Fault::bad_request(format!("There are more than {MOST_LANGUAGES} languages."))
                .hint(format!("Name fewer in `{name}`.")))
        }
    }
}

fn package(
    pages: &LinkedPages<'_>,
    sign: Option<SiteFile>,
    url: Option<&str>,
    source: &[u8],
) -> Result<Published> {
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
    Ok(Published { media_type: ZIP, file_name: format!("{}.zip", pages.name), content })
}
