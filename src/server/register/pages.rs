//! The register's public pages and signs, and the addresses that lead to them. Redirects are relative,
//! and so hold under any host name and path prefix.

use actix_web::http::StatusCode;
use actix_web::http::header::{self, HeaderValue};
use actix_web::web::{Data, Path};
use actix_web::{HttpRequest, HttpResponse};
use serde_json::json;

use super::workers::RegisterWorkers;
use crate::disclosure::{INDEX, RESTARTED, distinct_languages, parts_of_page_file};
use crate::model::{Fault, Result};
use crate::paging::Params;
use crate::register::Public;
use crate::server::endpoint::Endpoint;
use crate::server::openapi::parameters::{path, sign_locales};
use crate::server::reply::{HTML, NO_CACHE, SVG, header_value};

/// The pages run no script, and load nothing but the register's logo.
pub(super) const POLICY: HeaderValue = HeaderValue::from_static(
    "default-src 'none'; style-src 'unsafe-inline'; img-src 'self' data:; form-action 'self'; base-uri 'none'",
);
const ATOM: HeaderValue = HeaderValue::from_static("application/atom+xml; charset=utf-8");
const XML: HeaderValue = HeaderValue::from_static("application/xml; charset=utf-8");
const BY_LANGUAGE: HeaderValue = HeaderValue::from_static("Accept-Language");
const MOST_LANGUAGES: usize = 20;

/// `{name}` alone fits a name with any ending, so it comes last.
pub fn endpoints() -> Vec<Endpoint> {
    let name = || path("name", "A disclosure's `name`.", "door-counter");
    let page = |endpoint: Endpoint| {
        endpoint
            .text("text/html")
            .reply(404, "text/html", |_| json!({"type": "string"}))
            .also_statuses(&[302])
    };
    vec![
        Endpoint::new("RegisterWithoutSlash", "GET /register", without_slash)
            .summary("Go to the register's front page")
            .also_statuses(&[308]),
        page(Endpoint::new("RegisterFront", "GET /register/", front))
            .summary("Get the register's front page in the visitor's language")
            .details(
                "`locale` overrules `Accept-Language`. It takes the list's `query`, `place`, filters \
                 and `sort`. A `query` that names one of the register's streets counts as `place`, \
                 unless `mentions=true`. One that finds nothing is tried again with its typos \
                 corrected.",
            )
            .also_statuses(&[304]),
        Endpoint::new("RegisterFeed", "GET /register/index.atom", feed)
            .summary("Get a feed of the disclosures that were last published or changed")
            .text("application/atom+xml")
            .also_statuses(&[304]),
        Endpoint::new("RegisterSitemap", "GET /register/index.xml", sitemap)
            .summary("Get the register's sitemap")
            .details(
                "It is a 409 until the settings have a `base_url`.",
            )
            .text("application/xml")
            .also_statuses(&[304, 409]),
        page(Endpoint::new("RegisterHtml", "GET /register/{page}.html", html))
            .summary("Get a disclosure's page, or the front page, in one language")
            .details(
                "Without a language tag, the page is in the disclosure's first language. Its history \
                 covers the last twenty changes.",
            )
            .parameters([path(
                "page",
                "A disclosure's `name` or `index`, perhaps with `.` and a language tag.",
                "index",
            )])
            .also_statuses(&[304]),
        Endpoint::new("RegisterSign", "GET /register/{name}.svg", sign)
            .summary("Get a disclosure's sign")
            .details(
                "It is a 409 until the settings have a `base_url`. `index.svg` is the register's \
                 logo.",
            )
            .parameters([name(), sign_locales()])
            .text("image/svg+xml")
            .also_statuses(&[304, 409]),
        page(Endpoint::new("RegisterAddress", "GET /register/{name}", address))
            .summary("Go from a sign's address to the page in the visitor's language")
            .parameters([name()]),
    ]
}

async fn without_slash(request: HttpRequest) -> HttpResponse {
    let query = request.query_string();
    let mark = if query.is_empty() { "" } else { "?" };
    redirect(StatusCode::PERMANENT_REDIRECT, format!("register/{mark}{query}"))
}

async fn front(request: HttpRequest, workers: Data<RegisterWorkers>) -> Result<HttpResponse> {
    let answered = list(&request, &workers, languages_of(&request)).await.map(by_language);
    for_a_visitor(&request, answered)
}

async fn html(
    request: HttpRequest,
    workers: Data<RegisterWorkers>,
    page: Path<String>,
) -> Result<HttpResponse> {
    let answered = match parts_of_page_file(&format!("{page}.html")) {
        Some((INDEX, locale)) => {
            list(&request, &workers, Vec::from_iter(locale.map(String::from))).await
        }
        Some((name, locale)) => {
            let name = name.to_owned();
            let locale = distinct_languages(locale).pop();
            let page = move |public: &Public<'_>| {
                let base_url = public.served_at();
                Ok(public.page(&public.site(base_url.as_ref()), &name, locale.as_deref())?.into())
            };
            workers.public_reply(&request, HTML, page).await
        }
        None => Err(Fault::not_found("There is no such page.")),
    };
    for_a_visitor(&request, answered)
}

/// The address on a sign. The name of the page that it leads to is cached, as that page is.
async fn address(
    request: HttpRequest,
    workers: Data<RegisterWorkers>,
    name: Path<String>,
) -> Result<HttpResponse> {
    let wanted = languages_of(&request);
    let variant = wanted.join("\n");
    let file =
        move |public: &Public<'_>, _: &str| Ok(public.best_page(&name, &wanted)?.into_bytes());
    let reply = workers.cached(&request, HTML, Box::new(move |_| variant.clone()), Box::new(file));
    let answered = reply.await.map(|reply| {
        by_language(redirect(StatusCode::FOUND, String::from_utf8_lossy(&reply.body).into()))
    });
    for_a_visitor(&request, answered)
}

/// `index.svg` is the register's logo.
async fn sign(
    request: HttpRequest,
    workers: Data<RegisterWorkers>,
    name: Path<String>,
    params: Params,
) -> Result<HttpResponse> {
    let locales = distinct_languages(params.list("locale"));
    let svg = move |public: &Public<'_>| {
        let base_url = public.served_at();
        let site = public.site(base_url.as_ref());
        if *name == INDEX {
            let logo = site.logo().ok_or_else(|| Fault::not_found("The register has no logo."))?;
            return Ok(logo.1.into_bytes());
        }
        Ok(public.sign(&site, &name, &locales)?.into_bytes())
    };
    workers.public_reply(&request, SVG, svg).await
}

async fn feed(request: HttpRequest, workers: Data<RegisterWorkers>) -> Result<HttpResponse> {
    let xml =
        |public: &Public<'_>| Ok(public.feed(&public.site(public.served_at().as_ref()))?.into());
    workers.public_reply(&request, ATOM, xml).await
}

async fn sitemap(request: HttpRequest, workers: Data<RegisterWorkers>) -> Result<HttpResponse> {
    let xml =
        |public: &Public<'_>| Ok(public.sitemap(&public.site(public.served_at().as_ref()))?.into());
    workers.public_reply(&request, XML, xml).await
}

async fn list(
    request: &HttpRequest,
    workers: &RegisterWorkers,
    wanted: Vec<String>,
) -> Result<HttpResponse> {
    let params = Params::from_query_string(request.query_string());
    let locale = move |public: &Public<'_>| public.locale_for(&wanted).into();
    let page = move |public: &Public<'_>, locale: &str| {
        Ok(public.list_page(&public.site(public.served_at().as_ref()), locale, &params)?.into())
    };
    let reply = workers.cached(request, HTML, Box::new(locale), Box::new(page)).await?;
    Ok(reply.respond(request, NO_CACHE))
}

fn for_a_visitor(request: &HttpRequest, answered: Result<HttpResponse>) -> Result<HttpResponse> {
    let mut response = match answered {
        // The register has changed since the visitor began her search, so she starts at its first page, which says so.
        Err(fault) if fault.is_invalid_cursor => {
            let params = Params::from_query_string(request.query_string());
            let mut kept = url::form_urlencoded::Serializer::for_suffix("?".to_owned(), 1);
            kept.extend_pairs(params.iter().filter(|(name, _)| *name != "cursor"));
            redirect(StatusCode::FOUND, kept.append_pair(RESTARTED, "true").finish())
        }
        answered => answered?,
    };
    response.headers_mut().insert(header::CONTENT_SECURITY_POLICY, POLICY);
    Ok(response)
}

pub(super) fn redirect(status: StatusCode, location: String) -> HttpResponse {
    HttpResponse::build(status)
        .insert_header((header::LOCATION, header_value(location)))
        .insert_header((header::CACHE_CONTROL, NO_CACHE))
        .finish()
}

fn by_language(mut response: HttpResponse) -> HttpResponse {
    response.headers_mut().append(header::VARY, BY_LANGUAGE);
    response
}

/// The visitor's languages, the most wanted first. `?locale=` comes before those of her browser.
pub(super) fn languages_of(request: &HttpRequest) -> Vec<String> {
    let accepted = request
        .headers()
        .get(header::ACCEPT_LANGUAGE)
        .and_then(|value| value.to_str().ok())
        .unwrap_or_default();
    let weighed = accepted.split(',').take(MOST_LANGUAGES).filter_map(|item| {
        let (tag, weight) = item.split_once(';').unwrap_or((item, "q=1"));
        Some((
            tag.trim(),
            weight.split_once('=')?.1.trim().parse().ok().filter(|weight: &f32| *weight > 0.0)?,
        ))
    });
    let mut weighed: Vec<_> = weighed.collect();
    weighed.sort_by(|a, b| b.1.total_cmp(&a.1));
    let params = Params::from_query_string(request.query_string());
    params
        .get("locale")
        .into_iter()
        .chain(weighed.iter().map(|choice| choice.0))
        .map(Into::into)
        .collect()
}
